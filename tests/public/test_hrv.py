"""pep hrv on cardiologists' marks of MIT-BIH records, against NumPy and SciPy."""
import numpy as np

from hrv_reference import HrvTest
from public_data import PUBLIC_DATA, needs
from support import read_table

FOLDER = PUBLIC_DATA / "mitdb"


@needs(FOLDER)
class RealHearts(HrvTest):
    def test_indices_are_those_of_numpy_and_scipy(self):
        for record in ("101", "112", "115", "122", "230"):
            path = FOLDER / f"{record}.labels.csv"
            t = read_table(path)["t_r_s"]
            with self.subTest(record):
                self.assert_agrees(self.json("hrv", path, "--no-screen"), t[1:],
                                   1000 * np.diff(t))
