"""pep analyze --method classic, against the simulator's truth."""
import gzip

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

from support import NO_RESULT, WRONG_CALL, CommandTest, nearest, read_table

CLASSIC = ("--ecg", "ecg", "--bcg", "bcg", "--method", "classic")
# The rule holds where I is the first minimum after S: a short PEP, and little noise.
CLEAN = ("--duration", 20, "--pep", 60, "--noise", 0.005, "--ecg-noise", 0.002)
SAMPLE_MS = 1


class Analysis(CommandTest):
    def setUp(self):
        super().setUp()
        self.signals, self.truth = self.simulate("rest.csv", *CLEAN)

    def analyze(self, *words, **how):
        return self.table("analyze", *words, *CLASSIC, **how)

    def assert_true_beats(self, beats, late_ms=0):
        assert_allclose(beats["t_r_s"], self.truth["t_r_s"], atol=SAMPLE_MS / 1000)
        assert_array_equal(beats["status"], "ok")
        assert_allclose(beats["pep_ms"], self.truth["pep_ms"] + late_ms, atol=2 * SAMPLE_MS)


class Results(Analysis):
    def test_every_beat_has_its_true_r_rr_and_pep(self):
        beats = self.analyze("rest.csv")
        self.assert_true_beats(beats)
        assert_allclose(beats["rr_ms"], self.truth["rr_ms"], atol=2 * SAMPLE_MS)
        assert_array_equal(beats["i_ms"], beats["pep_ms"])
        self.assertTrue((beats["u95_ms"] > 0).all() and (beats["bound_ms"] > 2 * SAMPLE_MS).all())
        assert_array_equal(beats["format_version"], 1)

    def test_json_and_summary_describe_the_table(self):
        summary = self.json("analyze", "rest.csv", *CLASSIC, "-o", "beats.csv")
        pep_ms = read_table(self.folder / "beats.csv")["pep_ms"]
        self.assertEqual([summary[key] for key in ("beats", "rate_hz", "origin", "landmark")],
                         [len(self.truth["t_r_s"]), 1000, "r", "I"])
        figures = summary["pep_ms"]
        assert_allclose([figures["mean"], figures["sd"], figures["median"], *figures["quartiles"]],
                        [pep_ms.mean(), pep_ms.std(ddof=1), *np.percentile(pep_ms, [50, 25, 75])],
                        atol=0.005)
        text = self.pep("analyze", "rest.csv", *CLASSIC).stdout
        self.assertIn(f"median {np.median(pep_ms):.1f} ms", text)
        self.assertIn("from the R peak to the BCG's I wave", text)

    def test_ecg_alone_gives_the_beats(self):
        beats = self.table("analyze", "rest.csv", "--ecg", "ecg", "--method", "classic")
        assert_allclose(beats["t_r_s"], self.truth["t_r_s"], atol=SAMPLE_MS / 1000)
        self.assertTrue(np.isnan(beats["pep_ms"]).all())

    def test_skew_is_taken_off(self):
        self.assert_true_beats(self.analyze("rest.csv", "--skew", 10), late_ms=-10)

    def test_inverted_sensor_gives_the_same_beats(self):
        self.write_table("down.csv", **{**self.signals, "bcg": -self.signals["bcg"]})
        self.assert_true_beats(self.analyze("down.csv", "--invert"))

    def test_more_beats_than_a_page_of_the_store_all_come_back(self):
        _, truth = self.simulate("long.csv", *CLEAN, "--duration", 600, "--fs", 250)
        assert_allclose(self.analyze("long.csv")["t_r_s"], truth["t_r_s"], atol=0.004)


