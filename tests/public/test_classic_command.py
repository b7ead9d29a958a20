"""The classic method gives a result on every public recording of a BCG or an SCG."""
import numpy as np
from numpy.testing import assert_array_equal

from public_data import PUBLIC_DATA, needs
from support import CommandTest, read_table


class PublicRecordings(CommandTest):
    def check(self, *words):
        summary = self.pep("analyze", *words, "--method", "classic", "-o", "beats.csv")
        beats = read_table(self.folder / "beats.csv")
        few_timed = (beats["status"] == "ok").sum() < max(len(beats["status"]) / 2, 5)
        self.assertEqual("needs a lead with an S wave" in summary.stderr, few_timed)
        self.assertRegex(summary.stdout, rf"Beats +{len(beats['t_r_s'])}\b")
        self.assertIn("from the R peak to", summary.stdout)
        self.assertTrue((np.diff(beats["t_r_s"]) > 0).all())
        assert_array_equal(np.isfinite(beats["pep_ms"]), beats["status"] == "ok")

    @needs(PUBLIC_DATA / "bcg")
    def test_each_patient_gives_a_summary_and_a_table(self):
        paths = sorted((PUBLIC_DATA / "bcg").glob("??-??.csv"))
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                self.check(path, "--ecg", "ecg_ii_mv", "--bcg", "acc_y")

    @needs(PUBLIC_DATA / "scg")
    def test_each_pair_of_files_gives_a_summary_and_a_table(self):
        paths = sorted((PUBLIC_DATA / "scg").glob("*_ecg.csv"))
        self.assertTrue(paths)
        for path in paths:
            with self.subTest(path.name):
                self.check(path, path.with_name(path.name.replace("_ecg", "_acc")),
                           "--ecg", "lead_II", "--bcg", "az")
