"""Which ensembles are in doubt, why, and where else their ejection mark could be."""
import json
import re

import numpy as np

from support import nearest
from two_waves import APART_MS, FIRST_MS, TwoWavesTest

RATE_HZ = 500


def rise(since_ms, b_ms=100, c_ms=180, x_ms=390):
    """dZ/dt with a sharp foot. The times are numbers, or have a value for each sample."""
    def ramp(from_ms, to_ms):
        return np.clip((since_ms - from_ms) / (to_ms - from_ms), 0, 1)
    return (np.sin(np.pi / 2 * ramp(b_ms, c_ms)) - 1.4 * ramp(c_ms, x_ms)
            + 0.4 * ramp(x_ms, x_ms + 60))


class Doubts(TwoWavesTest):
    def review(self, *words):
        self.done = self.pep("analyze", *words, "--review", "review.html")
        page = (self.folder / "review.html").read_text("utf-8")
        record = re.search('id="record">(.*?)</script>', page, re.S)[1]
        return json.loads(record)["review"]["periods"]

    def heart(self, seconds=30):
        """Returns the time of each sample since its R, in ms."""
        self.signals, truth = self.simulate("a.csv", "--fs", RATE_HZ, "--duration", seconds)
        self.time_s = self.signals["time_s"]
        return 1000 * (self.time_s - truth["t_r_s"][nearest(truth["t_r_s"] + 0.25, self.time_s)])

    def review_icg(self, icg, *words):
        noise = np.random.default_rng(1).normal(0, 0.005, len(icg))
        self.write_table("b.csv", ecg=self.signals["ecg"], icg=(icg + noise).round(4))
        return self.review("b.csv", "--fs", RATE_HZ, *words)

    def assert_doubted(self, period, reason):
        self.assertTrue(period["in_doubt"], period["reasons"])
        self.assertIn(reason, period["reasons"][0])

    def assert_offered(self, period, ms):
        self.assertLess(np.abs(np.subtract(period["candidates_ms"], ms)).min(), 5)
        self.assertEqual(period["candidates_ms"], sorted(period["candidates_ms"]))

    def test_a_clean_recording_is_free_of_doubt_from_rest_to_exercise(self):
        for sensor in "icg", "scg", "bcg":
            with self.subTest(sensor):
                self.simulate("a.csv", "--sensor", sensor, "--fs", RATE_HZ, "--duration", 90,
                              "--end-heart-rate", 140, "--end-pep", 45)
                for period in self.review("a.csv", "--every", 15):
                    self.assertEqual((period["in_doubt"], period["reasons"]), (False, []))
                self.assertNotIn("in doubt", self.done.stderr)

    def test_the_doubt_grows_with_the_noise(self):
        periods = []
        for noise in 0.05, 0.3, 0.7:
            self.simulate("a.csv", "--sensor", "icg", "--fs", RATE_HZ, "--duration", 20,
                          "--noise", noise)
            periods += self.review("a.csv")
        self.assertTrue(np.all(np.diff([period["doubt"] for period in periods]) > 0))
        self.assertTrue(periods[-1]["in_doubt"])

    def test_three_beats_are_too_few_and_none_are_no_doubt(self):
        icg = rise(self.heart())
        self.write("epochs.csv", "name,from_s,to_s\nshort,10,12.6\nnone,10,10.001\n")
        short, none = self.review_icg(icg, "--epochs", "epochs.csv")
        self.assert_doubted(short, "of only")
        self.assertEqual((none["in_doubt"], none["candidates_ms"]), (False, []))

    def test_an_ecg_that_leaks_into_the_impedance_is_named(self):
        period, = self.review_icg(rise(self.heart()) + 0.6 * self.signals["ecg"])
        self.assert_doubted(period, "leak of the ECG")

    def test_a_second_trough_as_deep_as_x_is_a_doubt_even_of_a_whole_recording(self):
        since_ms = self.heart()
        for share, is_doubted in (1, True), (0.6, False):
            troughs = sum(depth * np.exp(-((since_ms - at_ms) / 14) ** 2)
                          for at_ms, depth in ((350, 0.5), (395, 0.5 * share)))
            wave = np.maximum(rise(since_ms, x_ms=300), 0) - troughs
            period, = self.review_icg(wave)
            self.assertEqual(period["in_doubt"], is_doubted)
            self.assertEqual("X is about as deep" in self.done.stderr, is_doubted)

    def test_a_period_in_which_the_lead_was_off_is_named(self):
        icg = rise(self.heart(90))
        icg[(self.time_s > 30) & (self.time_s < 50)] = np.nan
        self.write("epochs.csv", "name,from_s,to_s\nrest,0,30\ntask,32,48\n")
        self.review_icg(icg, "--epochs", "epochs.csv")
        self.assertIn("rest on under 5 beats, first in 'task'", self.done.stderr)

    def test_a_late_b_is_implausible(self):
        period, = self.review_icg(rise(self.heart(), 185, 240, 450))
        self.assert_doubted(period, "is implausible")

    def test_a_notch_high_on_the_rise_is_doubted_and_both_it_and_the_foot_are_offered(self):
        since_ms = self.heart()
        step = np.interp(since_ms, (60, 90, 200, 390), (0, 0.6, 0.6, 0))
        period, = self.review_icg(rise(since_ms, 105, 150) + step)
        self.assertTrue(period["in_doubt"])
        places_ms = [period["shown_ms"]["b"], *period["candidates_ms"]]
        for planted_ms in 60, 98:
            self.assertLess(np.abs(np.subtract(places_ms, planted_ms)).min(), 8)

    def test_a_move_of_b_is_doubted_only_if_c_does_not_share_it(self):
        since_ms = self.heart(150)
        later_ms = np.interp(self.time_s, (30, 90), (0, 25))
        self.write("epochs.csv", "name,from_s,to_s\nrest,0,30\ntask,120,150\n")
        _, alone = self.review_icg(rise(since_ms, 100 + later_ms), "--epochs", "epochs.csv")
        self.assert_doubted(alone, "B has moved by +2")
        self.assertIn("B or X is in doubt in 1 of 2 periods", self.done.stderr)
        _, shared = self.review_icg(rise(since_ms - later_ms), "--epochs", "epochs.csv")
        self.assertFalse(shared["in_doubt"])

    def test_an_accelerometers_other_wave_is_offered_and_doubted_if_it_is_as_likely(self):
        self.two_waves("a.csv", 0.15)
        period, = self.review("a.csv")
        self.assertFalse(period["in_doubt"])
        self.assert_offered(period, FIRST_MS + APART_MS)
        self.two_waves("a.csv", 0.62)  # the rules favour the first trough
        period, = self.review("a.csv")
        self.assert_doubted(period, "nearly as likely")
        self.assert_offered(period, 2 * FIRST_MS + APART_MS - period["shown_ms"]["i"])
