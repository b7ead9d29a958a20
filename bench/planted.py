"""Known delays, planted in recordings rebuilt from each patient's own beat and own noise."""
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import interpolate, signal

from beats import Floats, Method, known, labelled, mean, median, pair, read_table

RATE_HZ = 256
DRIFT_HZ = 0.7
BEAT_S = (-0.15, 0.45)  # around R
FADE_S = 0.09  # at each end of the beat
SWING_MS, SWING_S = 8, 40
JITTER_MS = 3
# Later waves move against the I wave, as they do when the pulse's transit time changes.
LATE_WAVES_S = (0.15, 0.2)
LATE_JITTER_MS = 4
ECG_NOISE = 0.01  # of its range
SAME_BEAT_S = 0.1
FEWEST_BEATS = 10
SEED = 7


class Channel:
    """A recorded channel, split into its median beat and the rest."""

    def __init__(self, samples: Floats, r_s: Floats) -> None:
        high_pass = signal.butter(2, DRIFT_HZ, "highpass", fs=RATE_HZ, output="sos")
        level = signal.sosfiltfilt(high_pass, samples)
        self.r_s = r_s
        self.time_s = np.arange(len(samples)) / RATE_HZ
        lag_s = np.linspace(BEAT_S[0], BEAT_S[1], 601)
        beats = interpolate.CubicSpline(self.time_s, level)(np.add.outer(r_s, lag_s))
        inside = np.clip(np.minimum(lag_s - BEAT_S[0], BEAT_S[1] - lag_s) / FADE_S, 0, 1)
        faded = np.median(beats, axis=0) * np.sin(np.pi / 2 * inside) ** 2
        self.beat = interpolate.CubicSpline(lag_s, faded, extrapolate=False)
        # Played backwards, what the median beat leaves over no longer follows the heart.
        self.noise: Floats = np.flip(level - self.rebuilt(0 * r_s, 0 * r_s))

    def rebuilt(self, delay_ms: Floats, late_ms: Floats) -> Floats:
        total = np.zeros_like(self.time_s)
        for start_s, late_s in zip(self.r_s + delay_ms / 1000, late_ms / 1000):
            near = np.flatnonzero(np.abs(self.time_s - start_s) < BEAT_S[1])
            lag_s = self.time_s[near] - start_s
            lag_s -= np.interp(lag_s, LATE_WAVES_S, (0, late_s))
            total[near] += np.nan_to_num(self.beat(lag_s))
        return total


def _plant(source: Path, marked_s: Floats, copy: Path,
           random: np.random.Generator) -> tuple[Floats, Floats]:
    """Writes the rebuilt recording, and returns its R times and their delays."""
    table = read_table(source, "time_ms", "ecg_ii_mv", "acc_y")
    # The rows are taken as evenly spaced, and R is moved off their grid.
    rows = np.interp(1000 * marked_s, table["time_ms"], np.arange(len(table)))
    r_s = (rows + random.uniform(-0.5, 0.5, len(rows))) / RATE_HZ
    r_s = r_s[(r_s > 0.5) & (r_s < len(table) / RATE_HZ - 0.7)]
    delay_ms = SWING_MS * np.sin(2 * np.pi * r_s / SWING_S) + random.normal(0, JITTER_MS, len(r_s))
    ecg = Channel(table["ecg_ii_mv"], r_s).rebuilt(0 * r_s, 0 * r_s)
    ecg += random.normal(0, ECG_NOISE * np.ptp(ecg), len(ecg))
    wave = Channel(table["acc_y"], r_s)
    bcg = wave.rebuilt(delay_ms, random.normal(0, LATE_JITTER_MS, len(r_s))) + wave.noise
    np.savetxt(copy, np.column_stack([ecg, bcg]), "%.6f", ",", header="ecg,bcg", comments="")
    return r_s, delay_ms


@dataclass(frozen=True)
class Outcome:
    """Of one recording. The defaults are those of one with too few results."""

    found: float = 0
    rms_ms: float = np.inf
    slope: float = 0
    errors_in_u95: tuple[float, ...] = ()


def _outcome(method: Method, path: Path, r_s: Floats, delay_ms: Floats) -> Outcome:
    beats = method.analyze(path, "--fs", RATE_HZ, "--ecg", "ecg", "--bcg", "bcg")
    timed_s = np.where(np.isfinite(beats["pep_ms"]), beats["t_r_s"], np.nan)
    marks, finds = pair(r_s, timed_s, SAME_BEAT_S)
    if len(marks) < FEWEST_BEATS:
        return Outcome()
    pep_ms, planted_ms = beats["pep_ms"][finds], delay_ms[marks]
    errors_ms = pep_ms - planted_ms - median(pep_ms - planted_ms)
    return Outcome(found=len(marks) / len(r_s), rms_ms=mean(errors_ms**2) ** 0.5,
                   slope=float(np.polyfit(np.diff(planted_ms), np.diff(pep_ms), 1)[0]),
                   errors_in_u95=tuple(np.abs(errors_ms) / beats["u95_ms"][finds]))


def planted(method: Method, folder: Path) -> dict[str, float]:
    random = np.random.default_rng(SEED)
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch) / "planted.csv"
        outcomes = [_outcome(method, copy, *_plant(path, labels["t_r_s"], copy, random))
                    for path, labels in labelled(folder, ".csv", "t_r_s")]
    ratios = known(ratio for outcome in outcomes for ratio in outcome.errors_in_u95)
    return {"beats with a PEP": mean(outcome.found for outcome in outcomes),
            "RMS error, ms": float(np.median([outcome.rms_ms for outcome in outcomes])),
            "slope": median(outcome.slope for outcome in outcomes),
            "covered": mean(ratios <= 1),
            "width ratio": 1 / float(np.quantile(ratios, 0.95)) if len(ratios) else np.nan}
