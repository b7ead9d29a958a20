"""A channel that is not what it is said to be, and a result that no heart gives, get a warning."""
import numpy as np
from scipy import signal

from support import NO_RESULT, CommandTest, read_table

RATE_HZ = 1000


class Recording(CommandTest):
    def setUp(self):
        super().setUp()
        self.signals, self.truth = self.simulate("a.csv", "--sensor", "bcg,icg,ppg",
                                                 "--duration", 25)

    def warnings(self, *options, rate_hz=RATE_HZ, **columns):
        self.write_table("b.csv", **columns)
        return " ".join(self.json("analyze", "b.csv", "--fs", rate_hz, *options)["warnings"])

    def pulses(self, after_r_ms, width_ms, every=1):
        since_ms = 1000 * np.subtract.outer(self.signals["time_s"], self.truth["t_r_s"][::every])
        return ((since_ms >= after_r_ms) & (since_ms < after_r_ms + width_ms)).any(axis=1)


class Identity(Recording):
    def test_true_signals_get_no_warning_whatever_their_offset_hum_or_comb(self):
        for sensor in ("bcg", "scg", "icg"):
            for options in (("--adc-bits", 12), ("--mains", 5), ("--comb", 1), ("--fs", 125),
                            ("--heart-rate", 170, "--pep", 45)):
                with self.subTest(sensor, options=options):
                    self.simulate("c.csv", "--sensor", sensor, "--duration", 20, *options)
                    self.assertEqual(self.json("analyze", "c.csv")["warnings"], [])

    def test_impedance_of_either_sign_is_told_from_its_derivative(self):
        icg = self.signals["icg"] - self.signals["icg"].mean()
        breath = 0.3 * np.sin(2 * np.pi * 0.25 * self.signals["time_s"])
        for level, sign in ((28, -1), (0, -1), (0, 1)):
            with self.subTest(level=level, sign=sign):
                z = level + sign * icg.cumsum() / RATE_HZ + breath
                self.assertIn("impedance Z itself", self.warnings(ecg=self.signals["ecg"], icg=z))

    def test_pulse_or_second_lead_is_no_sensor(self):
        ecg = self.signals["ecg"]
        self.assertIn("more like a pulse", self.warnings(ecg=ecg, bcg=self.signals["ppg"]))
        self.assertIn("or a pulse", self.warnings(ecg=ecg, icg=self.signals["ppg"]))
        self.assertIn("shape of the ECG",
                      self.warnings(ecg=ecg, scg=0.1 * self.signals["bcg"] - np.roll(ecg, 3)))

    def test_acceleration_is_no_icg(self):
        signals, _ = self.simulate("c.csv", "--sensor", "scg", "--duration", 25)
        self.assertIn("too fast for dZ/dt", self.warnings(ecg=signals["ecg"], icg=signals["scg"]))

    def test_sensor_far_out_of_step_with_the_ecg_is_named(self):
        for sensor in "bcg", "icg":
            late = {sensor: np.roll(self.signals[sensor], 170)}
            self.assertIn("out of step", self.warnings(ecg=self.signals["ecg"], **late))

    def test_pacing_spikes_are_named_whether_sharp_filtered_or_in_some_beats_only(self):
        low_pass = signal.butter(2, 150, fs=RATE_HZ, output="sos")
        for name, spikes in (("sharp", 5.0 * self.pulses(-60, 1)),
                             ("filtered", signal.sosfilt(low_pass, -12.0 * self.pulses(-40, 1))),
                             ("some", 5.0 * self.pulses(-30, 2, every=3))):
            with self.subTest(name):
                self.assertIn("pacing", self.warnings(ecg=self.signals["ecg"] + spikes,
                                                      icg=self.signals["icg"]))

    def test_rate_far_too_high_is_not_taken_for_pacing(self):
        signals, _ = self.simulate("c.csv", "--fs", 200, "--heart-rate", 44, "--duration", 90)
        found = self.warnings(ecg=signals["ecg"], rate_hz=1000)
        self.assertIn("a minute is implausible at 1000 Hz", found)
        self.assertNotIn("pacing", found)

    def test_trigger_of_any_width_is_no_ecg(self):
        noise = np.random.default_rng(1).normal(0, 0.02, len(self.signals["ecg"]))
        for width_ms, step in ((20, 1), (100, 1), (24, 8)):
            with self.subTest(width_ms=width_ms, step=step):
                trigger = (5.0 * self.pulses(0, width_ms) + noise)[::step]
                self.assertIn("as a trigger", self.warnings(ecg=trigger, rate_hz=RATE_HZ / step))

    def test_heart_of_a_rat_or_a_mouse_is_named_with_its_rate(self):
        for speed, status in ((4.5, 0), (8, NO_RESULT)):
            with self.subTest(speed):
                self.write_table("b.csv", ecg=np.tile(self.signals["ecg"], 3))
                done = self.pep("analyze", "b.csv", "--fs", speed * RATE_HZ, status=status)
                bpm = done.stderr.split("repeat about ")[1].split()[0]
                self.assertAlmostEqual(float(bpm), 70 * speed, delta=7 * speed)

    def test_name_or_unit_of_another_signal_is_pointed_out(self):
        for option, name in (("--icg", "dz/dt - Phase"), ("--icg", "dzdt (degrees)"),
                             ("--scg", "gyro_z"), ("--icg", "acc_y")):
            with self.subTest(name):
                columns = {"ecg": self.signals["ecg"], name: self.signals["icg"]}
                self.assertIn("of another signal",
                              self.warnings("--ecg", "ecg", option, 2, **columns))

    def test_phase_is_never_chosen_by_its_name(self):
        self.write_table("b.csv", ecg=self.signals["ecg"], **{"dz/dt - Phase": self.signals["icg"]})
        self.assertIsNone(self.json("analyze", "b.csv", "--fs", RATE_HZ)["sensor"])


