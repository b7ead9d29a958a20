"""pep compare, against the published study and SciPy."""
import numpy as np
from numpy.testing import assert_allclose
from scipy import stats

from support import NO_RESULT, PUBLISHED, WRONG_CALL, CommandTest

STUDY = ("compare", PUBLISHED / "paired_pep.csv", "--a", "wearable_ms")
COLUMNS = ("--a", "a", "--b", "b")


class Compare(CommandTest):
    def test_published_pairs_give_the_published_agreement(self):
        for column, figures, overlapping in (
                ("doppler_detected_ms", (7.465, 6.260, -4.804, 19.735), 25),
                ("doppler_labelled_ms", (7.612, 6.122, -4.388, 19.611), 24)):
            words = (*STUDY, "--b", column, "--a-error", 8, "--b-error", 9)
            result = self.json(*words)
            assert_allclose([result[key] for key in ("bias", "sd", "lower", "upper")], figures,
                            atol=0.0006)
            self.assertEqual(result["error_bars"]["overlapping"], overlapping)
            text = self.pep(*words).stdout
            for part in (*(f"{figure:.3f}" for figure in figures), f"{overlapping} of 26"):
                self.assertIn(part, text)

    def test_intervals_and_proportional_bias_are_scipys(self):
        random = np.random.default_rng(1)
        b = random.normal(80, 15, 40)
        a = 1.1 * b + random.normal(0, 4, 40)
        result = self.json("compare", self.write_table("pairs.csv", a=a, b=b), *COLUMNS)
        line = stats.linregress((a + b) / 2, a - b)
        assert_allclose(result["bias_ci95"],
                        stats.t.interval(0.95, 39, np.mean(a - b), stats.sem(a - b)), rtol=1e-6)
        assert_allclose([result["slope"], result["intercept"], result["slope_p"]],
                        [line.slope, line.intercept, line.pvalue], rtol=1e-6)

    def test_repeated_measures_join_the_variance_within_and_between_people(self):
        random = np.random.default_rng(2)
        people = np.tile(np.arange(5), 8)  # their rows are interleaved
        difference = random.normal(0, 6, 5)[people] + random.normal(0, 2, 40)
        self.write_table("pairs.csv", who=[f"P{each}" for each in people], a=80 + difference,
                         b=np.full(40, 80))
        result = self.json("compare", "pairs.csv", *COLUMNS, "--subject", "who")
        by_person = difference.reshape(8, 5)
        means = by_person.mean(axis=0)
        within = by_person.var(axis=0, ddof=1).mean()
        self.assertEqual(result["subjects"], 5)
        assert_allclose(result["sd"] ** 2, means.var(ddof=1) + (1 - 1 / 8) * within, rtol=1e-6)
        assert_allclose(result["bias_ci95"],
                        stats.t.interval(0.95, 4, means.mean(), stats.sem(means)), rtol=1e-6)

    def test_error_bars_may_come_from_columns(self):
        self.write("pairs.csv", "a,b,u,v\n10,14,1,1\n10,14,2,3\n10,11,5,5\n")
        bars = self.json("compare", "pairs.csv", *COLUMNS, "--a-error", "u", "--b-error", "v")
        self.assertEqual(bars["error_bars"]["overlapping"], 2)
        self.assertEqual(bars["error_bars"]["mean_length"], (1 + 9) / 2)

    def test_incomplete_pairs_and_totals_are_left_out_and_reported(self):
        self.write("pairs.csv", "who,a,b\nA,3,1\nB,,2\nC,6,2\nD,5,NA\nTotal,14,5\n")
        result = self.json("compare", "pairs.csv", *COLUMNS)
        self.assertEqual([result[key] for key in ("pairs", "incomplete", "bias")], [2, 2, 3])
        self.assertIsNone(result["slope_p"])
        self.assertIn("'Total', is a summary", result["warnings"][0])

    def test_names_stay_text_in_json(self):
        self.write("pairs.csv", '"say ""a"" \\ µ",b\n1,2\n3,5\n')
        name = 'say "a" \\ µ'
        self.assertEqual(self.json("compare", "pairs.csv", "--a", name, "--b", "b")["a"], name)

    def test_bad_input_is_refused(self):
        for text, options, status, message in (
                ("a,b\n1,2\n", (), NO_RESULT, "fewer than two pairs"),
                ("a,b\n1,2\n3,?\n5,6\n7,8\n", (), NO_RESULT, "line 3, column 2 (b)"),
                ("a,c\n1,2\n3,4\n", (), WRONG_CALL, "The columns are: 1 a, 2 c"),
                ("who,a,b\nA,1,2\n,3,4\nB,5,7\n", ("--subject", "who"), NO_RESULT, "line 3"),
                ("a,b\n1,2\n3,4\n", ("--a-error", 8), WRONG_CALL, "--b-error"),
                ("a,b\n1,2\n3,4\n", ("--a-error", -8, "--b-error", 9), WRONG_CALL, "negative")):
            with self.subTest(message):
                self.write("pairs.csv", text)
                self.refuses(status, ("compare", "pairs.csv", *COLUMNS, *options), message)
