"""What the Python package's tests share. run.sh installs the package and runs them."""
import json
import os
import re
import unittest
import warnings

import libpep
import pandas as pd
from support import CommandTest

IS_BARE = os.environ.get("LIBPEP_WITHOUT") == "all"
needs_libraries = unittest.skipIf(IS_BARE, "this build has no optional library")
SPECTRAL = "rsa|u?v?lf_|hf_|total_ms2"  # the measures that need KISS FFT
NOT_IN_BARE = f"{SPECTRAL}|warnings"  # the columns that its absence changes


class PackageTest(CommandTest):
    """Runs in the command's folder, and takes any warning that is not expected for an error."""

    def setUp(self):
        super().setUp()
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(self.folder)
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("error", libpep.PepWarning)
        if IS_BARE:
            warnings.filterwarnings("ignore", ".*without KISS FFT", libpep.PepWarning)

    def recording(self, *options, name="rest.csv", sensor="icg"):
        """The columns of a simulated minute at 500 Hz."""
        self.pep("simulate", "-o", name, "--sensor", sensor, "--fs", 500, "--duration", 60,
                 *options)
        return pd.read_csv(name, comment="#")

    def assert_table(self, frame, path):
        """The same columns and the very same numbers as the command wrote."""
        expected = pd.read_csv(path, float_precision="round_trip", dtype={"period": str})
        if IS_BARE and "measure" in expected:
            expected = expected[~expected["measure"].str.match(SPECTRAL)].reset_index(drop=True)
        self.assertGreater(len(expected), 0)
        self.assertEqual(list(frame), list(expected))
        for name in expected:
            if IS_BARE and re.match(NOT_IN_BARE, name):
                continue
            is_words = not pd.api.types.is_numeric_dtype(frame[name])
            pd.testing.assert_series_equal(
                frame[name], expected[name].fillna("") if is_words else expected[name],
                check_exact=True, check_dtype=False)

    def assert_beats(self, frame, *words):
        self.pep("analyze", *words, "-o", "expected.csv")
        self.assertGreater(frame["pep_ms"].count(), 10)
        self.assert_table(frame, "expected.csv")

    def assert_json(self, record, expected):
        """cJSON prints 15 digits where they nearly give the number back."""
        def rounded(value):
            return json.loads(json.dumps(value), parse_float=lambda text: f"{float(text):.12g}")

        self.assertEqual(rounded(record), rounded(expected))

    def assert_refused(self, message, function, *arguments, **options):
        with self.assertRaisesRegex(libpep.SettingsError, message):
            function(*arguments, **options)
