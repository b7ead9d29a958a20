"""The streaming estimator, against the simulator's truth."""
import copy
import gc

import libpep
import numpy as np
import pandas as pd
from package import PackageTest
from support import nearest


def stream(estimator, ecg, wave, block):
    parts = [estimator.push(ecg[at:at + block], wave[at:at + block])
             for at in range(0, len(ecg), block)]
    return pd.concat([*parts, estimator.flush()], ignore_index=True)


class Streams(PackageTest):
    def setUp(self):
        super().setUp()
        columns, self.truth = self.simulate("rest.csv", "--sensor", "bcg", "--fs", 500,
                                            "--duration", 60)
        self.ecg, self.bcg = columns["ecg"], columns["bcg"]

    def beats(self, wave=None, **options):
        return stream(libpep.Estimator("bcg", 500, **options), self.ecg,
                      self.bcg if wave is None else wave, 10 ** 6)

    def test_beats_are_the_planted_ones_however_the_blocks_are_cut(self):
        estimator = libpep.Estimator("bcg", 500)
        beats = stream(estimator, self.ecg, self.bcg, 173)
        pd.testing.assert_frame_equal(beats, stream(estimator, self.ecg, self.bcg, 10 ** 6))
        self.assertEqual(list(beats), list(self.table("analyze", "rest.csv")))
        timed = beats[beats["status"] == "ok"]
        self.assertGreater(len(timed), 55)
        planted = nearest(self.truth["t_r_s"], timed["t_r_s"].to_numpy())
        np.testing.assert_allclose(timed["t_r_s"], self.truth["t_r_s"][planted], atol=0.003)
        np.testing.assert_allclose(timed["pep_ms"], self.truth["pep_ms"][planted], atol=4)

    def test_each_option_reaches_its_setting(self):
        plain = self.beats()
        pd.testing.assert_frame_equal(self.beats(-self.bcg, invert=True), plain)
        np.testing.assert_allclose(self.beats(skew=5)["pep_ms"], plain["pep_ms"] - 5, atol=1)
        np.testing.assert_allclose(self.beats(origin="q")["pep_ms"],
                                   plain["pep_ms"] - plain["qrs_onset_ms"], atol=0.02)
        np.testing.assert_allclose(self.beats(ensemble=1)["ensemble_ms"], plain["pep_ms"],
                                   atol=0.02)
        self.assertEqual(self.beats(max_u95=0.01)["pep_ms"].count(), 0)
        self.assertGreater(self.beats(adc_step=0.1)["bound_ms"].mean(), plain["bound_ms"].mean())
        for hertz, helps, harms in (50, {}, {"keep_mains": True}), (10, {"comb": 10}, {}):
            hum = self.bcg + np.ptp(self.bcg) * np.sin(np.arange(30000) * 2 * np.pi * hertz / 500)
            self.assertGreater(self.beats(hum, **helps)["quality"].sum(),
                               self.beats(hum, **harms)["quality"].sum())

    def test_profile_times_the_first_beats_and_outlives_its_object(self):
        estimator = libpep.Estimator("bcg", 500, profile=libpep.learn_profile("rest.csv"))
        gc.collect()
        self.assertGreater(stream(estimator, self.ecg, self.bcg, 999)["pep_ms"].count(),
                           self.beats()["pep_ms"].count())

    def test_skipped_samples_move_the_time_on(self):
        estimator = libpep.Estimator(None, 500)
        self.assertTrue(estimator.skip(500 * 3600).empty)
        self.assertAlmostEqual(estimator.push(self.ecg)["t_r_s"].iloc[30] - 3600,
                               self.beats()["t_r_s"].iloc[30], delta=0.002)

    def test_wrong_calls_are_refused(self):
        for arguments, options, message in (
                (("ecg", 500), {}, "sensor is one of"), (("bcg", 5), {}, "rate"),
                (("bcg", 500), {"ensemble": 2 ** 32 + 5}, "whole number"),
                (("bcg", 500), {"invert": "no"}, "invert is one of"),
                (("bcg", 500), {"comb": "auto"}, "must be a number"),
                (("icg", 500), {"profile": libpep.learn_profile("rest.csv")}, "sensor 'icg'")):
            self.assert_refused(message, libpep.Estimator, *arguments, **options)
        estimator = libpep.Estimator("bcg", 500)
        self.assert_refused("takes a wave", estimator.push, self.ecg)
        self.assert_refused("lengths differ", estimator.push, self.ecg, self.bcg[1:])
        self.assert_refused("whole number", estimator.skip, -1)
        self.assert_refused("evenly", estimator.push, *[pd.Series(self.ecg).drop(7)] * 2)
        self.assertRaises(TypeError, copy.copy, estimator)
