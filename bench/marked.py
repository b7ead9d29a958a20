"""Figures from recordings in which people have marked the beats or the landmarks."""
from pathlib import Path

import numpy as np

from beats import BenchError, Floats, Method, labelled, mean, pair, read_table

SAME_BEAT_S = 0.1
SAME_C_WAVE_S = 0.15
ICG_CHANNELS = ("--fs", 250, "--ecg", "ecg", "--icg", "dzdt")
MOVED_MARK = "s17"  # the person whose B is marked on a notch at rest, and on the foot in the task
DATED_RATE_HZ = 500


def detection(method: Method, folder: Path) -> dict[str, float]:
    """Beats in the first lead of whole WFDB records."""
    counts = []
    for path, labels in labelled(folder, ".hea", "t_r_s"):
        beats = method.analyze(path, "--ecg", 1)
        hits = len(pair(labels["t_r_s"], beats["t_r_s"], SAME_BEAT_S)[0])
        counts.append((hits, len(labels), len(beats)))
    right, marked, reported = np.array(counts).T
    figures = {"F1 over all beats": 2 * right.sum() / (marked + reported).sum(),
               "marked beats found": right.sum() / marked.sum(),
               "reported beats that are marked": right.sum() / max(reported.sum(), 1)}
    if len(counts) > 1:
        figures["F1 of the worst record"] = min(2 * right / (marked + reported))
    return figures


def qrs_onset(method: Method, folder: Path) -> dict[str, float]:
    """QRS onset in lead II."""
    errors_ms: list[float] = []
    marked = 0
    for path, labels in labelled(folder, ".hea", "t_r_s", "t_onset_s"):
        beats = method.analyze(path, "--ecg", "ii")
        marks, finds = pair(labels["t_r_s"], beats["t_r_s"], SAME_BEAT_S)
        onset_ms = 1000 * beats["t_r_s"] + beats["qrs_onset_ms"]
        errors_ms.extend(onset_ms[finds] - 1000 * labels["t_onset_s"][marks])
        marked += len(labels)
    return {"marked beats with an onset": np.isfinite(errors_ms).sum() / marked,
            "QRS onset, mean absolute error, ms": mean(np.abs(errors_ms)),
            "QRS onset, bias, ms": mean(errors_ms)}


def _change_in_b(bias_ms: dict[str, float]) -> dict[str, float]:
    """From B's bias in each recording. PERSON_BL is at rest, and PERSON_CW in the task."""
    people = [name.removesuffix("_BL") for name in bias_ms if name.endswith("_BL")]
    errors_ms = {person: abs(bias_ms[f"{person}_CW"] - bias_ms[f"{person}_BL"])
                 for person in people if f"{person}_CW" in bias_ms}
    return {"change in B, mean absolute error, ms": mean(errors_ms.values()),
            f"the same without {MOVED_MARK}, ms":
            mean(error for person, error in errors_ms.items() if person != MOVED_MARK)}


def icg_landmarks(method: Method, folder: Path) -> dict[str, float]:
    """B, C and X, over the beats that have all three."""
    points = "bcx"
    errors = {}
    marked = 0
    for path, labels in labelled(folder, ".csv", *(f"t_{point}_s" for point in points)):
        beats = method.analyze(path, *ICG_CHANNELS)
        found_s = np.column_stack([beats["t_r_s"] + beats[f"{p}_ms"] / 1000 for p in points])
        found_s = found_s[np.isfinite(found_s).all(axis=1)]
        marked_s = np.column_stack([labels[f"t_{point}_s"] for point in points])
        marks, finds = pair(marked_s[:, 1], found_s[:, 1], SAME_C_WAVE_S)
        errors[path.stem] = 1000 * (found_s[finds] - marked_s[marks])
        marked += len(labels)
    errors_ms = np.concatenate(list(errors.values()))
    figures = {"marked beats with B, C and X": len(errors_ms) / marked}
    for point, column in zip(points.upper(), errors_ms.T):
        figures[f"{point}, mean absolute error, ms"] = mean(np.abs(column))
        figures[f"{point}, bias, ms"] = mean(column)
    return figures | _change_in_b({name: mean(own[:, 0]) for name, own in errors.items()})


def _rated_s(path: Path, label: str) -> dict[str, float]:
    rows = read_table(path, "heartbeat_id", "label", "sample_relative").rows
    return {row["heartbeat_id"]: float(row["sample_relative"]) / DATED_RATE_HZ
            for row in rows if row["label"] == label}


def _rated_beats(folder: Path, person: str) -> tuple[Floats, Floats]:
    """The time of Q in seconds and PEP in milliseconds, of the beats with both Q and B."""
    q_s = _rated_s(folder / f"{person}_reference_labels_ECG.csv", "Q-wave_onset")
    b_s = _rated_s(folder / f"{person}_reference_labels_ICG.csv", "B-point")
    both = [beat for beat in q_s if beat in b_s]
    return (np.array([q_s[beat] for beat in both]),
            np.array([1000 * (b_s[beat] - q_s[beat]) for beat in both]))


def rated_pep(method: Method, folder: Path) -> dict[str, float]:
    """PEP from QRS onset to B, against the raters' Q and B."""
    errors_ms: list[float] = []
    rated = 0
    for path in sorted(folder.glob("*_reference_labels_ECG.csv")):
        person = path.name.removesuffix("_reference_labels_ECG.csv")
        q_s, pep_ms = _rated_beats(folder, person)
        files = (folder / f"{person.lower()}_{channel}_data.csv" for channel in ("ecg", "icg"))
        beats = method.analyze(*files, "--ecg", "ecg", "--icg", "icg_der", "--origin", "q")
        marks, finds = pair(q_s, beats["t_r_s"] + beats["qrs_onset_ms"] / 1000, SAME_BEAT_S)
        errors_ms.extend(beats["pep_ms"][finds] - pep_ms[marks])
        rated += len(q_s)
    if not rated:
        raise BenchError(f"{folder}: no beats with both Q and B marked")
    return {"rated beats with a PEP": np.isfinite(errors_ms).sum() / rated,
            "PEP from QRS onset, bias, ms": mean(errors_ms),
            "PEP from QRS onset, mean absolute error, ms": mean(np.abs(errors_ms))}
