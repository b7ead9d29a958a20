"""Whether the doubt of an ensemble finds the real recordings that need a look."""
import numpy as np

from public_data import PUBLIC_DATA, needs
from support import CommandTest, nearest, read_table

REBEAT, LAB = PUBLIC_DATA / "icg", PUBLIC_DATA / "lab"
FAR_MS = 10


@needs(REBEAT)
class Cardiologist(CommandTest):
    def doubt_and_error_ms(self, path):
        """R is not marked, so the cardiologist's B is the median of the marks after our R."""
        period, = self.json("analyze", path, "--fs", 250, "--ecg", "ecg", "--icg", "dzdt",
                            "-o", "beats.csv")["periods"]
        r_s = read_table(self.folder / "beats.csv")["t_r_s"]
        b_s = read_table(path.with_suffix(".labels.csv"))["t_b_s"]
        return period["doubt"], period["b_ms"] - 1000 * np.median(b_s - r_s[nearest(r_s, b_s)])

    def test_the_most_doubtful_third_holds_two_thirds_of_those_whose_b_is_far_off(self):
        ranked = sorted(((*self.doubt_and_error_ms(path), path.stem)
                         for path in REBEAT.glob("s??_??.csv")), reverse=True)
        self.assertEqual(len(ranked), 21)
        for doubt, error_ms, name in ranked:
            print(f"{name}: doubt {doubt:.2f}, B is late by {error_ms:.1f} ms")
        is_far = np.array([abs(error_ms) > FAR_MS for _, error_ms, _ in ranked])
        found = is_far[:len(ranked) // 3].sum()
        print(f"the most doubtful third holds {found} of {is_far.sum()}")
        self.assertGreaterEqual(3 * found, 2 * is_far.sum())


@needs(LAB)
class RawImpedance(CommandTest):
    def test_each_period_has_a_pep_and_b_makes_no_jump_of_its_own_unless_it_is_in_doubt(self):
        periods = self.json("analyze", LAB / "267Task1_RAW.acq", "--ecg", 2, "--impedance", 1,
                            "--every", 30)["periods"]
        self.assertEqual(len(periods), 6)
        for period in periods:
            self.assertTrue(80 < period["pep_q_ms"] < 150, period)
        for before, period in zip(periods, periods[1:]):
            b_ms, c_ms = (period[key] - before[key] for key in ("b_ms", "c_ms"))
            print(f"{period['period']}: B moves by {b_ms:.1f} ms, and C by {c_ms:.1f}")
            self.assertTrue(abs(b_ms - c_ms) <= FAR_MS or period["in_doubt"], period)
