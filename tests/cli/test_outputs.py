"""An output appears whole or not at all, and never replaces an input."""
import os
import resource
import signal
import subprocess
import time
import unittest

from support import HANG_S, NO_RESULT, PEP, WRONG_CALL, CommandTest, read_table

CLASSIC = ("--ecg", "ecg", "--bcg", "bcg", "--method", "classic")


class Outputs(CommandTest):
    def setUp(self):
        super().setUp()
        self.signals, _ = self.simulate("rest.csv", "--duration", 5)
        self.write("old.csv", "an earlier result\n")

    def contents(self):
        return {name: (self.folder / name).read_bytes() for name in self.files()}

    def refuses_and_changes_nothing(self, *arguments, **how):
        before = self.contents()
        self.refuses(*arguments, **how)
        self.assertEqual(self.contents(), before)

    def protects(self, output, *inputs, **how):
        with self.subTest(output=output, inputs=inputs):
            self.refuses_and_changes_nothing(
                WRONG_CALL, ("analyze", *inputs, *CLASSIC, "-o", output), "is an input", **how)

    def test_input_is_not_replaced_under_any_name(self):
        (self.folder / "soft.csv").symlink_to("rest.csv")
        os.link(self.folder / "rest.csv", self.folder / "hard.csv")
        for name in ("rest.csv", "./rest.csv", self.folder / "rest.csv", "soft.csv", "hard.csv"):
            self.protects(name, "rest.csv")
        with open(self.folder / "rest.csv") as redirected:
            self.protects("rest.csv", "-", stdin=redirected)

    def test_files_of_a_wfdb_record_are_inputs_though_the_call_does_not_name_them(self):
        self.write_wfdb("r.hea", "signals.bin", 1000, ecg=1000 * self.signals["ecg"],
                        bcg=1000 * self.signals["bcg"])
        self.protects("signals.bin", "r.hea")
        self.protects("r.hea", "r")
        self.protects("signals.bin", "rest.csv", "--noise", "r.hea")

    def test_failed_analysis_keeps_the_earlier_output(self):
        self.write_table("flat.csv", **{**self.signals, "ecg": 0 * self.signals["ecg"]})
        self.refuses_and_changes_nothing(
            NO_RESULT, ("analyze", "flat.csv", *CLASSIC, "-o", "old.csv"), "no heartbeats")

    def test_failed_write_of_one_output_leaves_neither(self):
        self.refuses_and_changes_nothing(
            NO_RESULT, ("simulate", "--truth", "truth.csv", "-o", "old.csv"),
            "cannot write old.csv",
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (50000, 50000)))

    def test_interrupted_run_leaves_nothing(self):
        before = self.contents()
        with subprocess.Popen([PEP, "simulate", "--duration", "86400", "-o", "old.csv"],
                              cwd=self.folder) as running:
            deadline = time.monotonic() + HANG_S
            while time.monotonic() < deadline and running.poll() is None and not any(
                    path.stat().st_size for path in self.folder.glob(".pep-*")):
                time.sleep(0.01)
            running.terminate()
        self.assertEqual(running.returncode, -signal.SIGTERM)
        self.assertEqual(self.contents(), before)

    def test_replaced_output_keeps_its_permissions_and_its_links(self):
        (self.folder / "old.csv").chmod(0o640)
        (self.folder / "link.csv").symlink_to("old.csv")
        self.pep("analyze", "rest.csv", *CLASSIC, "-o", "link.csv")
        self.assertIn("pep_ms", read_table(self.folder / "old.csv"))
        self.assertEqual((self.folder / "old.csv").stat().st_mode & 0o777, 0o640)
        self.assertEqual(self.files(), ["link.csv", "old.csv", "rest.csv"])

    def test_outputs_that_clash_or_have_no_place_are_refused(self):
        for status, words, message in (
                (WRONG_CALL, ("simulate", "-o", "a.csv", "--truth", "./a.csv"), "two outputs"),
                (WRONG_CALL, ("simulate", "--truth", "-"), "standard output"),
                (WRONG_CALL, ("analyze", "rest.csv", *CLASSIC, "-o", "-", "--json"), "--json"),
                (NO_RESULT, ("simulate", "-o", "absent/a.csv"), "cannot write absent/a.csv"),
                (NO_RESULT, ("simulate", "-o", "."), "cannot write .")):
            with self.subTest(words):
                self.refuses_and_changes_nothing(status, words, message)

    @unittest.skipUnless(os.path.exists("/dev/full"), "this system has no /dev/full")
    def test_full_standard_output_is_a_failure(self):
        with open("/dev/full", "w") as full:
            self.refuses(NO_RESULT, ("info", "rest.csv"), "standard output", stdout=full)
