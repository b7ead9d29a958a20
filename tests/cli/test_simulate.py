"""pep simulate: the signals hold what the truth says, and what was asked for."""
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from support import WRONG_CALL, CommandTest, nearest

QUIET = ("--duration", 10, "--noise", 0, "--ecg-noise", 0, "--breathing", 0)


class Simulate(CommandTest):
    def test_true_landmarks_are_extrema_of_the_written_signals(self):
        signals, truth = self.simulate("a.csv", *QUIET, "--sensor", "bcg,scg,icg,ppg")
        truth["r_ms"] = 0 * truth["t_r_s"]
        for channel, landmark, sign in (("ecg", "r", 1), ("ecg", "s", -1), ("bcg", "i", -1),
                                        ("bcg", "j", 1), ("scg", "ao", 1), ("scg", "ac", 1),
                                        ("icg", "c", 1), ("icg", "x", -1), ("ppg", "peak", 1)):
            peaks_ms = signal.find_peaks(sign * signals[channel])[0]
            true_ms = (1000 * truth["t_r_s"] + truth[f"{landmark}_ms"])[:-1]
            assert_allclose(peaks_ms[nearest(peaks_ms, true_ms)], true_ms, rtol=0, atol=1.5,
                            err_msg=landmark)

    def test_heart_rate_and_pep_follow_the_ramp(self):
        _, truth = self.simulate("a.csv", "--fs", 100, "--heart-rate", 60, "--pep", 100,
                                 "--end-heart-rate", 120, "--end-pep", 50, "--ramp", 10)
        for part, rr_ms, pep_ms in ((truth["t_r_s"] < 20, 1000, 100),
                                    (truth["t_r_s"] > 31, 500, 50)):
            assert_allclose(np.nanmean(truth["rr_ms"][part]), rr_ms, rtol=0.02)
            assert_allclose(truth["pep_ms"][part].mean(), pep_ms, atol=1)

    def test_ectopic_beats_come_in_their_share_and_have_no_pep(self):
        _, truth = self.simulate("a.csv", "--fs", 20, "--duration", 900, "--ectopic", 0.2)
        ectopic = truth["status"] == "ectopic"
        assert_allclose(ectopic.mean(), 0.2, atol=0.04)
        assert_array_equal(np.isnan(truth["pep_ms"]), ectopic)

    def test_mains_and_comb_have_their_frequencies_and_levels(self):
        quiet, _ = self.simulate("a.csv", *QUIET)
        noisy, _ = self.simulate("b.csv", *QUIET, "--mains", 0.1, "--mains-hz", 60, "--comb", 0.2)
        by_hertz = np.abs(np.fft.rfft(noisy["bcg"] - quiet["bcg"]))[::10] * 2 / 10000
        assert_allclose(by_hertz[[10, 20, 50, 60]], [0.2, 0.1, 0, 0.1], atol=0.001)

    def test_adc_codes_are_the_signal_within_half_a_step(self):
        exact, _ = self.simulate("a.csv", *QUIET)
        coded, _ = self.simulate("b.csv", *QUIET, "--adc-bits", 8)
        assert_array_equal(coded["ecg"], np.round(coded["ecg"]))
        self.assertLess(np.ptp(coded["ecg"] - 256 / 4 * exact["ecg"]), 1.02)

    def test_seed_decides_the_recording(self):
        first, again, other = (self.pep("simulate", "--duration", 2, "--seed", seed).stdout
                               for seed in (7, 7, 8))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)

    def test_setting_out_of_range_is_a_wrong_call(self):
        for options in (("--sensor", "eeg"), ("--heart-rate", 500), ("--duration", 1e9),
                        ("--adc-bits", 2), ("--fs", 1)):
            with self.subTest(options):
                self.refuses(WRONG_CALL, ("simulate", "-o", "a.csv", *options))
                self.assertEqual(self.files(), [])

    def test_ramp_that_outlasts_the_recording_gets_a_warning(self):
        words = ("simulate", "--fs", 100, "--end-pep", 45, "--duration")
        self.assertIn("never reached", self.pep(*words, 60).stderr)
        self.assertEqual(self.pep(*words, 80).stderr, "")

    def test_tone_that_the_rate_cannot_hold_gets_a_warning_with_its_alias(self):
        words = ("simulate", "--fs", 100, "--duration", 10, "--mains", 1)
        self.assertIn("vanishes", self.pep(*words).stderr)
        self.assertIn("appears at 40 Hz", self.pep(*words, "--mains-hz", 60).stderr)
        hum = self.table(*words, "--mains-hz", 60)["bcg"]
        self.assertEqual(np.abs(np.fft.rfft(hum)).argmax() / 10, 40)
        self.assertEqual(self.pep(*words, "--mains-hz", 49).stderr, "")
        self.assertIn("comb's", self.pep("simulate", "--fs", 50, "--comb", 1).stderr)

    def test_idle_option_and_clipping_get_a_warning(self):
        for call, message in (("--mains-hz 60", "nothing without --mains"),
                              ("--ramp 5", "without --end-pep or --end-heart-rate"),
                              ("--adc-bits 12 --mains 5", "the ADC clipped")):
            self.assertIn(message, self.pep("simulate", "--duration", 2, *call.split()).stderr)
        self.assertEqual(self.pep("simulate", "--duration", 2, "--adc-bits", 12).stderr, "")
