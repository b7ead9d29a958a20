"""B in impedance cardiograms whose rise pauses at a planted time."""
import numpy as np

from support import CommandTest

RATE_HZ = 500
MIDDLE_MS = 100  # of the pause, after R
NEAR_MS = 3


def beat(since_ms, pause_slope, first_slope):
    """Slopes are fractions of the steepest. With a first one of 1, the pause is symmetric."""
    after_r_ms = np.arange(-100, 500)
    slope = np.interp(after_r_ms - MIDDLE_MS, (-60, -30, -8, 8, 30, 55, 100, 150, 200),
                      (0, first_slope, pause_slope, pause_slope, 1, 1, -1, -1, 0))
    wave = slope.cumsum() * np.interp(after_r_ms, (300, 499), (1, 0))
    return np.interp(since_ms, after_r_ms, wave / wave.max())


class Shelf(CommandTest):
    def setUp(self):
        super().setUp()
        self.signals, self.truth = self.simulate("a.csv", "--fs", RATE_HZ, "--duration", 20)

    def b_ms(self, pause_slope, first_slope=1.0):
        since_ms = 1000 * np.subtract.outer(self.signals["time_s"], self.truth["t_r_s"])
        icg = beat(since_ms, pause_slope, first_slope).sum(axis=1)
        icg += np.random.default_rng(1).normal(0, 0.002, len(icg))
        self.write_table("b.csv", ecg=self.signals["ecg"], icg=icg)
        return np.nanmedian(self.table("analyze", "b.csv", "--fs", RATE_HZ)["b_ms"])

    def test_b_is_the_middle_of_a_notch_and_of_a_flat_shelf_alike(self):
        for slope in 0.15, 0.1, 0.05, 0:
            with self.subTest(slope):
                self.assertAlmostEqual(self.b_ms(slope), MIDDLE_MS, delta=NEAR_MS)

    def assert_reaches_the_end_by_degrees(self, times_ms):
        self.assertGreater(times_ms[-1], MIDDLE_MS + NEAR_MS)
        self.assertLess(np.abs(np.diff(times_ms)).max(), NEAR_MS)

    def test_b_moves_by_degrees_as_the_shelf_sinks_into_a_dip(self):
        self.assert_reaches_the_end_by_degrees([self.b_ms(-0.025 * step) for step in range(9)])

    def test_b_moves_by_degrees_as_the_first_rise_fades(self):
        self.assert_reaches_the_end_by_degrees([self.b_ms(0, 0.1 * step)
                                                for step in range(8, -1, -1)])
