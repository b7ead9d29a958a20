"""pep fir, against the reference taps and SciPy."""
import itertools
import re

import numpy as np
from numpy.testing import assert_allclose
from scipy import signal

from support import PUBLISHED, WRONG_CALL, CommandTest, read_table

LOW_PASS = ("fir", "--fs", 1000, "--cutoff", 40, "--taps", 101)
WINDOWS = {"rectangular": "boxcar", "hann": "hann", "hamming": "hamming", "blackman": "blackman",
           "kaiser": ("kaiser", 8.6)}


class Fir(CommandTest):
    def test_taps_are_the_reference_tables(self):
        for taps, cutoff in ((31, 50), (51, 30)):
            expected = read_table(PUBLISHED / f"fir_hamming_{taps}taps_{cutoff}hz_at_1800hz.csv")
            table = self.table("fir", "--fs", 1800, "--cutoff", cutoff, "--taps", taps)
            assert_allclose(table["tap"], expected["tap"], rtol=0, atol=1e-8)

    def test_every_type_and_window_is_scipys(self):
        kinds = ("lowpass", "highpass", "bandpass", "bandstop")
        for kind, window in itertools.product(kinds, WINDOWS):
            band = kind.startswith("band")
            table = self.table("fir", "--fs", 499.31, "--cutoff", 7, "--taps", 75, "--type", kind,
                               "--window", window, *(("--upper", 40) if band else ()))
            expected = signal.firwin(75, (7, 40) if band else 7, window=WINDOWS[window],
                                     pass_zero=kind, fs=499.31)
            assert_allclose(table["tap"], expected, atol=1e-12, err_msg=f"{kind}, {window}")

    def test_c_array_holds_the_taps(self):
        text = self.pep(*LOW_PASS, "--format", "c", "--name", "smooth").stdout
        body = re.search(r"static const float smooth\[101\] = \{(.*)f,\n\};\n$", text, re.S)[1]
        assert_allclose([float(tap) for tap in body.split("f,")], signal.firwin(101, 40, fs=1000),
                        atol=1e-8)

    def test_response_is_scipys(self):
        table = self.table(*LOW_PASS, "--format", "response")
        _, expected = signal.freqz(signal.firwin(101, 40, fs=1000), worN=table["frequency_hz"],
                                   fs=1000)
        assert_allclose(table["frequency_hz"][[0, -1]], [0, 500])
        assert_allclose(table["gain"] * np.exp(1j * table["phase_rad"]), expected, atol=2e-6)
        assert_allclose(table["gain_db"], 20 * np.log10(table["gain"]), atol=0.001)

    def test_impossible_filter_is_a_wrong_call(self):
        for options, message in ((("--cutoff", 500), "half"), (("--type", "bandpass"), "--upper"),
                                 (("--type", "highpass", "--taps", 100), "odd"),
                                 (("--taps", 0), "tap"), (("--beta", 5), "kaiser"),
                                 (("--format", "c", "--name", "a b"), "identifier")):
            with self.subTest(options):
                self.refuses(WRONG_CALL, (*LOW_PASS, *options), message)

    def test_single_tap_never_comes_without_a_word(self):
        self.refuses(WRONG_CALL, ("fir", "--fs", 2400000, "--cutoff", 100000), "--taps")
        for options in ("--fs 2 --cutoff 0.1", "--fs 1000 --cutoff 40 --taps 1"):
            self.assertIn("more --taps", self.pep("fir", *options.split()).stderr)

    def test_filter_too_short_for_its_band_gets_a_warning(self):
        for options in ("--cutoff 1", "--cutoff 0.5 --type highpass",
                        "--cutoff 49 --upper 51 --type bandstop",
                        "--cutoff 0.5 --upper 40 --type bandpass"):
            with self.subTest(options):
                words = ("fir", "--fs", 500, *options.split())
                self.assertIn("too few", self.pep(*words).stderr)
                self.assertEqual(self.pep(*words, "--taps", 3301).stderr, "")