class Samples(Recording):
    def resampled(self, name, rate_hz, held):
        time_s = self.signals["time_s"]
        steps = np.floor(time_s * rate_hz + 1e-9) / rate_hz
        points = np.unique(steps)
        return np.interp(steps if held else time_s, points,
                         np.interp(points, time_s, self.signals[name]))

    def test_integers_that_wrap_are_named_in_any_channel(self):
        for name, scale, lowest in (("bcg", 1000, 0), ("bcg", 60000, -32768),
                                    ("ecg", 45000, -32768), ("ppg", 1000, 0)):
            with self.subTest(name, lowest=lowest):
                columns = {key: self.signals[key] for key in ("ecg", "bcg", "ppg")}
                codes = np.round(scale * (columns[name] - columns[name].mean()))
                columns[name] = (codes - lowest) % 65536 + lowest
                self.assertRegex(self.warnings("--ppg", "ppg", **columns),
                                 f"'{name}' (leaps from one end|has spikes)")

    def test_axis_that_reads_minus_one_g_is_told_to_be_inverted(self):
        signals, _ = self.simulate("c.csv", "--sensor", "scg", "--fs", 250, "--duration", 25)
        for g in (1, 9.81, 1000):
            scg = g * (0.9 + 0.02 * signals["scg"])
            for values, options, warned in ((scg, (), False), (-scg, (), True),
                                            (-scg, ("--invert",), False)):
                said = self.warnings(*options, rate_hz=250, ecg=signals["ecg"], scg=values)
                self.assertEqual("needs --invert" in said, warned)

    def test_magnitude_is_no_axis(self):
        quiet, _ = self.simulate("c.csv", "--duration", 25, "--breathing", 0)
        self.assertIn("looks like a magnitude", self.warnings(ecg=quiet["ecg"],
                                                              bcg=np.abs(quiet["bcg"])))

    def test_slow_sensor_is_seen_through_its_interpolation(self):
        for rate_hz in (25, 52):
            with self.subTest(rate_hz):
                said = self.warnings(ecg=self.signals["ecg"],
                                     bcg=self.resampled("bcg", rate_hz, False).round(6))
                self.assertAlmostEqual(float(said.split("interpolated from about ")[1].split()[0]),
                                       rate_hz, delta=5)
        self.assertEqual(self.warnings(ecg=self.signals["ecg"],
                                       bcg=self.resampled("bcg", 125, False).round(6)), "")

    def test_held_values_are_late_by_what_the_warning_says(self):
        columns = {"ecg": self.signals["ecg"], "bcg": self.resampled("bcg", 125, True)}
        self.assertIn("late by 3.5 ms", self.warnings(**columns))
        found = self.json("analyze", "b.csv", "--fs", RATE_HZ, "--skew", 3.5)
        self.assertEqual(found["warnings"], [])
        self.assertAlmostEqual(found["pep_ms"]["mean"], self.truth["pep_ms"].mean(), delta=0.7)

    def test_qrs_in_the_sensor_is_named(self):
        ecg = self.signals["ecg"]
        self.assertIn("picked the ECG up",
                      self.warnings(ecg=ecg, icg=self.signals["icg"] + ecg / 2))


