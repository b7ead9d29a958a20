"""Systolic intervals, pulse arrival and pulse wave velocity, against the simulator's truth."""
import numpy as np
from numpy.testing import assert_allclose

from support import NO_RESULT, WRONG_CALL, CommandTest, nearest

RATES = ((60, 80), (150, 55))  # beats a minute, and PEP
INTERVALS = {"bcg": ("rj_ms", "ij_ms"), "scg": ("ivct_ms", "lvet_ms", "ivrt_ms"),
             "icg": ("lvet_ms",)}
POINTS = ("tangent", "bend", "steepest", "peak")


class Simulated(CommandTest):
    def assert_true_on_average(self, beats, truth, column, true_column=None):
        same = nearest(truth["t_r_s"], beats["t_r_s"])
        errors = beats[column] - truth[true_column or column][same]
        self.assertGreater(np.isfinite(errors).mean(), 0.95, column)
        self.assertLess(abs(np.nanmean(errors)), 2, column)


class Intervals(Simulated):
    def test_each_interval_comes_back_within_2_ms_at_rest_and_at_speed(self):
        for bpm, pep_ms in RATES:
            for sensor, columns in INTERVALS.items():
                with self.subTest(sensor, bpm=bpm):
                    _, truth = self.simulate("r.csv", "--sensor", sensor, "--heart-rate", bpm,
                                             "--pep", pep_ms, "--fs", 500)
                    beats = self.table("analyze", "r.csv")
                    for column in ("pep_ms", *columns):
                        self.assert_true_on_average(beats, truth, column)

    def test_intervals_are_the_differences_of_their_landmarks(self):
        self.simulate("r.csv", "--sensor", "scg", "--duration", 15)
        beats = self.table("analyze", "r.csv", "--origin", "q")
        for name, start, end in (("ivct", "mc", "ao"), ("lvet", "ao", "ac"), ("ivrt", "ac", "mo")):
            assert_allclose(beats[f"{name}_ms"], beats[f"{end}_ms"] - beats[f"{start}_ms"],
                            atol=0.02)
        assert_allclose(beats["pep_over_lvet"],
                        (beats["ao_ms"] - beats["qrs_onset_ms"]) / beats["lvet_ms"], atol=2e-4)

    def test_landmark_that_is_not_there_is_empty(self):
        signals, truth = self.simulate("r.csv", "--sensor", "scg", "--noise", 0.003,
                                       "--breathing", 0, "--duration", 20)
        own_r_s = truth["t_r_s"][nearest(truth["t_r_s"] + 0.3, signals["time_s"])]
        early = np.where(signals["time_s"] - own_r_s < 0.25, signals["scg"], 0)
        self.write_table("early.csv", time_s=signals["time_s"], ecg=signals["ecg"], scg=early)
        beats = self.table("analyze", "early.csv")
        self.assertGreater(np.isfinite(beats["ma_ms"]).mean(), 0.9)
        for column in ("ac_ms", "mo_ms", "lvet_ms", "ivrt_ms", "pep_over_lvet"):
            self.assertTrue(np.isnan(beats[column]).all(), column)


class Pulse(Simulated):
    def test_each_point_and_the_transit_time_come_back_within_2_ms(self):
        for bpm, pep_ms in RATES:
            _, truth = self.simulate("r.csv", "--sensor", "bcg,ppg", "--heart-rate", bpm,
                                     "--pep", pep_ms, "--noise", 0.005, "--fs", 500)
            for point in POINTS:
                with self.subTest(point, bpm=bpm):
                    beats = self.table("analyze", "r.csv", "--ppg", "ppg", "--pulse-point", point)
                    self.assert_true_on_average(beats, truth, "pat_ms", f"{point}_ms")
                    truth["transit"] = truth[f"{point}_ms"] - truth["pep_ms"]
                    self.assert_true_on_average(beats, truth, "ptt_ms", "transit")

    def test_pulse_that_points_down_gives_the_same_times(self):
        signals, _ = self.simulate("up.csv", "--sensor", "ppg", "--duration", 20)
        self.write_table("down.csv", **{**signals, "ppg": 500 - signals["ppg"]})
        up, down = (self.table("analyze", name, "--ppg", "ppg") for name in ("up.csv", "down.csv"))
        self.assertTrue(np.isfinite(up["pat_ms"][:-1]).all())
        assert_allclose(down["pat_ms"], up["pat_ms"], atol=0.1)
        self.assertEqual(self.json("analyze", "down.csv", "--ppg", "ppg")["pulse_polarity"], "down")
        self.assertNotIn("ptt_ms", up)

    def test_origin_moves_the_arrival_and_not_the_transit(self):
        self.simulate("r.csv", "--sensor", "icg,ppg", "--duration", 15)
        r, q = (self.table("analyze", "r.csv", "--ppg", "ppg", "--origin", o) for o in "rq")
        assert_allclose(q["pat_ms"], r["pat_ms"] - r["qrs_onset_ms"], atol=0.02)
        assert_allclose(q["ptt_ms"], r["ptt_ms"], atol=0.02)

    def test_report_plots_the_intervals_and_the_pulse(self):
        self.simulate("r.csv", "--sensor", "scg,ppg", "--duration", 15)
        self.pep("analyze", "r.csv", "--ppg", "ppg", "--report", "r.html")
        page = (self.folder / "r.html").read_text("utf-8")
        for label in ("LVET (ms)", "IVCT (ms)", "AC to MO (ms)", "PEP/LVET",
                      "Pulse arrival (ms)", "Transit (ms)"):
            self.assertIn(label, page)


