"""The progress bar, on a pseudo-terminal."""
import os
import pty
import re
import signal
import subprocess
import time

from support import NO_RESULT, PEP, CommandTest

LONGER_THAN_THE_BAR_WAITS_S = 0.35


class Progress(CommandTest):
    def setUp(self):
        super().setUp()
        self.pep("simulate", "--duration", 1200, "--sensor", "bcg", "-o", "long.csv")

    def slowly(self, path, *, terminal=True, status=0, stdin=None):
        """Standard error of a run that is held up again and again, however fast the machine."""
        reader, writer = pty.openpty() if terminal else os.pipe()
        with subprocess.Popen([PEP, "analyze", path], cwd=self.folder, stdin=stdin, stderr=writer,
                              stdout=subprocess.DEVNULL) as running:
            os.close(writer)
            os.set_blocking(reader, False)
            shown = b""
            while shown.count(b"read") < 2 and running.poll() is None:
                time.sleep(0.03)
                running.send_signal(signal.SIGSTOP)
                time.sleep(LONGER_THAN_THE_BAR_WAITS_S)
                shown += self.read(reader)
                running.send_signal(signal.SIGCONT)
            while running.poll() is None:
                time.sleep(0.01)
                shown += self.read(reader)
        shown += self.read(reader)
        os.close(reader)
        self.assertEqual(running.returncode, status)
        return shown.decode()

    @staticmethod
    def read(descriptor):
        try:
            return os.read(descriptor, 65536)
        except OSError:  # nothing yet, or the terminal has closed
            return b""

    def test_bar_grows_and_is_wiped_at_the_end(self):
        shown = self.slowly("long.csv")
        bars = re.findall(r"\r\[([# ]{30})\] +(\d+) %  0 h (\d\d) min read", shown)
        self.assertTrue(bars)
        self.assertEqual(bars, sorted(bars, key=lambda bar: int(bar[1])))
        for marks, percent, _ in bars:
            self.assertAlmostEqual(marks.count("#"), 0.3 * int(percent), delta=1.2)
        *lines, wiped, rest = shown.split("\r")
        self.assertEqual((wiped.strip(), rest), ("", ""))
        self.assertGreaterEqual(len(wiped), max(map(len, lines)))

    def test_pipe_of_unknown_length_shows_only_the_time(self):
        with subprocess.Popen(["cat", "long.csv"], cwd=self.folder, stdout=subprocess.PIPE) as cat:
            shown = self.slowly("-", stdin=cat.stdout)
        self.assertRegex(shown, r"^\r0 h \d\d min read")
        self.assertNotRegex(shown,
                            r"%  0 h [01]\d min")  # its length is known once it has been read

    def test_error_starts_on_a_clean_line(self):
        with open(self.folder / "long.csv", "a") as recording:
            recording.write("1200,oops,0\n")
        self.assertRegex(self.slowly("long.csv", status=NO_RESULT), r"read\r +\rpep: long.csv")

    def test_log_file_gets_no_bar(self):
        self.assertEqual(self.slowly("long.csv", terminal=False), "")
