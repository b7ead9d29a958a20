"""pep analyze with its default method, against the simulator's truth."""
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from support import NO_RESULT, WRONG_CALL, CommandTest, nearest, read_table

BCG = ("--ecg", "ecg", "--bcg", "bcg")
RATE_HZ = 500
# Longer than the opening that the command holds back. The last beat may be cut short.
QUIET = ("--fs", RATE_HZ, "--duration", 45, "--noise", 0.01, "--ecg-noise", 0.005)
TOLERANCE_MS = 2


class Tracked(CommandTest):
    def setUp(self):
        super().setUp()
        self.signals, self.truth = self.simulate("rest.csv", *QUIET, "--sensor", "bcg,scg,icg")

    def changed(self, **columns):
        return self.write_table("changed.csv", **{**self.signals, **columns})

    def assert_true_beats(self, beats, late_ms=0, tolerance_ms=TOLERANCE_MS):
        assert_allclose(beats["t_r_s"], self.truth["t_r_s"], atol=0.001)
        assert_allclose(beats["pep_ms"][:-1], self.truth["pep_ms"][:-1] + late_ms,
                        atol=tolerance_ms)


class Results(Tracked):
    def test_every_sensor_is_timed_from_the_first_beat_without_a_warning(self):
        for sensor, landmark, tolerance_ms in (("bcg", "I", 2), ("scg", "AO", 2), ("icg", "B", 6)):
            with self.subTest(sensor):
                summary = self.json("analyze", "rest.csv", "--ecg", "ecg", f"--{sensor}", sensor,
                                    "-o", "beats.csv")
                beats = read_table(self.folder / "beats.csv")
                self.assert_true_beats(beats, tolerance_ms=tolerance_ms)
                assert_array_equal(beats[f"{landmark.lower()}_ms"], beats["pep_ms"])
                self.assertEqual((summary["method"], summary["landmark"], summary["warnings"]),
                                 ("tracked", landmark, []))

    def test_ecg_alone_gives_the_beats_and_their_qrs_onsets(self):
        beats = self.table("analyze", "rest.csv", "--ecg", "ecg")
        assert_allclose(beats["t_r_s"], self.truth["t_r_s"], atol=0.001)
        assert_allclose(beats["qrs_onset_ms"], self.truth["qrs_onset_ms"], atol=7.5)

    def test_origin_q_adds_the_qrs_onset(self):
        beats = self.table("analyze", "rest.csv", *BCG, "--origin", "q")
        self.assert_true_beats(beats, late_ms=-beats["qrs_onset_ms"][:-1])

    def test_skew_is_taken_off(self):
        self.assert_true_beats(self.table("analyze", "rest.csv", *BCG, "--skew", 7.5), late_ms=-7.5)

    def test_ensemble_is_the_mean_of_so_many_beats(self):
        beats = self.table("analyze", "rest.csv", *BCG, "--ensemble", 4)
        means = np.convolve(beats["pep_ms"], np.full(4, 1 / 4), "valid")
        assert_allclose(beats["ensemble_ms"], [np.nan] * 3 + list(means), atol=0.011)

    def test_max_u95_declines_the_less_certain_beats(self):
        self.simulate("noisy.csv", "--noise", 0.2)
        limit_ms = np.nanmedian(self.table("analyze", "noisy.csv", *BCG)["u95_ms"])
        beats = self.table("analyze", "noisy.csv", *BCG, "--max-u95", limit_ms)
        self.assertLessEqual(np.nanmax(beats["u95_ms"]), limit_ms)
        self.assertIn("noisy", beats["status"])

    def test_coarser_adc_step_widens_the_bound(self):
        fine, coarse = (self.table("analyze", "rest.csv", *BCG, "--adc-step", step)["bound_ms"]
                        for step in (0.001, 0.01))
        self.assertTrue((coarse[:-1] > fine[:-1]).all())

    def test_mains_is_removed_unless_it_is_kept(self):
        self.simulate("hum.csv", *QUIET, "--mains", 0.5)
        removed = self.table("analyze", "hum.csv", *BCG)
        self.assert_true_beats(removed)
        self.simulate("faint.csv", *QUIET, "--mains", 0.05)
        widths_ms = [self.json("analyze", "faint.csv", *BCG, *words)["u95_ms"]["median"]
                     for words in ([], ["--keep-mains"])]
        self.assertLess(*widths_ms)

    def test_comb_is_detected_given_or_left(self):
        self.simulate("radio.csv", *QUIET, "--comb", 0.05, "--comb-hz", 12.5)
        for words in ([], ["--comb", "auto"], ["--comb", 12.5]):
            summary = self.json("analyze", "radio.csv", *BCG, *words, "-o", "beats.csv")
            self.assertAlmostEqual(summary["comb_hz"], 12.5, delta=0.01)
            self.assert_true_beats(read_table(self.folder / "beats.csv"))
        self.assertFalse(self.json("analyze", "radio.csv", *BCG, "--comb", "off").get("comb_hz"))
        self.assertFalse(self.json("analyze", "rest.csv", *BCG).get("comb_hz"))

    def test_ten_second_strip_at_an_odd_rate_is_timed(self):
        _, self.truth = self.simulate("strip.csv", "--fs", 499.31, "--duration", 10,
                                      "--noise", 0.01)
        self.assert_true_beats(self.table("analyze", "strip.csv", *BCG))


