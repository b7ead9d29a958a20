"""Ejection time and pulse arrival on public recordings."""
from collections import defaultdict
from pathlib import Path

import numpy as np

from beats import Floats, Method, known, labelled, mean, median, pair, read_table

POINTS = ("tangent", "bend", "steepest", "peak")
SITES = ("carotid", "brachial")
SD_PER_MAD = 1.4826


def marked_lvet(method: Method, folder: Path) -> dict[str, float]:
    errors: list[float] = []
    for path, marks in labelled(folder, ".csv", "t_b_s", "t_c_s", "t_x_s"):
        beats = method.analyze(path, "--fs", 250, "--ecg", "ecg", "--icg", "dzdt")
        marked, found = pair(marks["t_c_s"], beats["t_r_s"] + beats["c_ms"] / 1000, 0.15)
        errors += list(beats["lvet_ms"][found] - 1000 * (marks["t_x_s"] - marks["t_b_s"])[marked])
    return {"LVET, mean absolute error, ms": mean(map(abs, errors)), "LVET, bias, ms": mean(errors)}


def falls(points: list[tuple[float, float]]) -> bool:
    measured = np.array([point for point in points if np.isfinite(point[1])]).reshape(-1, 2)
    return len(measured) > 1 and bool(np.polyfit(measured[:, 0], measured[:, 1], 1)[0] < 0)


def robust_sd(values: Floats) -> float:
    return SD_PER_MAD * median(np.abs(known(values) - median(values)))


def chest_and_pulse(method: Method, folder: Path) -> dict[str, float]:
    ejections: dict[str, list[tuple[float, float]]] = defaultdict(list)
    delays: dict[str, list[float]] = defaultdict(list)
    spreads: dict[str, list[float]] = defaultdict(list)
    for row in read_table(folder / "recordings.csv", "subject", "recording", "heart_rate_bpm").rows:
        ecg, acc, ppg = (folder / f"{row['recording']}_{end}.csv" for end in ("ecg", "acc", "ppg"))
        chest = method.analyze(ecg, acc, "--ecg", "lead_II", "--scg", "az")
        ejections[row["subject"]].append((float(row["heart_rate_bpm"]), median(chest["lvet_ms"])))
        near, far = (method.analyze(ecg, ppg, "--ecg", "lead_II", "--ppg", f"{site}_880nm")
                     for site in SITES)
        delays[row["subject"]].append(median(far["pat_ms"]) - median(near["pat_ms"]))
        for point in POINTS:
            spreads[point] += [robust_sd(pulses[f"{point}_ms"]) for pulses in (near, far)]
    return {"people whose LVET falls with heart rate": mean(map(falls, ejections.values())),
            "people whose carotid pulse is first": mean(median(d) > 0 for d in delays.values()),
            **{f"SD of the {point} point, ms": median(spreads[point]) for point in POINTS}}
