"""hrv() and bland_altman(), against NumPy and the command."""
import warnings

import libpep
import numpy as np
import pandas as pd
from package import IS_BARE, PackageTest
from support import PUBLISHED


class Variability(PackageTest):
    def test_intervals_give_the_planted_indices(self):
        rr_ms = 1000 + 30 * np.sin(2 * np.pi * 0.1 * np.arange(600))
        summary = libpep.hrv(rr=rr_ms).summary
        self.assertAlmostEqual(summary["rmssd_ms"], np.sqrt(np.mean(np.diff(rr_ms) ** 2)), 3)
        if IS_BARE:
            self.assertIsNone(summary["lf_ms2"])
            self.assertIn("libkissfft-dev", libpep.hrv(rr=rr_ms).warnings[0].sentence)
            return
        self.assertAlmostEqual(summary["lf_ms2"], 30 ** 2 / 2, delta=15)
        self.write_table("rr.csv", rr=rr_ms)
        self.assertAlmostEqual(summary["lf_ms2"], self.json("hrv", "rr.csv")["lf_ms2"], 2)

    def test_no_difference_is_taken_across_a_missing_interval(self):
        rr_ms = pd.Series(np.concatenate([[np.nan], [800, 810] * 25, [np.nan], [900, 910] * 25]))
        self.assertAlmostEqual(libpep.hrv(rr=rr_ms).summary["rmssd_ms"], 10)
        stamped = rr_ms.set_axis(rr_ms.fillna(850).cumsum().to_numpy() / 1000).dropna()
        for index in stamped.index, pd.to_timedelta(stamped.index, "s"):
            self.assertAlmostEqual(libpep.hrv(rr=stamped.set_axis(index)).summary["rmssd_ms"], 10)
        self.assert_refused("put NaN in their place", libpep.hrv, rr=rr_ms.dropna())

    def test_recording_array_and_beats_give_the_commands_periods(self):
        table = self.recording()
        self.pep("analyze", "rest.csv", "-o", "beats.csv")
        beats = libpep.analyze("rest.csv").beats
        for source, result in (("rest.csv", libpep.hrv("rest.csv", every=30)),
                               ("rest.csv", libpep.hrv(ecg=table["ecg"], rate_hz=500, every=30)),
                               ("beats.csv", libpep.hrv(beats, every=30))):
            self.pep("hrv", source, "--every", 30, "--periods", "periods.csv")
            self.assert_table(result.periods, "periods.csv")


class Agreement(PackageTest):
    def setUp(self):
        super().setUp()
        self.pairs = pd.read_csv(PUBLISHED / "paired_pep.csv")
        self.a, self.b = self.pairs["wearable_ms"], self.pairs["doppler_detected_ms"]

    def test_limits_are_numpys_and_a_pair_with_nan_is_left_out(self):
        differences = (self.a - self.b).dropna()
        summary = libpep.bland_altman([np.nan, 1, *self.a], [np.nan, np.nan, *self.b]).summary
        self.assertEqual(summary["pairs"], len(differences))
        self.assertAlmostEqual(summary["bias"], differences.mean(), 4)
        self.assertAlmostEqual(summary["upper"], differences.mean() + 1.96 * differences.std(), 4)

    def test_people_and_error_bars_give_the_commands_summary(self):
        people = [f'#{place % 4}, "é"' for place in range(len(self.a))]
        self.pairs.assign(who=np.arange(len(self.a)) % 4, bar=self.a / 9).to_csv("pairs.csv")
        result = libpep.bland_altman(self.a, self.b, subject=people, a_error=self.a / 9, b_error=4)
        self.assert_json(result.summary, self.json(
            "compare", "pairs.csv", "--a", self.a.name, "--b", self.b.name, "--subject", "who",
            "--a-error", "bar", "--b-error", 4))
        self.assertIn("<svg", result.report())

    def test_two_beats_tables_are_matched_by_time(self):
        self.recording()
        first, second = (libpep.analyze("rest.csv", skew=skew).beats for skew in (0, 4))
        summary = libpep.bland_altman(first, second[10:]).summary
        self.assertAlmostEqual(summary["bias"], 4, delta=0.5)
        self.assertEqual(summary["a_unmatched"], 10)

    def test_series_of_one_name_stay_apart(self):
        warnings.simplefilter("ignore", libpep.PepWarning)
        self.assertAlmostEqual(libpep.bland_altman(self.a, self.a - 2).summary["bias"], 2)

    def test_values_that_do_not_pair_up_are_refused(self):
        self.assert_refused("lengths differ", libpep.bland_altman, self.a, self.b[1:].to_numpy())
        self.assert_refused("different indexes", libpep.bland_altman, self.a, self.b.sort_values())
        self.assert_refused("one dimension", libpep.bland_altman, self.a.to_frame(), self.b)
        with self.assertRaisesRegex(libpep.Error, "^pairs: .*name the person"):
            libpep.bland_altman([1, 2, 3], [2, 3, 5], subject=["a", None, "b"])
