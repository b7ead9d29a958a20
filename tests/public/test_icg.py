"""The default method on real impedance cardiograms, against people's marks.

The limits are the project's targets for accuracy, and no record of what the method gives.
"""
import csv

import numpy as np

from public_data import PUBLIC_DATA, needs
from support import CommandTest, nearest, read_table

REBEAT = PUBLIC_DATA / "icg"
PEPBENCH = PUBLIC_DATA / "icg_dated"
REBEAT_RATE_HZ, PEPBENCH_RATE_HZ = 250, 500

B_LIMIT_MS, C_LIMIT_MS, X_LIMIT_MS, Q_LIMIT_MS = 9, 3.5, 12, 7.5  # of the mean absolute error
SAME_BEAT_S = 0.15


def beats_at(marks_s, beats, column):
    """The row of the beat whose `column` is at each mark; NaN where there is none."""
    times_s = beats["t_r_s"] + beats[column] / 1000
    rows = nearest(np.nan_to_num(times_s, nan=np.inf), marks_s)
    found = np.abs(times_s[rows] - marks_s) <= SAME_BEAT_S
    return {name: np.where(found, values[rows], np.nan)
            for name, values in beats.items() if name.endswith(("_s", "_ms"))}


def late_by_ms(marks_s, beats, column):
    return 1000 * (beats["t_r_s"] - marks_s) + beats[column]


class Marked(CommandTest):
    def assert_close(self, name, errors_ms, limit_ms, least_found):
        found, mean_ms = np.isfinite(errors_ms).mean(), np.nanmean(np.abs(errors_ms))
        print(f"{name}: {found:.3f} of {len(errors_ms)} found, mean absolute error "
              f"{mean_ms:.2f} ms, bias {np.nanmean(errors_ms):.2f} ms")
        self.assertGreaterEqual(found, least_found, name)
        self.assertLessEqual(mean_ms, limit_ms, name)


@needs(REBEAT)
class Cardiologist(Marked):
    """R is not marked, so a PEP is judged by where it ends."""

    errors_ms = {}  # by recording and column; the tests share one analysis

    def setUp(self):
        super().setUp()
        for path in sorted(REBEAT.glob("s??_??.csv")):
            if path.stem not in self.errors_ms:
                self.errors_ms[path.stem] = self.errors_in(path)
        self.assertTrue(self.errors_ms, f"{REBEAT} holds no recordings")

    def errors_in(self, path):
        marks = read_table(path.with_suffix(".labels.csv"))
        beats = self.table("analyze", path, "--fs", REBEAT_RATE_HZ, "--ecg", "ecg", "--icg", "dzdt")
        beats = beats_at(marks["t_c_s"], beats, "c_ms")
        return {column: late_by_ms(marks[mark], beats, column)
                for column, mark in (("pep_ms", "t_b_s"), ("c_ms", "t_c_s"), ("x_ms", "t_x_s"))}

    def pooled(self, column):
        return np.concatenate([errors[column] for errors in self.errors_ms.values()])

    def test_pep_ends_within_9_ms_of_the_marked_b_on_average(self):
        self.assert_close("B", self.pooled("pep_ms"), B_LIMIT_MS, least_found=0.97)

    def test_c_and_x_are_near_their_marks(self):
        self.assert_close("C", self.pooled("c_ms"), C_LIMIT_MS, least_found=0.97)
        self.assert_close("X", self.pooled("x_ms"), X_LIMIT_MS, least_found=0.97)


def rated_s(channel, label):
    """The time of each mark, by the number of its heartbeat."""
    path = PEPBENCH / f"VP_001_reference_labels_{channel}.csv"
    with path.open(encoding="utf-8", newline="") as file:
        return {row["heartbeat_id"]: int(row["sample_relative"]) / PEPBENCH_RATE_HZ
                for row in csv.DictReader(file) if row["label"] == label}


@needs(PEPBENCH)
class Raters(Marked):
    def setUp(self):
        super().setUp()
        q_s, b_s = rated_s("ECG", "Q-wave_onset"), rated_s("ICG", "B-point")
        self.q_s, self.b_s = np.array([(q_s[beat], b_s[beat]) for beat in q_s if beat in b_s]).T

    def beats(self, *options):
        files = (PEPBENCH / f"vp_001_{channel}_data.csv" for channel in ("ecg", "icg"))
        beats = self.table("analyze", *files, "--ecg", "ecg", "--icg", "icg_der", *options)
        return beats_at(self.q_s, beats, "qrs_onset_ms")

    def test_qrs_onset_is_near_the_marked_q(self):
        errors_ms = late_by_ms(self.q_s, self.beats(), "qrs_onset_ms")
        self.assert_close("Q", errors_ms, Q_LIMIT_MS, least_found=0.95)

    def test_pep_ends_within_9_ms_of_the_marked_b_on_average(self):
        errors_ms = late_by_ms(self.b_s, self.beats(), "pep_ms")
        self.assert_close("B", errors_ms, B_LIMIT_MS, least_found=0.9)

    def test_pep_from_qrs_onset_is_the_marked_q_to_b_within_the_limits_of_both(self):
        errors_ms = self.beats("--origin", "q")["pep_ms"] - 1000 * (self.b_s - self.q_s)
        self.assert_close("Q to B", errors_ms, Q_LIMIT_MS + B_LIMIT_MS, least_found=0.9)
