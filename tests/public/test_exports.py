"""Files as acquisition programs wrote them."""
from public_data import PUBLIC_DATA, needs
from support import CommandTest

EXPORTS = PUBLIC_DATA / "exports"


@needs(EXPORTS)
class RealExports(CommandTest):
    """The expected values are read from the files' own headers and line counts."""

    def channels(self, name):
        return {c["name"]: c for c in self.json("info", EXPORTS / name)["files"][0]["channels"]}

    def assert_channel(self, file, name, **expected):
        channel = self.channels(file)[name]
        self.assertEqual({key: channel[key] for key in expected}, expected)

    def test_info_agrees_with_each_header(self):
        self.assert_channel("opensignals_acc_ecg_500hz.txt", "CH4", sensor="ECG", rate_hz=500,
                            samples=25725)
        self.assert_channel("opensignals_ecg_200hz.txt", "CH1", rate_hz=200, samples=2370)
        self.assert_channel("labchart_short_header.txt", "Flow", unit="L/s", rate_hz=100, gaps=2)
        self.assert_channel("shimmer_exg_tab.csv", "TEST_EMG_CH1_24BIT_CAL", unit="mV", rate_hz=512)
        self.assert_channel("plux_ecg_supine.edf", "ECG", unit="mV", rate_hz=1000, samples=60000)
        self.assert_channel("short_psg.bdf", "EEG Fpz-Cz", rate_hz=100, duration_s=300)
        self.assert_channel("short_psg.bdf", "Temp rectal", rate_hz=1, duration_s=300)
        self.assertEqual(len(self.channels("generator_2s_records.bdf")), 5)

    def test_beats_are_found_with_no_option_where_there_is_an_ecg(self):
        for name in ("opensignals_acc_ecg_500hz.txt", "opensignals_ecg_200hz.txt",
                     "plux_ecg_supine.edf"):
            with self.subTest(name):
                summary = self.json("analyze", EXPORTS / name)
                expected = summary["heart_rate_bpm"] * summary["duration_s"] / 60
                self.assertAlmostEqual(summary["beats"], expected, delta=1.5)
                self.assertTrue(45 < summary["heart_rate_bpm"] < 120)
