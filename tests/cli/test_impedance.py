"""--impedance and --z0, against the simulator's truth and its own dZ/dt."""
import numpy as np
from scipy.signal import butter, filtfilt

from support import WRONG_CALL, CommandTest, nearest, read_table

Z0_OHM = 28
ADC_STEP_OHM = 200 / 65536


class Impedance(CommandTest):
    def setUp(self):
        super().setUp()
        self.record(500)

    def record(self, rate_hz):
        columns, _ = self.simulate("both.csv", "--sensor", "icg,impedance", "--fs", rate_hz,
                                   "--duration", 30, "--z0", Z0_OHM, "--noise", 0.01)
        self.times, self.ecg, self.z = columns["time_s"], columns["ecg"], columns["impedance (ohm)"]
        self.dzdt = -np.gradient(self.z, self.times)

    def file(self, keep=slice(None), **columns):
        columns = {"time_s": self.times, "ecg": self.ecg, **columns}
        return self.write_table("z.csv", **{name: each[keep] for name, each in columns.items()})

    def summary(self, name, values, *words, option="--impedance"):
        return self.json("analyze", self.file(**{name: values}, Z0=self.z), "--ecg", 2, option, 3,
                         *words)

    def test_derivative_has_no_delay_at_any_rate_or_on_coarse_steps(self):
        for rate_hz in (125, 250, 1000, 2000):
            with self.subTest(rate_hz):
                self.record(rate_hz)
                name = self.file(z=np.round(self.z / ADC_STEP_OHM) * ADC_STEP_OHM)
                found = self.json("analyze", name, "--impedance", "z")
                exact = self.json("analyze", "both.csv", "--icg", "icg")
                for mark in ("b_ms", "c_ms"):
                    self.assertAlmostEqual(found[mark]["mean"], exact[mark]["mean"], delta=1)
                self.assertEqual((found["gaps"], found["warnings"]), (0, []))
                self.assertEqual(found["duration_s"], exact["duration_s"])

    def test_gaps_spoil_only_the_beats_in_them(self):
        whole = self.table("analyze", self.file(z=self.z), "--impedance", "z")
        z = np.where(abs(self.times - 22) < 0.1, np.nan, self.z + 3 * (self.times > 12))
        name = self.file((abs(self.times - 12) > 1.5) | (abs(self.times - 12) < 0.005), z=z)
        beats = self.table("analyze", name, "--impedance", "z")
        timed = beats["status"] == "ok"
        same = nearest(whole["t_r_s"], beats["t_r_s"][timed])
        self.assertGreater(timed.sum(), 22)
        np.testing.assert_allclose(beats["t_r_s"][timed], whole["t_r_s"][same], atol=0.001)
        np.testing.assert_allclose(beats["pep_ms"][timed], whole["pep_ms"][same], atol=2)

    def test_each_period_has_its_own_z0_and_the_height_of_c(self):
        z = self.z + 0.05 * self.times
        periods = self.summary("Z (Ohm)", z, "--every", 10)["periods"]
        exact = self.summary("dzdt_ohm_s", self.dzdt, "--every", 10, option="--icg")["periods"]
        np.testing.assert_allclose([each["z0_ohm"] for each in periods],
                                   z.reshape(3, -1).mean(axis=1), atol=0.03)
        np.testing.assert_allclose([each["dzdt_max_ohm_s"] for each in periods],
                                   [each["dzdt_max_ohm_s"] for each in exact], rtol=0.03)

    def assert_scale(self, summary, ohm_s_per_unit, z0_ohm, assumed):
        found = summary["impedance"]
        np.testing.assert_allclose(np.array([found["ohm_s_per_unit"], found["z0_ohm"]], float),
                                   np.array([ohm_s_per_unit, z0_ohm], float), rtol=0.002)
        self.assertEqual(found["unit_assumed"], assumed)

    def test_units_of_z(self):
        delta = filtfilt(*butter(1, 0.1, "high", fs=500), self.z - Z0_OHM)
        for name, values, *expected in (
                ("Z [\u2126]", self.z, 1, Z0_OHM, False), ("z", self.z, 1, Z0_OHM, True),
                ("z_mOhm", 1000 * self.z, 0.001, Z0_OHM, False),
                ("z", 100 * self.z, None, None, False),
                ("Z (V)", self.z, None, None, False), ("dZ (ohms)", delta, 1, None, False),
                ("dZ", delta, None, None, False)):
            with self.subTest(name):
                summary = self.summary(name, values)
                self.assert_scale(summary, *expected)
                self.assertTrue(summary["impedance"]["differentiated"])
                self.assertEqual(summary["warnings"], [])
        self.assert_scale(self.summary("dZ", delta, "--z0", "Z0"), 1, Z0_OHM, True)
        text = self.pep("analyze", self.file(z=self.z), "--impedance", "z").stdout
        self.assertRegex(text, "(?s)Z0 is 28.0 ohms.*differentiated.*taken for ohms")

    def test_units_of_dzdt(self):
        for name in ("dZ/dt (Ohms/sec)", "icg [\u03a9/s]", "dzdt_ohm_s", "ICG ohm per second"):
            with self.subTest(name):
                self.assert_scale(self.summary(name, self.dzdt, option="--icg"), 1, None, False)
        for name, gain, z0, *expected in (("dzdt", 1, 31.5, 1, 31.5, True),
                                          ("dzdt", 1, 4, 1, Z0_OHM, True),
                                          ("dzdt", 500, 25, None, 25, False),
                                          ("dzdt (V)", 1, 25, None, 25, False)):
            self.assert_scale(self.summary(name, gain * self.dzdt, "--z0", z0, option="--icg"),
                              *expected)

    def test_mixing_up_z_and_dzdt_names_the_other_option(self):
        self.assertRegex(self.summary("wave", self.dzdt)["warnings"][0], "dZ/dt already.*--icg")
        self.assertIn("--impedance", str(self.summary("wave", self.z, option="--icg")["warnings"]))

    def test_z_is_chosen_or_suggested_where_there_is_no_dzdt(self):
        self.assertEqual(self.json("analyze", self.file(ICG_Z=self.z))["sensor"], "icg")
        self.assertIn("--impedance 3", self.pep("analyze", self.file(impedance=self.z)).stderr)
        self.assertFalse(self.pep("analyze", self.file(resp_ohm=self.z)).stderr)
        self.assertFalse(self.json("analyze", "both.csv")["impedance"]["differentiated"])

    def test_profile_and_study_take_it(self):
        self.pep("profile", "both.csv", "--impedance", "impedance", "-o", "p.json")
        self.pep("analyze", "both.csv", "--impedance", "impedance", "--profile", "p.json")
        self.write("list.csv", f"file,person,impedance\n{self.file(z=self.z)},a,z\nboth.csv,a,\n")
        self.pep("batch", "--list", "list.csv", "--icg", "icg", "-o", "results")
        study = read_table(self.folder / "results" / "study.csv")
        np.testing.assert_allclose(study["z0_ohm"], [Z0_OHM, np.nan], atol=0.1)
        np.testing.assert_allclose(*study["pep_mean_ms"], atol=1)

    def test_wrong_calls_are_refused(self):
        for words, message in ((("--icg", "icg", "--impedance", 4), "give one of"),
                               (("--bcg", "icg", "--z0", 25), "goes with"),
                               (("--icg", "icg", "--z0", "icg"), "same column"),
                               (("--icg", "icg", "--z0", 0.5), "ohms")):
            self.refuses(WRONG_CALL, ("analyze", "both.csv", *words), message)
        self.assertIn("gives no Z0", self.pep("analyze", "both.csv", "--z0", "ecg").stderr)
