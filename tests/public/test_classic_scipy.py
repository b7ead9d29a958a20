"""The classic method against its transcription into SciPy, on patients' recordings."""
import numpy as np

from classic_reference import Comparison
from public_data import PUBLIC_DATA, needs

FOLDER = PUBLIC_DATA / "bcg"


def read(path):
    """Rows are taken as evenly spaced: all that counts is that both sides get the same."""
    ecg, bcg = np.loadtxt(path, np.float32, delimiter=",", skiprows=1, usecols=(2, 4)).T.copy()
    return ecg, bcg, 256.0


@needs(FOLDER)
class Patients(Comparison):
    def test_r_s_and_i_are_the_same(self):
        self.check(read(path) for path in sorted(FOLDER.glob("??-??.csv")))