class Alignment(Recording):
    def test_sensor_that_is_whole_beats_late_or_early_is_named(self):
        steady, _ = self.simulate("c.csv", "--duration", 60, "--heart-rate", 60, "--rr-jitter", 3,
                                  "--rr-breathing", 0, "--rr-slow", 0, "--pep-breathing", 0)
        for beats, words in ((3, "3 beats late"), (-1, "1 beat early")):
            with self.subTest(words):
                self.assertIn(words, self.warnings(ecg=steady["ecg"],
                                                   bcg=np.roll(steady["bcg"], beats * RATE_HZ)))

    def test_clocks_that_part_are_named_with_their_difference(self):
        time_s = self.signals["time_s"]
        for name, options in (("bcg", ()), ("ppg", ("--ppg", "ppg"))):
            with self.subTest(name):
                slow = np.interp(0.9985 * time_s, time_s, self.signals[name])
                said = self.warnings(*options, ecg=self.signals["ecg"], **{name: slow})
                self.assertAlmostEqual(float(said.split("may differ by ")[1].split()[0]), 0.15,
                                       delta=0.04)

    def test_j_that_goes_over_to_another_peak_is_named(self):
        signals, truth = self.simulate("c.csv", "--fs", 250, "--duration", 80)
        since_ms = 1000 * np.subtract.outer(signals["time_s"], truth["t_r_s"]) - truth["j_ms"]
        later = np.exp(-0.5 * ((since_ms - 60) / 10) ** 2).sum(axis=1)
        bcg = signals["bcg"] + np.interp(signals["time_s"], (0, 70), (0, 1)) * later
        self.assertRegex(self.warnings(rate_hz=250, ecg=signals["ecg"], bcg=bcg),
                         r"RJ leaps from 1[34]\d to (19|20)\d ms")

    def test_pep_that_follows_the_heart_rate_is_no_drift(self):
        self.simulate("c.csv", "--ramp-start", 0, "--end-pep", 50, "--end-heart-rate", 120)
        self.assertEqual(self.json("analyze", "c.csv")["warnings"], [])

    def test_rate_that_was_typed_at_half_or_twice_the_truth_is_doubted(self):
        ecg = self.simulate("c.csv", "--duration", 25, "--heart-rate", 80)[0]["ecg"]
        for rate_hz in (RATE_HZ / 2, RATE_HZ * 2):
            with self.subTest(rate_hz):
                self.assertIn("check the sampling rate", self.warnings(rate_hz=rate_hz, ecg=ecg))


