"""--from, --to, --every and --epochs, against pandas on the beats table."""
import numpy as np
import pandas as pd

from support import NO_RESULT, WRONG_CALL, CommandTest

ANALYZE = ("analyze", "rest.csv")
ROUNDING = 0.02  # both tables have two decimals


class Periods(CommandTest):
    def setUp(self):
        super().setUp()
        self.signals, _ = self.simulate("rest.csv", "--duration", 45, "--fs", 500,
                                        "--sensor", "bcg", "--noise", 0.1)
        self.pep(*ANALYZE, "-o", "beats.csv")
        self.beats = pd.read_csv(self.folder / "beats.csv")

    def periods(self, *words):
        self.warnings = self.pep(*ANALYZE, *words, "--periods", "periods.csv").stderr
        return pd.read_csv(self.folder / "periods.csv", dtype={"period": str})

    def between(self, from_s, to_s):
        return self.beats[self.beats.t_r_s.between(from_s, to_s, inclusive="left")]

    def assert_periods(self, table, expected):
        self.assertEqual(table[["period", "from_s", "to_s"]].values.tolist(), expected)
        for row in table.itertuples():
            beats = self.between(row.from_s, row.to_s)
            pep = beats.pep_ms
            self.assertEqual((row.beats, row.timed), (len(beats), pep.count()))
            np.testing.assert_allclose(
                [row.heart_rate_bpm, row.pep_median_ms, row.pep_mean_ms, row.pep_sd_ms,
                 row.u95_median_ms],
                [60000 / beats.rr_ms.mean(), pep.median(), pep.mean(), pep.std(),
                 beats.u95_ms.median()], atol=ROUNDING)
            if pep.count() > 1:
                self.assertTrue(row.pep_mean_low_ms < row.pep_mean_ms < row.pep_mean_high_ms)

    def assert_range(self, from_s, to_s):
        self.pep(*ANALYZE, "--from", from_s, "--to", to_s, "-o", "part.csv")
        pd.testing.assert_frame_equal(pd.read_csv(self.folder / "part.csv"),
                                      self.between(from_s, to_s).reset_index(drop=True),
                                      check_dtype=False, check_exact=True)

    def test_range_keeps_the_beats_of_the_whole_run(self):
        self.assert_range(10, 33.5)
        self.assert_range(30, 99)

    def test_range_that_ends_early_keeps_them_too(self):
        self.assert_range(0, 3)

    def test_without_periods_there_is_one_for_all(self):
        self.assert_periods(self.periods(), [["all", 0, 45]])

    def test_every_tiles_the_range_and_the_last_may_be_short(self):
        self.assert_periods(self.periods("--every", 20),
                            [["1", 0, 20], ["2", 20, 40], ["3", 40, 45]])
        self.assert_periods(self.periods("--every", 12, "--from", 6, "--to", 30),
                            [["1", 6, 18], ["2", 18, 30]])

    def test_rounding_adds_no_empty_period(self):
        self.assertEqual(len(self.periods("--every", 0.7, "--to", 2.1)), 3)

    def test_epochs_may_overlap_come_in_any_order_and_be_empty(self):
        self.write("epochs.csv", "name,from_s,to_s\ntask,20,44.5\n7,0,25\nlate,50,60\n")
        self.assert_periods(self.periods("--epochs", "epochs.csv"),
                            [["task", 20, 44.5], ["7", 0, 25], ["late", 50, 60]])
        self.assertRegex(self.warnings, "^[^\n]*epoch 'late' reaches outside[^\n]*\n$")

    def test_epochs_are_read_as_people_write_them(self):
        for text in ("rest,0,10.5\ntask,10.5,40\n",
                     "\ufeffStart (s);End [sec];Phase\r\n0;10,5;rest\r\n10,5;40;task",
                     "name\tstart\tend\n\ts\ts\nrest\t0\t10.5\ntask\t10.5\t40\n"):
            with self.subTest(text):
                self.assert_periods(self.periods("--epochs", self.write("epochs.csv", text)),
                                    [["rest", 0, 10.5], ["task", 10.5, 40]])

    def test_summary_and_json_hold_the_same_periods(self):
        table = self.periods("--every", 20)
        rows = pd.DataFrame(self.json(*ANALYZE, "--every", 20)["periods"])
        np.testing.assert_allclose(rows.pep_mean_ms, table.pep_mean_ms, atol=ROUNDING)
        printed = self.pep(*ANALYZE, "--every", 20).stdout.splitlines()
        lines = [line for line in printed if line.split()[:1] in (["0.0"], ["20.0"], ["40.0"])][:3]
        np.testing.assert_allclose([float(line.split()[5]) for line in lines], table.pep_median_ms,
                                   atol=0.06)

    def test_formula_as_a_name_stays_text(self):
        self.write("epochs.csv", "name,from_s,to_s\n=1+1,0,9\n")
        self.assertEqual(self.periods("--epochs", "epochs.csv").period[0], "'=1+1")

    def test_bad_epochs_are_refused_with_the_cause(self):
        for text, message in (("name,from_s,to_s\na,0,5\nb,9,9\n", "line 3"),
                              ("name,from_s,to_s\na,-1,5\n", "line 2"),
                              ("name,from_s,to_s\na,0,5\nb,5,\nc,6,7\n", "line 3"),
                              ("name,start (min),end (min)\na,0,5\n", "must be in seconds"),
                              ("name,start (samples),end (samples)\na,0,5\n", "must be in seconds"),
                              ("name,start,end\n,min,min\na,0,5\n", "must be in seconds"),
                              ("name,from_s,to_s\n", "epochs.csv")):
            with self.subTest(text):
                self.refuses(NO_RESULT, (*ANALYZE, "--epochs", self.write("epochs.csv", text)),
                             message)

    def test_impossible_range_or_period_is_refused(self):
        self.refuses(NO_RESULT, (*ANALYZE, "--from", 50), "ends at 45.0 s")
        for words, message in ((("--from", 9, "--to", 9), "before --to"),
                               (("--from", -1), "0 or more"), (("--every", 1e-9), "limit"),
                               (("--every", 5, "--epochs", "rest.csv"), "not both")):
            self.refuses(WRONG_CALL, (*ANALYZE, *words), message)
