"""Channels chosen by their names, and the warning of a wrong rate."""
import json
import os
import subprocess

from support import HANG_S, PEP, WRONG_CALL, CommandTest


class Channels(CommandTest):
    def setUp(self):
        super().setUp()
        self.signals, _ = self.simulate("rest.csv", "--duration", 15, "--fs", 500,
                                        "--sensor", "bcg,scg,icg")

    def named(self, columns, path="named.csv"):
        """Writes the simulated signals under other names."""
        return self.write_table(path, time_s=self.signals["time_s"],
                                **{name: self.signals[kind] for name, kind in columns.items()})

    @staticmethod
    def chosen(summary):
        return {channel["name"]: kind for kind, channel in summary["channels"].items()}

    def run_suggestion(self, *words):
        message = self.pep("analyze", "--json", *words, status=WRONG_CALL).stderr
        done = subprocess.run(message.splitlines()[-1], shell=True, cwd=self.folder, check=True,
                              env={**os.environ, "PATH": str(PEP.parent)}, capture_output=True,
                              timeout=HANG_S)
        return self.chosen(json.loads(done.stdout))

    def test_names_that_leave_no_doubt_are_chosen(self):
        for wanted, others in (({"EKG2": "ecg", "BCG_z": "bcg"}, {"bcg quality": "icg"}),
                               ({"Lead II": "ecg", "dZ/dt": "icg"}, {"ICG Z0": "bcg"}),
                               ({"MLII": "ecg", "scg": "scg"}, {"ECG rate": "bcg"}),
                               ({"ecg": "ecg"}, {"leading": "bcg", "lead off": "icg"})):
            with self.subTest(wanted):
                summary = self.json("analyze", self.named({**others, **wanted}))
                self.assertEqual(self.chosen(summary), wanted)

    def test_summary_says_when_names_chose(self):
        path = self.named({"EKG": "ecg", "my bcg": "bcg"})
        self.assertIn("ECG 'EKG', BCG 'my bcg', chosen by name", self.pep("analyze", path).stdout)
        self.assertNotIn("by name", self.pep("analyze", path, "--ecg", 2, "--bcg", 3).stdout)

    def test_ecg_alone_is_not_given_a_sensor(self):
        self.assertEqual(self.chosen(self.json("analyze", "rest.csv", "--ecg", "ecg")),
                         {"ecg": "ecg"})

    def test_accelerometer_is_pointed_out_and_not_guessed(self):
        summary = self.json("analyze", self.named({"ecg": "ecg", "acc x": "bcg"}))
        self.assertEqual(self.chosen(summary), {"ecg": "ecg"})
        self.assertIn("--bcg or --scg", summary["warnings"][0])

    def test_doubt_lists_the_channels(self):
        self.refuses(WRONG_CALL, ("analyze", "rest.csv"), "several channels", "2  ecg", "5  icg")

    def test_suggested_command_runs_in_a_shell(self):
        self.assertEqual(self.run_suggestion("rest.csv"), {"ecg": "ecg", "bcg": "bcg"})
        for columns, words in (({"it's $HOME *": "ecg", "bcg y": "bcg"}, ()),
                               ({"bcg y": "bcg", "--x": "ecg"}, ("--to", 12)),
                               ({"--wave": "scg", "CH2": "ecg"}, ("--scg=--wave",))):
            with self.subTest(columns):
                path = self.named(columns, "-Anna's rest.csv")
                self.assertEqual(self.run_suggestion(*words, "--", path), columns)

    def test_suggestion_guesses_no_axis(self):
        path = self.named({"acc y": "bcg", "CH2": "ecg"})
        self.assertEqual(self.run_suggestion(path), {"CH2": "ecg"})

    def test_swapped_columns_get_a_warning(self):
        path = self.named({"CH1": "ecg", "ECG II": "bcg"})
        summary = self.json("analyze", path, "--ecg", "CH1", "--bcg", "ECG II")
        self.assertIn("swapped", summary["warnings"][0])

    def test_twin_names_are_suggested_by_number(self):
        path = self.named({"ecg": "ecg", "ecg ": "bcg"})
        self.assertEqual(self.run_suggestion(path), {"ecg": "ecg"})

    def test_what_no_choice_can_mend_is_said(self):
        self.refuses(WRONG_CALL, ("analyze", self.named({"bcg": "bcg"})), "add the file with")
        self.write_table("bare.csv", x=self.signals["ecg"])
        self.refuses(WRONG_CALL, ("analyze", "bare.csv"), "with --fs")

    def test_wrong_rate_is_warned_of_and_the_right_one_is_not(self):
        self.write_table("bare.csv", ecg=self.signals["ecg"])
        self.assertEqual(self.pep("analyze", "bare.csv", "--fs", 500).stderr, "")
        for rate_hz in (200, 1000, 1500):
            with self.subTest(rate_hz):
                self.assertIn("check the sampling rate",
                              self.pep("analyze", "bare.csv", "--fs", rate_hz).stderr)
