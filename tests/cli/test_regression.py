"""Every recording in data/recordings against its expected beats. data/README.md has the rules."""
import argparse
import shlex

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from support import RECORDINGS, CommandTest, read_table

EXPECTED = ".expected.csv"
SENSORS = ("bcg", "scg", "icg")
CUT_SHORT_S = 0.4


def read_options(path):
    """The tolerance and the command's options. Columns that are not given go by their names."""
    given = path.with_suffix(".args")
    words = shlex.split(given.read_text("utf-8"), comments=True) if given.exists() else []
    parser = argparse.ArgumentParser(prog=given.name, allow_abbrev=False, add_help=False)
    parser.add_argument("--tolerance-ms", type=float, default=3)
    own, words = parser.parse_known_args(words)
    named = {word.partition("=")[0] for word in words}
    if "--ecg" not in named:
        words += ["--ecg", "ecg"]
    if not named & {f"--{sensor}" for sensor in SENSORS}:
        with path.open(encoding="utf-8") as file:
            columns = file.readline().strip().split(",")
        for sensor in [sensor for sensor in SENSORS if sensor in columns][:1]:
            words += [f"--{sensor}", sensor]
    return own.tolerance_ms, words


def before(table, end_s):
    return {name: column[table["t_r_s"] < end_s] for name, column in table.items()}


class Comparison(CommandTest):
    def check(self, path):
        tolerance_ms, words = read_options(path)
        summary = self.json("analyze", path, *words, "-o", "beats.csv")
        end_s = summary["duration_s"] - CUT_SHORT_S
        beats = before(read_table(self.folder / "beats.csv"), end_s)
        expected = before(read_table(path.with_suffix(EXPECTED)), end_s)
        self.assertTrue(len(expected["t_r_s"]), "no beat is expected")
        assert_allclose(beats["t_r_s"], expected["t_r_s"], rtol=0, atol=tolerance_ms / 1000,
                        err_msg="t_r_s")
        if "status" in expected:
            stated = ~np.isin(expected["status"].astype(str), ("", "nan"))
            assert_array_equal(beats["status"][stated], expected["status"][stated], "status")
        if "pep_ms" in expected:
            stated = np.isfinite(expected["pep_ms"])
            assert_allclose(beats["pep_ms"][stated], expected["pep_ms"][stated], rtol=0,
                            atol=tolerance_ms, err_msg="pep_ms")


class Recordings(Comparison):
    def test_every_recording_gives_its_expected_beats(self):
        paths = [path for path in RECORDINGS.glob("*.csv") if not path.name.endswith(EXPECTED)]
        self.assertTrue(paths)
        for path in sorted(paths):
            with self.subTest(path.name):
                self.check(path)

    def test_every_expected_table_has_its_recording(self):
        for path in RECORDINGS.glob("*" + EXPECTED):
            self.assertTrue(path.with_name(path.name.replace(EXPECTED, ".csv")).exists(), path)


class AddedRecording(Comparison):
    def setUp(self):
        super().setUp()
        signals, self.truth = self.simulate("made.csv", "--duration", 12, "--noise", 0.02)
        self.write_table("own.csv", **{"lead II": signals["ecg"], "y": signals["bcg"]})
        self.write("own.args", '--fs 1000  # no clock\n--ecg "lead II" --bcg y --tolerance-ms 2\n')

    def check_against(self, **columns):
        self.write_table("own" + EXPECTED, **columns)
        self.check(self.folder / "own.csv")

    def test_true_times_pass_with_options_from_a_file(self):
        self.check_against(t_r_s=self.truth["t_r_s"], pep_ms=self.truth["pep_ms"])

    def test_other_beats_times_or_statuses_fail(self):
        r_s = self.truth["t_r_s"]
        for wrong in ({"t_r_s": r_s[1:]}, {"t_r_s": r_s + 0.003},
                      {"t_r_s": r_s, "pep_ms": self.truth["pep_ms"] + 2.5},
                      {"t_r_s": r_s, "status": ["gap"] * len(r_s)}):
            with self.assertRaises(AssertionError):
                self.check_against(**wrong)