class Inputs(Analysis):
    def test_sensor_in_a_file_with_its_own_clock_is_not_shifted(self):
        other, _ = self.simulate("other.csv", *CLEAN, "--fs", 505.783)
        self.write_table("ecg.csv", time_s=self.signals["time_s"] + 100, ecg=self.signals["ecg"])
        self.write_table("acc.csv", t=1000 * (other["time_s"][7:] + 100), bcg=other["bcg"][7:])
        self.assert_true_beats(self.analyze("ecg.csv", "acc.csv"))

    def test_bare_numbers_are_read_by_column_number_with_a_given_rate(self):
        np.savetxt(self.folder / "bare.txt", np.c_[self.signals["bcg"], self.signals["ecg"]])
        self.assert_true_beats(self.table("analyze", "bare.txt", "--fs", 1000, "--ecg", 2,
                                          "--bcg", 1, "--method", "classic"))

    def test_wfdb_gzip_and_standard_input_give_the_same_beats(self):
        text = (self.folder / "rest.csv").read_text()
        (self.folder / "rest.csv.gz").write_bytes(gzip.compress(text.encode()))
        self.write_wfdb("r.hea", "r.dat", 1000, ecg=10000 * self.signals["ecg"],
                        bcg=10000 * self.signals["bcg"])
        self.assert_true_beats(self.analyze("r.hea"))
        self.assert_true_beats(self.analyze("rest.csv.gz"))
        self.assert_true_beats(self.analyze("-", input=text))

    def test_beat_in_a_gap_of_the_sensor_keeps_its_row_and_has_no_pep(self):
        r = round(1000 * self.truth["t_r_s"][5])
        self.signals["bcg"][r + 20:r + 120] = np.nan
        beats = self.analyze(self.write_table("gap.csv", **self.signals))
        self.assertEqual(list(np.flatnonzero(beats["status"] != "ok")), [5])
        self.assertEqual(beats["status"][5], "gap")
        self.assertTrue(np.isnan(beats["pep_ms"][5]))

    def test_beats_after_a_pause_of_a_year_keep_their_time_and_pep(self):
        year_s = 365 * 86400
        pause_s = self.truth["t_r_s"][9] + 0.5
        for times in (self.signals["time_s"], self.truth["t_r_s"]):
            times[times > pause_s] += year_s
        beats = self.analyze(self.write_table("year.csv", **self.signals))
        found = nearest(beats["t_r_s"], self.truth["t_r_s"])
        assert_allclose(beats["t_r_s"][found], self.truth["t_r_s"], rtol=0, atol=0.001)
        assert_allclose(beats["pep_ms"][found], self.truth["pep_ms"], atol=2 * SAMPLE_MS)
        self.assertLess(np.nanmax(beats["rr_ms"]), 1500)


class Refusals(Analysis):
    def refuses_file(self, status, name, *message_parts):
        self.refuses(status, ("analyze", name, *CLASSIC, "-o", "beats.csv"), name, *message_parts)
        self.assertFalse([each for each in self.files() if each.startswith(("beats", "."))])

    def test_missing_file(self):
        self.refuses_file(NO_RESULT, "absent.csv", "No such file")

    def test_unknown_column_lists_those_there(self):
        self.write("other.csv", "time_s,lead_II,az\n0.000,1,2\n0.004,3,4\n")
        self.refuses_file(WRONG_CALL, "other.csv", "no column 'ecg'", "2 lead_II, 3 az")

    def test_unknown_rate(self):
        self.write_table("untimed.csv", ecg=self.signals["ecg"], bcg=self.signals["bcg"])
        self.refuses_file(WRONG_CALL, "untimed.csv", "rate is unknown", "--fs")

    def test_text_in_a_number_cell(self):
        bcg = list(self.signals["bcg"])
        bcg[15000] = "lead off"
        self.write_table("text.csv", **{**self.signals, "bcg": bcg})
        self.refuses_file(NO_RESULT, "text.csv", "line 15002, column 3 (bcg): 'lead off'")

    def test_recording_without_beats(self):
        self.write_table("flat.csv", **{**self.signals, "ecg": 0 * self.signals["ecg"] + 512})
        self.refuses_file(NO_RESULT, "flat.csv", "no heartbeats in column 'ecg'")

    def test_rate_too_low_to_time_a_beat(self):
        self.simulate("slow.csv", "--fs", 50)
        self.refuses_file(NO_RESULT, "slow.csv", "50 Hz")

    def test_file_that_is_no_text(self):
        (self.folder / "book.xlsx").write_bytes(b"PK\3\4\x14\0\0\0" + bytes(range(256)))
        self.refuses_file(NO_RESULT, "book.xlsx", "save the table as CSV")

    def test_damaged_gzip(self):
        packed = gzip.compress((self.folder / "rest.csv").read_bytes())
        (self.folder / "cut.gz").write_bytes(packed[:len(packed) // 2])
        self.refuses_file(NO_RESULT, "cut.gz", "cut short")

    def test_one_column_for_both_channels(self):
        self.refuses(WRONG_CALL, ("analyze", "rest.csv", *CLASSIC, "--bcg", 2), "the same column")
