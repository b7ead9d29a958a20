"""pep info, on files whose contents are planted."""
import numpy as np

from support import CommandTest


class Info(CommandTest):
    def ramps(self, name, rate_hz, lost, *columns):
        rows = np.delete(np.arange(2000), lost)
        return self.write_table(name, time_s=rows / rate_hz, **{each: rows for each in columns})

    def facts(self, keys, *words):
        return [[tuple(channel[key] for key in keys.split()) for channel in file["channels"]]
                for file in self.json("info", *words)["files"]]

    def test_channel_has_its_rate_length_gaps_and_range(self):
        self.ramps("a.csv", 250, [100, *range(500, 600), *range(1000, 1500)], "ecg (mV)")
        self.assertEqual(
            self.facts("name unit rate_hz samples duration_s gaps missing_s min max", "a.csv"),
            [[("ecg (mV)", "mV", 250, 1400, 8, 2, 2.4, 0, 1999)]])

    def test_each_file_counts_its_own_dropouts_once_however_many_channels_it_has(self):
        self.ramps("a.csv", 250, [100, 700, 701], "x", "y", "z")
        self.ramps("b.csv", 500, [300], "w")
        self.assertEqual(self.facts("bridged gaps", "a.csv", "b.csv"), [[(2, 0)] * 3, [(1, 0)]])
        self.assertRegex(self.pep("info", "a.csv", "b.csv").stdout,
                         r"(?s)a\.csv.* 2 short dropouts bridged.*b\.csv.* 1 short dropout bridged")

    def test_missing_wfdb_sample_is_a_gap_of_its_signal_and_no_dropout(self):
        codes = np.arange(5001)
        self.write_wfdb("r.hea", "r.dat", 360, II=np.where(codes == 4500, -32768, codes), V1=-codes)
        self.assertEqual(self.facts("name samples gaps bridged min max", "r.hea"),
                         [[("II", 5000, 1, 0, 0, 5), ("V1", 5001, 0, 0, -5, 0)]])
        self.assertNotIn("bridged", self.pep("info", "r.hea").stdout)

    def test_numbers_are_those_that_analyze_accepts(self):
        signals, _ = self.simulate("rest.csv", "--duration", 5)
        self.write_table("acc.csv", time_s=signals["time_s"], az=signals["bcg"])
        self.write_table("ecg.csv", time_s=signals["time_s"], lead=signals["ecg"])
        self.assertEqual(self.facts("number", "acc.csv", "ecg.csv"), [[(2,)], [(4,)]])
        channels = self.json("analyze", "acc.csv", "ecg.csv", "--ecg", 4, "--bcg", 2,
                             "--method", "classic")["channels"]
        self.assertEqual((channels["ecg"]["name"], channels["bcg"]["name"]), ("lead", "az"))

    def test_unknown_rate_still_lists_the_channels(self):
        self.write("a.csv", "x,y\n1,2\n3,4\n")
        self.assertEqual(self.facts("name rate_hz", "a.csv"), [[("x", None), ("y", None)]])
        self.assertIn("--fs", self.pep("info", "a.csv").stderr)
        self.assertEqual(self.facts("duration_s", "a.csv", "--fs", 100), [[(0.02,)] * 2])
