"""Which wave `pep analyze` times, what it says of doubt, and the help of other axes."""
import numpy as np

from support import WRONG_CALL, CommandTest, nearest
from test_report import Report
from two_waves import APART_MS, FIRST_MS, SAME_WAVE_MS, TwoWavesTest


class Doubt(TwoWavesTest):
    def doubtful(self):
        """Where the two waves are equally likely is a matter of tuning, so it is searched for."""
        low, high = 0.15, 1
        for _ in range(6):
            share = (low + high) / 2
            truth = self.two_waves("a.csv", share)
            if self.json("analyze", "a.csv")["pep_ms"]["median"] < FIRST_MS + APART_MS / 2:
                low = share
            else:
                high = share
        return truth

    def test_clear_wave_is_in_no_doubt(self):
        self.two_waves("a.csv", 0.15)
        result = self.json("analyze", "a.csv")
        self.assertEqual([result[key] for key in ("wave_chosen_by", "ambiguous", "warnings")],
                         ["rules", 0, []])
        self.assertIsNone(result["rival_ms"]["median"])
        self.assertNotIn("In doubt", self.pep("analyze", "a.csv").stdout)

    def test_every_output_gives_the_rival_and_near_settles_it_either_way(self):
        truth = self.doubtful()
        result, beats = self.json("analyze", "a.csv"), self.table("analyze", "a.csv")
        rival_ms = result["rival_ms"]["median"]
        np.testing.assert_allclose(sorted([result["pep_ms"]["median"], rival_ms]),
                                   [FIRST_MS, FIRST_MS + APART_MS], atol=SAME_WAVE_MS)
        self.assertEqual(result["ambiguous"], result["statuses"]["ok"])
        self.assertEqual(["ambiguous" in flags for flags in beats["flags"]],
                         list(beats["status"] == "ok"))
        done = self.pep("analyze", "a.csv")
        self.assertRegex(done.stdout, rf"In doubt +{result['ambiguous']} beats.* {rival_ms:.1f} ms")
        self.assertRegex(done.stderr, rf"warning: .*nearly as likely.* {rival_ms:.1f} ms.*--near")

        learnt = self.json("profile", "a.csv")
        self.assertAlmostEqual(learnt["templates"][0]["rival_ms"], rival_ms, delta=SAME_WAVE_MS)
        self.assertRegex(learnt["warnings"][0], "nearly as likely.*--near or --pairs")

        for later_ms in (0, APART_MS):
            words = ("analyze", "a.csv", "--near", FIRST_MS + later_ms + 10)
            self.assert_wave(self.table(*words), truth, later_ms)
            settled = self.json(*words)
            self.assertEqual([settled[key] for key in ("wave_chosen_by", "ambiguous", "warnings")],
                             ["near", 0, []])

    def test_report_marks_both_waves_and_says_how_to_settle_it(self):
        self.doubtful()
        self.pep("analyze", "a.csv", "--report", "a.html")
        report = Report((self.folder / "a.html").read_text("utf-8"))
        marks = report.plot("Median beat of the BCG").landmarks()
        np.testing.assert_allclose(sorted([marks["I"], marks["rival"]]),
                                   [FIRST_MS, FIRST_MS + APART_MS], atol=SAME_WAVE_MS)
        self.assertRegex(report.markup, r"--near \d+ for the chosen wave, or with --near \d+")

    def test_near_that_is_far_from_every_wave_gets_a_warning(self):
        self.two_waves("a.csv", 0.15)
        self.assertIn("no wave lies near 500", self.pep("analyze", "a.csv", "--near", 500).stderr)

    def test_near_counts_from_the_origin(self):
        self.two_waves("a.csv", 0.3)
        result = self.json("analyze", "a.csv", "--origin", "q", "--near", FIRST_MS + 40)
        self.assertAlmostEqual(result["pep_ms"]["mean"] + result["qrs_onset_ms"]["mean"], FIRST_MS,
                               delta=SAME_WAVE_MS)