class Possible(Recording):
    def test_pep_of_a_few_milliseconds_is_warned_of(self):
        self.assertRegex(self.warnings(ecg=self.signals["ecg"],
                                       icg=np.roll(self.signals["icg"], -77)),
                         r"a PEP from R of \d(\.\d)? ms is hardly possible")

    def test_systole_that_does_not_fit_a_fast_heart_is_warned_of(self):
        self.simulate("c.csv", "--sensor", "icg", "--duration", 15, "--heart-rate", 170,
                      "--pep", 150)
        self.assertRegex(" ".join(self.json("analyze", "c.csv")["warnings"]),
                         "% of the (beat|LVET) is hardly possible")

    def test_one_impossible_period_is_named(self):
        self.simulate("c.csv", "--sensor", "icg", "--end-pep", 40, "--ramp-start", 35, "--ramp", 15)
        warnings = self.json("analyze", "c.csv", "--skew", 34, "--every", 10)["warnings"]
        self.assertRegex(" ".join(warnings), "in period '6', a PEP from R")

    def test_time_without_beats_is_told_at_the_start_in_the_middle_and_at_the_end(self):
        time_s = self.signals["time_s"]
        noise = np.random.default_rng(1).normal(0, 0.02, len(time_s))
        for from_s in (0, 8, 15):
            with self.subTest(from_s):
                ecg = np.where((time_s >= from_s) & (time_s < from_s + 10), 0, self.signals["ecg"])
                blind_s = self.warnings(ecg=ecg + noise).split("no beat was found for ")[1]
                self.assertAlmostEqual(float(blind_s.split()[0]), 11, delta=1.5)

    def test_samples_lost_in_one_channel_show_as_a_leap(self):
        slipped = np.delete(np.r_[self.signals["bcg"], np.zeros(25)], np.s_[12000:12025])
        self.assertRegex(self.warnings(ecg=self.signals["ecg"], bcg=slipped),
                         r"PEP leaps from [78]\d to 5\d ms at 12\.\d s")

    def test_pulse_of_another_heart_is_warned_of(self):
        other, _ = self.simulate("c.csv", "--sensor", "ppg", "--duration", 25, "--heart-rate", 83)
        self.assertIn("pulses could be timed",
                      self.warnings("--ppg", "ppg", ecg=self.signals["ecg"], ppg=other["ppg"]))

    def test_epochs_in_minutes_are_too_short_to_pass(self):
        self.write("e.csv", "name,from_s,to_s\nrest,0,2\ntask,2,5\n")
        self.assertIn("2 periods rest on under 5 beats",
                      self.warnings("--epochs", "e.csv", ecg=self.signals["ecg"]))

    def test_name_that_starts_as_a_comment_counts_in_quotes_and_is_warned_of_without(self):
        for rows in ('{},0,10\nb,10,20\n', 'b,10,20\n{},0,10\n'):
            for cell, names in (('"#1"', ["#1", "b"]), ("#1", ["b"]), ("%max", ["b"])):
                with self.subTest(rows, cell=cell):
                    epochs = self.write("e.csv", "name,from_s,to_s\n" + rows.format(cell))
                    found = self.json("analyze", "a.csv", "--ecg", "ecg", "--epochs", epochs)
                    self.assertEqual(sorted(each["period"] for each in found["periods"]), names)
                    self.assertEqual("is a comment" in " ".join(found["warnings"]), cell[0] != '"')

    def test_epoch_that_is_taken_for_a_summary_is_warned_of(self):
        epochs = self.write("e.csv", "name,from_s,to_s\na,0,10\ntotal,0,20\n")
        self.assertIn("'total', is a summary",
                      self.pep("analyze", "a.csv", "--ecg", "ecg", "--epochs", epochs).stderr)

    def test_classic_method_on_another_sensor_is_warned_of(self):
        signals, _ = self.simulate("c.csv", "--sensor", "scg", "--duration", 25)
        self.assertIn("made for a BCG",
                      self.warnings("--method", "classic", ecg=signals["ecg"], scg=signals["scg"]))

    def test_gap_every_second_is_warned_of(self):
        ecg = np.where(self.signals["time_s"] % 1 > 0.98, "NaN", self.signals["ecg"])
        self.assertIn("25 gaps in 25 s", self.warnings(ecg=ecg))

    def test_median_of_three_beats_is_warned_of(self):
        warnings = self.json("analyze", "a.csv", "--ecg", "ecg", "--bcg", "bcg", "--to", 2.5)
        self.assertIn("only 3 of 3 beats", warnings["warnings"][0])