class Faults(Tracked):
    def test_sensor_upside_down_gives_a_warning_that_invert_ends(self):
        for sensor in ("bcg", "icg"):  # an SCG's shape cannot tell
            with self.subTest(sensor):
                words = ("analyze", self.changed(**{sensor: -self.signals[sensor]}), "--ecg", "ecg",
                         f"--{sensor}", sensor)
                self.assertEqual(self.pep(*words, "--invert").stderr, "")
                self.assertRegex(self.pep(*words).stderr, "upside down.*add --invert")

    def test_change_of_posture_gives_a_warning_and_a_flag(self):
        turned = self.changed(bcg=self.signals["bcg"] * np.sign(25 - self.signals["time_s"]))
        self.assertIn("learnt anew", self.pep("analyze", turned, *BCG, "-o", "beats.csv").stderr)
        beats = read_table(self.folder / "beats.csv")
        flagged_s = beats["t_r_s"][["relearned" in flags for flags in beats["flags"]]]
        assert_allclose(flagged_s, [35], atol=10)

    def test_missing_rows_and_empty_cells_cost_only_their_beats(self):
        time_s = self.signals["time_s"]
        holes_s = (5, 29, 38)  # in the opening that is held back, across its end, and after it
        missing = np.any([(time_s >= start) & (time_s < start + 2) for start in holes_s], axis=0)
        rows = self.write_table("rows.csv", **{k: v[~missing] for k, v in self.signals.items()})
        cells = self.changed(**{k: np.where(missing, "", self.signals[k]) for k in ("ecg", "bcg")})
        clear = np.abs(np.subtract.outer(self.truth["t_r_s"] - 1, holes_s)).min(axis=1) > 1.5
        clear[-1] = False
        for name in (rows, cells):
            with self.subTest(name):
                beats = self.table("analyze", name, *BCG)
                true_s = self.truth["t_r_s"]
                assert_allclose(beats["t_r_s"], true_s[nearest(true_s, beats["t_r_s"])], atol=0.01)
                assert_allclose(beats["pep_ms"][nearest(beats["t_r_s"], true_s[clear])],
                                self.truth["pep_ms"][clear], atol=TOLERANCE_MS)

    def test_24_bit_counts_on_a_large_offset_give_the_same_beats(self):
        counts = {name: np.round(3000 * self.signals[name] + 12e6) for name in ("ecg", "bcg")}
        self.assert_true_beats(self.table("analyze", self.changed(**counts), *BCG))

    def test_wave_of_pure_noise_gives_beats_no_pep_and_a_warning(self):
        noise = np.random.default_rng(1).normal(size=len(self.signals["bcg"]))
        summary = self.json("analyze", self.changed(bcg=noise), *BCG)
        self.assertEqual((summary["beats"], summary["statuses"]["ok"]),
                         (len(self.truth["t_r_s"]), 0))
        self.assertRegex(" ".join(summary["warnings"]), "could be timed")

    def test_flat_line_or_pure_noise_is_an_error(self):
        noise = np.random.default_rng(1).normal(size=len(self.signals["ecg"]))
        for ecg in (0 * noise, noise, np.cumsum(noise)):
            self.refuses(NO_RESULT, ["analyze", self.changed(ecg=ecg), *BCG], "changed.csv", "beat")

    def test_rate_too_low_to_time_a_beat_is_an_error(self):
        self.simulate("slow.csv", "--fs", 50)
        self.refuses(NO_RESULT, ["analyze", "slow.csv", *BCG], "50", "100")

    def test_setting_out_of_range_is_named(self):
        for option, value, word in (("--comb", "loud", "--comb"), ("--comb", 2, "comb"),
                                    ("--ensemble", 65, "ensemble"), ("--skew", 51, "skew"),
                                    ("--origin", "p", "--origin"), ("--max-u95", 0, "--max-u95")):
            self.refuses(WRONG_CALL, ["analyze", "rest.csv", *BCG, option, value], word)
