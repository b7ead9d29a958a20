"""pep pressure, against the published calibration and planted curves."""
import json

import numpy as np

from support import NO_RESULT, WRONG_CALL, CommandTest

HEADER = "rj_ms,systolic_mmhg,diastolic_mmhg\n"


class Pressure(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("cuff.csv", HEADER + "84,106,71\n32,133,76\n")
        self.write_table("beats.csv", t_r_s=range(4), j_ms=[84, 32, 100, ""])

    def test_saved_published_calibration_is_applied_and_its_range_is_marked(self):
        fit = self.json("pressure", "--cuff", "cuff.csv", "--save", "person.json")
        self.assertEqual([(round(fit[kind]["a_mmhg_ms"]), round(fit[kind]["b_mmhg"], 1))
                          for kind in ("systolic", "diastolic")], [(1396, 89.4), (258, 67.9)])
        table = self.table("pressure", "beats.csv", "--calibration", "person.json")
        self.assertEqual(list(table["status"]), ["ok", "ok", "outside_range", "no_rj"])
        np.testing.assert_allclose(table["systolic_mmhg"], [106, 133, 103.3, np.nan])
        np.testing.assert_allclose(table["diastolic_mmhg"], [71, 76, 70.5, np.nan])

    def test_reading_takes_its_rj_from_the_beats_around_its_time(self):
        rj = np.repeat([200.0, 160, 125], 60)
        rj[30] = 400
        self.write_table("beats.csv", t_r_s=range(180), rj_ms=rj)
        self.write_table("timed.csv", t_s=[30, 90, 150], systolic=[120, 131, 138],
                         diastolic=[70, 74, 75])
        fit = self.json("pressure", "beats.csv", "--cuff", "timed.csv")["systolic"]
        np.testing.assert_allclose([fit["a_mmhg_ms"], fit["b_mmhg"]],
                                   np.polyfit(1 / rj[::60], [120, 131, 138], 1))
        self.refuses(NO_RESULT, "pressure beats.csv --cuff timed.csv --window 1".split(),
                     "timed.csv: line 2", "--window")
        self.refuses(NO_RESULT, "pressure --cuff timed.csv".split(), "needs a beats table")

    def test_impossible_pressure_is_not_given(self):
        self.write("steep.csv", HEADER + "110,110,70\n100,160,90\n")
        table = self.table("pressure", "beats.csv", "--cuff", "steep.csv")
        self.assertEqual(table["status"][1], "implausible")
        self.assertTrue(np.isnan(table["systolic_mmhg"][1]))

    def test_every_output_says_that_it_is_a_research_estimate(self):
        for words in ([], ["--json"], ["-o", "-"], ["--save", "-"], ["--report", "-"]):
            done = self.pep("pressure", "beats.csv", "--cuff", "cuff.csv", *words)
            self.assertIn("research estimate", done.stdout.lower())

    def test_degenerate_readings_are_refused(self):
        for rows, message in (("84,106,71\n", "two or more"),
                              ("84,106,71\n85,133,76\n", "no slope"),
                              ("84,106,71\n32,106,71\n", "does not rise"),
                              ("84,133,76\n32,106,71\n", "does not rise"),
                              ("84,106,71\n32,76,133\n", "line 3: the systolic"),
                              ("0.084,106,71\n0.032,133,76\n", "10 to 1000 ms"),
                              ("84,14.1,9.5\n32,17.7,10.1\n", "20 to 300 mmHg"),
                              ("84,106,\n32,133,76\n", "diastolic_mmhg is empty")):
            with self.subTest(rows):
                self.refuses(NO_RESULT, ["pressure", "--cuff", self.write("x.csv", HEADER + rows)],
                             "x.csv", message)

    def test_later_or_damaged_calibration_is_refused(self):
        saved = json.loads(self.pep("pressure", "--cuff", "cuff.csv", "--save", "-").stdout)
        for text, message in ((json.dumps({**saved, "format_version": 2}), "newer pep"),
                              (json.dumps({**saved, "systolic": {}}), "systolic has no number"),
                              (json.dumps({**saved, "min_rj_ms": 90}), "no fit gives"),
                              (json.dumps(saved)[:-9], "not JSON"), ("[]", "not a calibration")):
            with self.subTest(message):
                self.refuses(NO_RESULT, ["pressure", "beats.csv", "--calibration",
                                         self.write("x.json", text)], "x.json", message)

    def test_wrong_call_is_named(self):
        self.refuses(WRONG_CALL, ["pressure", "beats.csv"], "--cuff or --calibration")
        self.refuses(WRONG_CALL, "pressure --cuff cuff.csv -o x.csv".split(), "needs a beats table")
        self.refuses(WRONG_CALL, "pressure --cuff cuff.csv --save cuff.csv".split(), "is an input")

    def test_headings_are_those_that_people_write(self):
        expected = self.json("pressure", "--cuff", "cuff.csv")
        for header in ("RJ (ms),Systolic (mmHg),Diastolic (mmHg)", "rj,SYS,DIA",
                       "rj,sbp,DBP [mm Hg]", "rj,Systolic blood pressure,BP_diastolic",
                       "rj,SYS(mmHg),DIA(mmHg)"):
            with self.subTest(header):
                self.write("x.csv", header + "\n84,106,71\n32,133,76\n")
                self.assertEqual(self.json("pressure", "--cuff", "x.csv"), expected)
        for header, message in (("rj,Systolic (kPa),dia,x", "must be in mmHg"),
                                ("rj,sys left,dia,sys right", "has both")):
            self.write("x.csv", header + "\n84,106,71,100\n32,133,76,130\n")
            self.refuses(NO_RESULT, ["pressure", "--cuff", "x.csv"], message)

    def test_doubtful_calibration_gets_a_warning(self):
        for rows, words in (("84,106,71\n32,290,176\n", "systolic pressure of 290"),
                            ("84,106,71\n32,133,126\n", "pulse pressure of 7"),
                            ("84,106,71\n60,180,72\n50,110,74\n32,153,76\n", "about the curve"),
                            ("90,106,71\n80,113,76\n", "most beats")):
            with self.subTest(words):
                self.write("x.csv", HEADER + rows)
                self.assertIn(words,
                              self.json("pressure", "beats.csv", "--cuff", "x.csv")["warnings"][0])