class Velocity(CommandTest):
    SITES = ("--near", "ppg", "--far", "far_ppg", "--distance", 0.48)  # 60 ms apart: 8 m/s

    def record(self, name, *options):
        return self.simulate(name, "--sensor", "ppg,far_ppg", "--noise", 0.01, "--fs", 250,
                             *options)

    def test_sites_recorded_together_give_the_planted_velocity(self):
        self.record("r.csv")
        for point in POINTS:
            result = self.json("pwv", "r.csv", *self.SITES, "--pulse-point", point)
            self.assertAlmostEqual(0.48 / result["pwv_m_per_s"], 0.060, delta=0.002, msg=point)

    def test_sites_recorded_apart_give_it_with_a_wider_interval(self):
        self.record("near.csv")
        self.record("far.csv", "--seed", 2)
        apart = self.json("pwv", "near.csv", *self.SITES, "--far-recording", "far.csv")
        together = self.json("pwv", "near.csv", *self.SITES)
        self.assertAlmostEqual(0.48 / apart["pwv_m_per_s"], 0.060, delta=0.002)
        self.assertGreater(np.ptp(apart["mean_ci95_m_per_s"]),
                           np.ptp(together["mean_ci95_m_per_s"]))

    def test_outliers_are_dropped_and_counted(self):
        signals, truth = self.record("r.csv", "--noise", 0.002)
        late = signals["far_ppg"].copy()
        for beat in (20, 30, 40):
            own = abs(signals["time_s"] - truth["t_r_s"][beat] - 0.42) < 0.4
            late[own] = np.roll(signals["far_ppg"], 4)[own]
        self.write_table("late.csv", **{**signals, "far_ppg": late})
        beats = self.table("pwv", "late.csv", *self.SITES)
        result = self.json("pwv", "late.csv", *self.SITES, "--report", "r.html")
        self.assertEqual(list(beats["status"][[20, 30, 40]]), ["outlier"] * 3)
        self.assertTrue(np.isnan(beats["pwv_m_per_s"][[20, 30, 40]]).all())
        for key, status in (("kept", "ok"), ("outliers", "outlier"), ("no_pulse", "no_pulse")):
            self.assertEqual(result[key], (beats["status"] == status).sum())
        self.assertIn("Velocity (m/s)", (self.folder / "r.html").read_text("utf-8"))

    def test_sites_in_the_wrong_order_or_centimetres_are_refused(self):
        self.record("r.csv", "--duration", 15)
        swapped = ("--near", "far_ppg", "--far", "ppg", "--distance", 0.5)
        self.refuses(NO_RESULT, ["pwv", "r.csv", *swapped], "in order")
        self.refuses(NO_RESULT, ["pwv", "r.csv", *self.SITES, "--distance", 48], "metres")
        self.refuses(WRONG_CALL, ["pwv", "r.csv", *self.SITES[:4]], "--distance")

    def test_doubtful_velocity_gets_a_warning(self):
        self.record("r.csv")
        self.record("fast.csv", "--heart-rate", 100)
        for options, words in ((("--distance", 0.15), "velocity of"), (("--distance", 2.4), "path"),
                               (("--far-recording", "fast.csv"), "change of PEP")):
            with self.subTest(options):
                result = self.json("pwv", "r.csv", *self.SITES, *options)
                self.assertIn(words, " ".join(result["warnings"]))
