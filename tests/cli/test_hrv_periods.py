"""pep hrv by periods, against NumPy, SciPy, planted truth and pep analyze."""
import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from hrv_reference import by_scipy
from support import WRONG_CALL, CommandTest, parse_table

SHARED = ("from_s", "to_s", "beats", "sdnn_ms", "rmssd_ms", "rsa_ln_ms2")


class HrvPeriods(CommandTest):
    def periods(self, *words):
        return parse_table(self.pep(*words, "--periods", "-").stdout)

    def listed(self, intervals):
        return self.write("rr.txt", "".join(f"{each}\n" for each in intervals))

    def test_each_period_has_the_indices_of_its_own_intervals(self):
        rr = np.random.default_rng(1).normal(800, np.repeat([25, 8], 600)).round(3)
        t = rr.cumsum() / 1000
        epochs = self.write("e.csv", "name,from_s,to_s\nrest,10,450\ntask,500,940\n")
        result = self.json("hrv", self.listed(rr), "--epochs", epochs)
        self.assertEqual([each["period"] for each in result["periods"]], ["rest", "task"])
        for period in result["periods"]:
            own = np.flatnonzero((t >= period["from_s"]) & (t < period["to_s"]))[1:]
            assert_allclose([period[key] for key in ("intervals", "sdnn_ms", "rmssd_ms")],
                            [len(own), rr[own].std(ddof=1), np.mean(np.diff(rr[own]) ** 2) ** 0.5])
            assert_allclose(period["rsa_ln_ms2"], by_scipy(t[own], rr[own])["rsa_ln_ms2"],
                            atol=0.02)
        whole = self.json("hrv", "rr.txt")
        self.assertEqual([each["period"] for each in whole.pop("periods")], ["all"])
        self.assertEqual(whole, {key: result[key] for key in whole})

    def test_recording_and_its_table_give_the_planted_rsa_and_the_figures_of_analyze(self):
        self.pep(*"""simulate -o r.csv --fs 250 --duration 210 --sensor impedance --rr-jitter 0
                     --rr-breathing 40 --ectopic 0.01 --trigger 5,75,140""".split())
        analyze = ("analyze", "r.csv", "--ecg", "ecg", "--impedance", "impedance")
        self.write("e.csv", "name,from_s,to_s\nlate,100,200\nearly,20,120\n")
        for option in (("--events", "trigger"), ("--epochs", "e.csv"), ("--every", 70)):
            own = self.periods("hrv", "r.csv", *option)
            theirs = self.periods(*analyze, "-o", "b.csv", *option)
            for key in SHARED:
                assert_allclose(own[key], theirs[key], atol=0.006, err_msg=key)
            assert_allclose(own["rsa_ln_ms2"], np.log(40 ** 2 / 2), atol=0.15)
        of_table = self.periods("hrv", "b.csv", "--every", 70)
        for key in set(SHARED) - {"to_s"}:
            assert_allclose(of_table[key], own[key], atol=0.03, err_msg=key)
        self.refuses(WRONG_CALL, ("hrv", "b.csv", "--events", "trigger"), "events")

    def test_even_periods_of_a_table_start_with_that_of_its_first_beat(self):
        table = self.write_table("b.csv", t_r_s=1e9 + 50 + 0.8 * np.arange(180))
        periods = self.periods("hrv", table, "--every", 100)
        assert_array_equal(periods["from_s"], [1e9, 1e9 + 100])
        self.assertEqual(periods["beats"].sum(), 180)

    def test_empty_and_irregular_periods_are_named_and_names_stay_text(self):
        rr = np.tile([790, 810], 200)
        rr[100:130:3], rr[101:130:3] = 500, 1100
        self.write("e.csv", 'name,from_s,to_s\n"<b>a, b",70,120\nnone,400,500\n')
        done = self.pep("hrv", self.listed(rr), "--epochs", "e.csv", "--report", "r.html")
        self.assertRegex(done.stderr, "too few .* 1 period, first in 'none'")
        self.assertRegex(done.stderr, "left out in 1 period, first in '<b>a, b'")
        self.assertRegex(done.stdout, r"400.0 +500.0 +0 +0( +-){4}  none")
        self.assertIn("&#60;b&#62;a, b</td>", (self.folder / "r.html").read_text("utf-8"))
        periods = self.periods("hrv", "rr.txt", "--epochs", "e.csv", "--no-screen")
        self.assertEqual(list(periods["period"]), ["<b>a, b", "none"])
        assert_array_equal(periods["intervals_left_out"], 0)
        self.assertTrue(np.isnan(periods["mean_nn_ms"][1]))
