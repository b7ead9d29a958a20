"""AcqKnowledge, MATLAB and EDF files that are cut off, or that claim more than they hold."""
import json
import struct
import subprocess

import numpy as np

import lab_writers as lab
from lab_writers import AcqChannel, EdfSignal
from support import HANG_S, NO_RESULT, PEP, CommandTest

# Each sample is its own number, so the greatest tells how many were read.
COUNTING = np.arange(600, dtype=np.int16)
CHANNELS = AcqChannel("a", COUNTING, gain=1, zero=0), AcqChannel("b", COUNTING[:300] * 1.0, "V", 2)
SIGNALS = [EdfSignal(name, COUNTING, 100, ranges=(0, 1000, 0, 1000)) for name in "ab"]
MARKERS = (5, "one"), (500, "two")
PLACES = 24


class Damage(CommandTest):
    def check_cut(self, content):
        """Returns whether anything was read."""
        (self.folder / "cut").write_bytes(content)
        done = subprocess.run([PEP, "info", "cut", "--json"], cwd=self.folder, timeout=HANG_S,
                              capture_output=True, encoding="utf-8")
        self.assertIn(done.returncode, (0, NO_RESULT))
        self.assertRegex(done.stderr, "^pep: (warning: )?cut: ")
        self.assertNotRegex(done.stderr, "Sanitizer|runtime error")
        if done.returncode:
            return False
        for channel in json.loads(done.stdout)["files"][0]["channels"]:
            if channel["samples"]:
                self.assertEqual((channel["min"], channel["max"]), (0, channel["samples"] - 1))
        return True

    def count_read(self, content):
        """Cuts it all along, and at each of its last bytes."""
        size = len(content)
        ends = {*np.linspace(1, size - 1, PLACES).astype(int), *range(size - 6, size)}
        return sum(self.check_cut(content[:end]) for end in sorted(ends))

    def test_plain_acq_gives_what_it_holds(self):
        for version in ("3.9", "5"):
            without_journal = lab.acq(CHANNELS, version=version, markers=MARKERS)[:-80]
            self.assertGreater(self.count_read(without_journal), 6)

    def test_compressed_acq_is_refused(self):
        self.assertEqual(self.count_read(lab.acq(CHANNELS, compressed=True, markers=MARKERS)), 0)

    def test_mat_is_refused(self):
        for form in ({}, {"compressed": True}, {"version": "4"}):
            self.assertEqual(self.count_read(lab.mat({"x": COUNTING}, **form)), 0)

    def test_edf_gives_its_whole_records(self):
        for form in ({}, {"bits": 24, "onsets_s": [0, 1, 2, 5, 6, 7]}):
            self.assertGreater(self.count_read(lab.edf_plus(SIGNALS, **form)), 12)

    def assert_refused(self, content, *parts):
        (self.folder / "huge").write_bytes(content)
        self.refuses(NO_RESULT, ["info", "huge"], *parts)

    def test_claims_of_gigabytes_are_refused(self):
        def swollen(content, form):
            self.assertIn(struct.pack(form, len(COUNTING)), content)
            return content.replace(struct.pack(form, len(COUNTING)), struct.pack(form, 2 ** 31 - 1),
                                   1)

        self.assert_refused(swollen(lab.acq(CHANNELS), ">i"), "claims", "GB")
        self.assert_refused(swollen(lab.acq(CHANNELS, compressed=True), ">i"), "channel 1")
        for version in "45":
            self.assert_refused(swollen(lab.mat({"x": COUNTING}, version=version), "=i"), "claims")
        self.assert_refused(lab.edf_plus(SIGNALS, record_count=99999999), "claims", "GB")