class WholeRecording(TwoWavesTest):
    """For its first 25 s, taken alone, the second trough is the likelier."""

    def setUp(self):
        super().setUp()
        self.truth = self.two_waves("a.csv", lambda s: np.interp(s, [25, 70], [0.95, 0.15]),
                                    "--duration", 180)

    def test_any_range_is_timed_on_the_wave_of_the_whole(self):
        whole = self.table("analyze", "a.csv")
        self.assert_wave(self.table("analyze", "a.csv", "--from", 40), self.truth, 0)
        for start, end in ((0, 25), (100, 130)):
            part = self.table("analyze", "a.csv", "--from", start, "--to", end)
            inside = (whole["t_r_s"] >= start) & (whole["t_r_s"] < end)
            np.testing.assert_array_equal(part["pep_ms"], whole["pep_ms"][inside])
            self.assertAlmostEqual(np.nanmedian(part["pep_ms"]), FIRST_MS, delta=APART_MS / 4)

    def test_profile_is_learnt_from_its_range_alone(self):
        for words, later_ms in ((("--to", 25), APART_MS), (("--from", 100), 0)):
            for template in self.json("profile", "a.csv", *words)["templates"]:
                self.assertAlmostEqual(template["landmark_ms"], FIRST_MS + later_ms,
                                       delta=SAME_WAVE_MS)

    def test_pipe_and_the_files_own_profile_give_the_same_beats(self):
        from_file = self.pep("analyze", "a.csv", "-o", "-").stdout
        text = (self.folder / "a.csv").read_text("utf-8")
        self.assertEqual(self.pep("analyze", "-", "-o", "-", input=text).stdout, from_file)
        self.pep("profile", "-", "-o", "p.json", input=text)
        self.assertEqual(self.pep("analyze", "a.csv", "--profile", "p.json", "-o", "-").stdout,
                         from_file)


class UnusualPep(CommandTest):
    def analyze_simulated(self, *options):
        self.pep("simulate", "-o", "a.csv", "--fs", 250, "--duration", 30, *options)
        return self.json("analyze", "a.csv")

    def test_upright_bcg_gets_its_pep_and_no_advice_to_invert(self):
        for pep_ms in range(30, 161, 10):
            with self.subTest(pep_ms=pep_ms):
                result = self.analyze_simulated("--pep", pep_ms)
                self.assertNotIn("--invert", "".join(result["warnings"]))
                self.assertAlmostEqual(result["pep_ms"]["mean"], pep_ms, delta=2)

    def test_late_ao_at_a_fast_heart_is_found_or_named_as_the_rival(self):
        result = self.analyze_simulated("--sensor", "scg", "--pep", 130, "--heart-rate", 120)
        found = [result[column]["median"] or 0 for column in ("pep_ms", "rival_ms")]
        self.assertLess(min(abs(ms - 130) for ms in found), 2)


class Axes(CommandTest):
    def setUp(self):
        super().setUp()
        signals, self.truth = self.simulate("a.csv", "--fs", 250, "--duration", 120, "--noise", 0,
                                            "--sensor", "bcg,scg", "--pep-jitter", 3)
        noise = np.random.default_rng(1).normal(0, 0.25, (3, len(signals["ecg"])))
        x, y, z = (noise + [-signals["bcg"], signals["bcg"], signals["scg"]]).round(3)
        self.write_table("a.csv", time_s=signals["time_s"], ecg=signals["ecg"], x=x, y=y, z=z)

    def beats(self, *options):
        return self.table("analyze", "a.csv", "--bcg", "y", *options)

    def errors_ms(self, *options):
        beats = self.beats(*options)
        return beats["pep_ms"] - self.truth["pep_ms"][nearest(self.truth["t_r_s"], beats["t_r_s"])]

    def test_other_axes_lessen_the_scatter_and_leave_the_mean(self):
        alone, helped = self.errors_ms(), self.errors_ms("--axes", "x,z")
        self.assertLess(np.nanstd(helped), 0.85 * np.nanstd(alone))
        self.assertAlmostEqual(np.nanmean(helped), np.nanmean(alone), delta=0.5)

    def test_axes_go_by_name_or_number_and_a_space_may_follow_the_comma(self):
        expected = self.beats("--axes", "x,z")["pep_ms"]
        for axes in ("3,5", "x, z"):
            np.testing.assert_array_equal(self.beats("--axes", axes)["pep_ms"], expected)

    def test_wrong_axes_are_refused(self):
        for sensor, axes, part in (("--bcg", "y", "in use"), ("--bcg", "x,x", "in use"),
                                   ("--bcg", "ecg", "in use"), ("--bcg", "w", "no column 'w'"),
                                   ("--scg", "x,z,ecg", "one or two"),
                                   ("--icg", "x", "accelerometer")):
            self.refuses(WRONG_CALL, ["analyze", "a.csv", sensor, "y", "--axes", axes], part)
