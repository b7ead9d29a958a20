"""Files as labs keep them, against what bioread, pyxdf and wfdb-python read from them."""
import csv
import itertools

import numpy as np

from public_data import PUBLIC_DATA, needs
from support import CommandTest

VENDOR, LAB = PUBLIC_DATA / "vendor", PUBLIC_DATA / "lab"


@needs(VENDOR)
@needs(LAB)
class VendorFiles(CommandTest):
    def check_channel(self, channel, row):
        self.assertEqual((channel["name"], channel["unit"], channel["rate_hz"], channel["samples"]),
                         (row["channel"], row["unit"], float(row["rate_hz"]), int(row["samples"])))
        size = max(abs(float(row["min"])), abs(float(row["max"])))
        for key in ("min", "max", "mean"):
            self.assertAlmostEqual(channel[key], float(row[key]), delta=1e-6 * size)

    def test_info_agrees_with_the_other_readers(self):
        with open(VENDOR / "expected.csv", encoding="utf-8") as table:
            expected = list(csv.DictReader(table))
        for name, group in itertools.groupby(expected, lambda row: row["file"]):
            with self.subTest(name):
                rows = list(group)
                found = self.json("info", VENDOR / name)["files"][0]
                self.assertEqual(len(found["channels"]), len(rows))
                for channel, row in zip(found["channels"], rows):
                    self.check_channel(channel, row)
                if rows[0]["markers"]:
                    self.assertEqual(len(found["events"]), int(rows[0]["markers"]))

    def test_every_copy_of_one_recording_has_the_same_markers(self):
        markers = [[(event["label"], event["time_s"])
                    for event in self.json("info", path)["files"][0]["events"]]
                   for path in sorted(VENDOR.glob("physio-*.acq"))]
        self.assertEqual(markers, 6 * markers[:1])

    def test_bids_files_open_by_their_sidecars(self):
        for path in VENDOR.glob("*_physio.tsv.gz"):
            channel = self.json("info", path)["files"][0]["channels"][0]
            column = np.loadtxt(path)[:, 0]
            column = column[~np.isnan(column)]
            self.assertEqual(channel["samples"], len(column))
            self.assertAlmostEqual(channel["mean"], column.mean(), delta=1e-6 * column.max())

    def test_a_biopac_recording_needs_no_option(self):
        beats = self.table("analyze", LAB / "217Task1_DZ.acq")
        self.assertGreater(np.mean(beats["status"] == "ok"), 0.9)
        self.assertIn("b_ms", beats)

    def test_a_broad_derivative_is_told_from_the_impedance(self):
        derivative, impedance = ("--fs", 1000, "--ecg", 1, "--icg", 2), ("--ecg", 2, "--icg", 1)
        for name, options in (("EcgIcg_Sample_1_N.mat", derivative),
                              ("EcgIcg_Sample_1_S.mat", derivative),
                              ("217Task1_DZ.acq", impedance), ("267Task1_RAW.acq", impedance)):
            with self.subTest(name):
                warnings = " ".join(self.json("analyze", LAB / name, *options)["warnings"])
                self.assertEqual("impedance Z itself" in warnings, options == impedance)

    def test_b_lies_at_the_authors_mark(self):
        beats = self.table("analyze", LAB / "EcgIcg_Sample_1_N.mat", "--fs", 1000, "--ecg", 1,
                           "--icg", 2)
        self.assertAlmostEqual(np.nanmedian(beats["b_ms"]), 102, delta=6)