class Periods(CommandTest):
    def periods(self, *words):
        found = self.json("analyze", *words)
        return found["periods"], " ".join(found["warnings"])

    def impedance(self, *options):
        signals, self.truth = self.simulate("z.csv", "--sensor", "impedance", "--fs", 250, *options)
        return dict(zip(("time_s", "ecg", "z"), signals.values()))

    def test_loose_lead_or_a_code_for_missing_moves_no_z0(self):
        for ohms, samples in ((100, 1250), (0, 2500), (-9999, 25)):
            with self.subTest(ohms):
                columns = self.impedance()
                columns["z"][5000:5000 + samples] = ohms
                (whole,), _ = self.periods(self.write_table("b.csv", **columns), "--impedance", "z")
                self.assertAlmostEqual(whole["z0_ohm"], 25, delta=0.1)

    def test_missed_beats_lower_no_heart_rate_and_many_are_warned_of(self):
        columns = self.impedance()
        for every, warned in ((15, False), (4, True)):
            ecg = columns["ecg"].copy()
            for r in np.round(250 * self.truth["t_r_s"][5::every]).astype(int):
                ecg[r - 25:r + 100] = ecg[r - 25]
            self.write_table("b.csv", time_s=columns["time_s"], ecg=ecg)
            (whole,), warnings = self.periods("b.csv", "--every", 60)
            self.assertAlmostEqual(whole["heart_rate_bpm"], 70, delta=1)
            self.assertEqual("are not normal" in warnings, warned)

    def test_ensemble_that_a_moving_wave_flattens_is_warned_of(self):
        self.impedance("--duration", 90, "--pep", 100, "--end-pep", 45, "--end-heart-rate", 110)
        words = ("z.csv", "--impedance", 3, "--every")
        self.assertIn("lower than in the period's parts", self.periods(*words, 90)[1])
        self.assertEqual(self.periods(*words, 15)[1], "")

    def test_end_of_ejection_that_leaps_between_periods_is_warned_of(self):
        signals, truth = self.simulate("a.csv", "--sensor", "scg", "--fs", 250, "--duration", 120)
        scg = signals["scg"]
        for ac in np.round(250 * truth["t_r_s"] + truth["ac_ms"] / 4).astype(int)[70:-1]:
            scg[ac - 30:ac + 30] = np.roll(scg[ac - 30:ac + 30], -13)
        self.write_table("b.csv", time_s=signals["time_s"], ecg=signals["ecg"], scg=scg)
        self.assertIn("two different waves", self.periods("b.csv", "--every", 60)[1])
        self.assertEqual(self.periods("a.csv", "--every", 60)[1], "")

    def test_column_of_people_in_the_epochs_is_warned_of_and_one_of_notes_is_not(self):
        self.impedance()
        for column, warned in (("person", True), ("offset_s", True), ("notes", False)):
            epochs = self.write("e.csv", f"name,from_s,to_s,{column}\na,0,30,1\n")
            _, warnings = self.periods("z.csv", "--impedance", 3, "--epochs", epochs)
            self.assertEqual("is not used" in warnings, warned)

    def test_second_recording_among_the_files_is_not_passed_over_in_silence(self):
        for name in ("a.csv", "b.csv"):
            self.simulate(name, "--duration", 15)
        self.assertIn("only a.csv is analysed",
                      self.periods("a.csv", "b.csv", "--ecg", 2, "--bcg", 3)[1])

    def test_classic_rule_that_stops_at_an_earlier_ripple_is_warned_of(self):
        for pep_ms, warned in ((80, False), (135, True)):
            self.simulate("a.csv", "--duration", 30, "--pep", pep_ms, "--heart-rate", 50)
            (whole,), warnings = self.periods("a.csv", "--method", "classic")
            self.assertEqual(abs(whole["pep_r_ms"] - pep_ms) > 20, warned)
            self.assertEqual("median beat's deepest" in warnings, warned)

    def test_velocity_from_short_and_noisy_delays_is_warned_of_with_the_true_one(self):
        self.simulate("a.csv", "--sensor", "ppg,far_ppg", "--fs", 250, "--duration", 300,
                      "--far-delay", 20, "--noise", 0.1)
        said = self.pep("pwv", "a.csv", "--near", 3, "--far", 4, "--distance", 0.3).stderr
        self.assertAlmostEqual(float(said.split("too, gives ")[1].split()[0]), 15, delta=1.5)


class Figures(Recording):
    def test_bound_of_b_is_of_the_size_of_its_error_bar_on_a_straight_foot_too(self):
        since_ms = 1000 * np.subtract.outer(self.signals["time_s"], self.truth["t_r_s"])
        icg = np.interp(since_ms, (30, 50, 110, 170, 300, 380, 450),
                        (0, 0.15, 0.3, 1.3, 0, -0.4, 0)).sum(axis=1)
        icg += np.random.default_rng(1).normal(0, 0.05, len(icg))
        self.write_table("b.csv", ecg=self.signals["ecg"], icg=icg)
        result = self.json("analyze", "b.csv", "--fs", RATE_HZ)
        self.assertLess(result["bound_ms"]["max"], 10 * result["u95_ms"]["median"])

    def test_coarse_wave_with_bridged_dropouts_is_not_clipped(self):
        kept = np.arange(0, len(self.signals["ecg"]), 4)
        kept = kept[np.random.default_rng(1).random(len(kept)) > 0.002]
        quiet, _ = self.simulate("c.csv", "--duration", 25, "--noise", 0.03)
        steps = np.maximum(np.round(8 * quiet["bcg"]), -6)
        self.write_table("b.csv", time_s=quiet["time_s"][kept], ecg=quiet["ecg"][kept],
                         bcg=steps[kept])
        result = self.json("analyze", "b.csv")
        self.assertGreater(result["bridged"], 5)
        self.assertLessEqual(result["statuses"]["clipped"], 2)

    def test_short_rest_joins_the_last_period(self):
        for every_s, edges_s in ((12, [12, 25]), (10, [10, 20, 25])):
            periods = self.json("analyze", "a.csv", "--ecg", "ecg", "--every", every_s)["periods"]
            np.testing.assert_allclose([each["to_s"] for each in periods], edges_s)

    def test_beats_table_holds_its_origin(self):
        for origin in "rq":
            self.pep("analyze", "a.csv", "--ecg", "ecg", "--bcg", "bcg", "--origin", origin,
                     "-o", "beats.csv")
            self.assertEqual(set(read_table(self.folder / "beats.csv")["origin"]), {origin})
