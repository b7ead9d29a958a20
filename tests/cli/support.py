"""What the command's tests share. The environment variable PEP names the program."""
import csv
import io
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
PEP = Path(os.environ.get("PEP", ROOT / "build" / "pep")).resolve()
PUBLISHED = ROOT / "data" / "published"
RECORDINGS = ROOT / "data" / "recordings"

NO_RESULT, WRONG_CALL = 1, 2
HANG_S = 120


def parse_table(text):
    """Columns by name, as arrays: of floats with NaN for an empty cell, or else of strings."""
    names, *rows = csv.reader(io.StringIO(text))
    assert all(len(row) == len(names) for row in rows), "the rows differ in length"
    table = {}
    for index, name in enumerate(names):
        cells = [row[index] for row in rows]
        try:
            table[name] = np.array([float(cell or "nan") for cell in cells])
        except ValueError:
            table[name] = np.array(cells)
    return table


def read_table(path):
    return parse_table(Path(path).read_text("utf-8"))


def nearest(times, wanted):
    """For each of `wanted`, the index of the nearest of `times`."""
    return np.abs(np.subtract.outer(wanted, times)).argmin(axis=1)


def _refuse_constant(name):
    raise ValueError(f"{name} is not JSON")


class CommandTest(unittest.TestCase):
    """Runs the command in an empty folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def pep(self, *words, status=0, **how):
        """Runs the command and checks its exit status. `how` goes to subprocess.run."""
        how = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **how}
        if "input" not in how:
            how.setdefault("stdin", subprocess.DEVNULL)
        done = subprocess.run([PEP, *map(str, words)], cwd=self.folder, encoding="utf-8",
                              timeout=HANG_S, **how)
        self.assertEqual(done.returncode, status, f"{done.args}\n{done.stderr}")
        # A sanitizer exits with 1 too, so the status alone does not show it.
        self.assertNotRegex(done.stderr, "Sanitizer|runtime error")
        return done

    def json(self, *words, **how):
        return json.loads(self.pep(*words, "--json", **how).stdout,
                          parse_constant=_refuse_constant)

    def table(self, *words, **how):
        return parse_table(self.pep(*words, "-o", "-", **how).stdout)

    def refuses(self, status, words, *message_parts, **how):
        """Checks that a call fails, says each of `message_parts` and prints no result."""
        done = self.pep(*words, status=status, **how)
        self.assertFalse(done.stdout)
        for part in ("pep: ", *message_parts):
            self.assertIn(part, done.stderr)

    def write(self, name, text):
        (self.folder / name).write_text(text, "utf-8")
        return name

    def write_table(self, name, **columns):
        rows = (",".join(map(str, row)) for row in zip(*columns.values()))
        return self.write(name, "\n".join([",".join(columns), *rows, ""]))

    def write_wfdb(self, header, samples, rate_hz, **codes):
        """A record in format 16, at 1000 codes a millivolt."""
        frames = np.column_stack(list(codes.values())).astype("<i2")
        frames.tofile(self.folder / samples)
        lines = [f"{Path(header).stem} {len(codes)} {rate_hz} {len(frames)}"]
        lines += [f"{samples} 16 1000 16 0 0 0 0 {name}" for name in codes]
        return self.write(header, "\n".join([*lines, ""]))

    def simulate(self, name, *options):
        """Writes a recording, and returns its columns and its true beats."""
        truth = self.pep("simulate", "-o", name, "--truth", "-", *options).stdout
        return read_table(self.folder / name), parse_table(truth)

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())
