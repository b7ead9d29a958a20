"""The formats of acquisition programs: one recording gives the same beats in each."""
import gzip

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import writers
from support import NO_RESULT, CommandTest

RATE_HZ = 500


class OneRecording(CommandTest):
    def setUp(self):
        super().setUp()
        columns, self.truth = self.simulate("plain.csv", "--fs", RATE_HZ, "--duration", 20)
        self.signals = {"ecg": columns["ecg"], "bcg": columns["bcg"]}
        self.beats = self.table("analyze", "plain.csv")

    def assert_same_beats(self, *files, **how):
        beats = self.table("analyze", *files, **how)
        assert_array_equal(beats["status"], self.beats["status"])
        assert_allclose(beats["t_r_s"], self.beats["t_r_s"], atol=2e-5)
        assert_allclose(beats["pep_ms"], self.beats["pep_ms"], atol=0.03)

    def test_plain_table_has_the_true_beats(self):
        assert_allclose(self.beats["t_r_s"], self.truth["t_r_s"], atol=1e-3)

    def test_each_text_format_gives_the_same_beats_with_no_option(self):
        for write, name in ((writers.opensignals, "OpenSignals"), (writers.labchart, "LabChart"),
                            (writers.shimmer, "table"), (writers.phone, "table"),
                            (writers.biopac, "AcqKnowledge"), (writers.mindware, "MindWare")):
            for line_end, encoding in (("\n", "utf-8"), ("\r\n", "utf-16")):
                with self.subTest(write.__name__, encoding=encoding):
                    text = write(self.signals, RATE_HZ).replace("\n", line_end)
                    (self.folder / "export").write_bytes(text.encode(encoding))
                    self.assert_same_beats("export")
                    self.assertEqual(self.json("info", "export")["files"][0]["format"], name)

    def test_vu_ams_files_are_joined(self):
        self.assert_same_beats(*(self.write(name, writers.vu_ams(name, values, RATE_HZ))
                                 for name, values in self.signals.items()))

    def test_wfdb_gives_the_same_beats(self):
        codes = {name: np.round(values * 1e4) for name, values in self.signals.items()}
        self.assert_same_beats(self.write_wfdb("r.hea", "r.dat", RATE_HZ, **codes))

    def test_edf_and_bdf_give_the_same_beats_also_gzipped_and_piped(self):
        for bits in (16, 24):
            data = writers.edf(self.signals, RATE_HZ, bits)
            (self.folder / "plain").write_bytes(data)
            (self.folder / "packed").write_bytes(gzip.compress(data))
            self.assert_same_beats("plain")
            self.assert_same_beats("packed")
            with open(self.folder / "plain", "rb") as piped:
                self.assert_same_beats("-", stdin=piped)
            ecg = self.json("info", "plain")["files"][0]["channels"][0]
            self.assertAlmostEqual(ecg["max"], self.signals["ecg"].max(), delta=1e-3)

    def test_edf_cut_short_gives_its_whole_records_with_a_warning(self):
        (self.folder / "cut.edf").write_bytes(writers.edf(self.signals, RATE_HZ)[:-100])
        found = self.json("info", "cut.edf")
        self.assertIn("ends after 9 of its 10 data records", found["warnings"][0])
        self.assertEqual(found["files"][0]["channels"][0]["duration_s"], 18)

    def test_lost_opensignals_samples_are_a_gap_even_across_the_counters_wrap(self):
        for device, wrap in (("biosignalsplux", 65536), ("bitalino_rev", 16)):
            keep = np.r_[:1005, 1017:len(self.signals["ecg"])]
            self.write("lossy.txt", writers.opensignals(self.signals, RATE_HZ, device, wrap, keep))
            self.assertAlmostEqual(self.json("analyze", "lossy.txt")["missing_s"], 12 / RATE_HZ)
            assert_allclose(self.table("analyze", "lossy.txt")["t_r_s"], self.beats["t_r_s"],
                            atol=1e-4)

    def test_labchart_blocks_are_placed_by_their_dates(self):
        self.write("two.txt", writers.labchart(self.signals, RATE_HZ)
                   + writers.labchart(self.signals, RATE_HZ, start_day=45000.5 + 600 / 86400))
        once = self.beats["t_r_s"]
        assert_allclose(self.table("analyze", "two.txt")["t_r_s"], np.r_[once, once + 600],
                        atol=1e-3)

    def test_labchart_block_at_another_rate_is_refused(self):
        self.write("two.txt", writers.labchart(self.signals, RATE_HZ)
                   + writers.labchart(self.signals, 2 * RATE_HZ))
        self.refuses(NO_RESULT, ["analyze", "two.txt"], "two.txt: line 10010", "another rate")

    def test_samples_file_of_a_later_version_is_refused(self):
        self.write("later.csv", "# format: pep samples\n# format_version: 2\ntime_s,ecg\n0,1\n")
        self.refuses(NO_RESULT, ["info", "later.csv"], "later format")
