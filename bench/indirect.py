"""Checks of chest acceleration, for which no public recording has the valve's true opening."""
from collections import defaultdict
from pathlib import Path

import numpy as np

from beats import Method, Table, known, labelled, mean, median, read_table
from same_wave import PATIENT_BCG

NEIGHBOURS = 7  # on each side
STEADY_MS = 10
REPEATS_MS = 8
SHORTENS_MS = (5, 80)
SCG_USABLE_S = 29  # of 30: a beat at either end is cut short


def _steadiness(beats: Table, heartbeats: float) -> tuple[float, float]:
    """Steady results as a share of all heartbeats, and wild ones as a share of the results."""
    pep_ms = known(beats["pep_ms"])
    steady = sum(abs(value - median(pep_ms[max(i - NEIGHBOURS, 0):i + NEIGHBOURS + 1])) <= STEADY_MS
                 for i, value in enumerate(pep_ms))
    return steady / max(heartbeats, len(beats)), (len(pep_ms) - steady) / max(len(pep_ms), 1)


def _mean_steadiness(recordings: list[tuple[float, float]]) -> dict[str, float]:
    steady, wild = zip(*recordings)
    return {"steady": mean(steady), "wild": mean(wild)}


def bcg(method: Method, folder: Path, *options: str) -> dict[str, float]:
    return _mean_steadiness([
        _steadiness(method.analyze(path, *PATIENT_BCG, *options), len(labels))
        for path, labels in labelled(folder, ".csv", "t_r_s")])


def three_axes(method: Method, folder: Path) -> dict[str, float]:
    return bcg(method, folder, "--axes", "acc_x,acc_z")


def scg(method: Method, folder: Path) -> dict[str, float]:
    """A person with a recording that gives no PEP fails the checks that need it."""
    index = read_table(folder / "recordings.csv", "subject", "recording", "state", "heart_rate_bpm")
    # The classic rule knows one sensor; it is given the same axis as a BCG.
    sensor = "--bcg" if method.name == "classic" else "--scg"
    steadiness = []
    people: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in index.rows:
        files = (folder / f"{row['recording']}_{channel}.csv" for channel in ("ecg", "acc"))
        beats = method.analyze(*files, "--ecg", "lead_II", sensor, "az")
        steadiness.append(_steadiness(beats, float(row["heart_rate_bpm"]) / 60 * SCG_USABLE_S))
        people[row["subject"]][row["state"]].append(median(beats["pep_ms"]))
    repeats = [abs(pep_ms["rest"][0] - pep_ms["rest"][1]) <= REPEATS_MS
               for pep_ms in people.values() if len(pep_ms["rest"]) > 1]
    falls_ms = [float(np.mean(pep_ms["rest"])) - pep_ms["exercise"][0]
                for pep_ms in people.values() if pep_ms["rest"] and pep_ms["exercise"]]
    return {**_mean_steadiness(steadiness), "repeats": mean(repeats),
            "shortens": mean(SHORTENS_MS[0] <= fall_ms <= SHORTENS_MS[1] for fall_ms in falls_ms)}
