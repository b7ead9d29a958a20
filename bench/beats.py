"""Runs `pep`, and pairs its beats with marked ones."""
import csv
import math
import subprocess
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

NO_RESULT = 1  # the command's exit status for a recording without beats, or one it cannot read
HANG_S = 300


class BenchError(Exception):
    """The run cannot go on; the message says why."""


class Table:
    """A CSV table. A column that it lacks is all unknown."""

    def __init__(self, lines: Iterable[str]) -> None:
        reader = csv.DictReader(lines)
        self.rows = list(reader)
        self.names = reader.fieldnames or []

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, name: str) -> Floats:
        return np.array([float(row.get(name) or "nan") for row in self.rows])

    def where(self, keep: Iterable[bool]) -> "Table":
        part = Table([])
        part.names = self.names
        part.rows = [row for row, kept in zip(self.rows, keep) if kept]
        return part

    def has_flag(self, flag: str) -> bool:
        """Whether any beat has it."""
        return any(flag in row.get("flags", "").split("+") for row in self.rows)


def read_table(path: Path, *needed: str) -> Table:
    table = Table(path.read_text("utf-8").splitlines())
    for name in needed:
        if name not in table.names:
            raise BenchError(f"{path}: no column '{name}'")
    return table


@dataclass(frozen=True)
class Method:
    """One method of one build of the command."""

    program: Path
    name: str

    def has_command(self, command: str) -> bool:
        """An earlier release may lack one."""
        return subprocess.run([str(self.program), command, "--help"], capture_output=True,
                              timeout=HANG_S, check=False).returncode == 0

    def run(self, *words: object) -> subprocess.CompletedProcess[str]:
        """A call that gives no result is named; any other failure ends the run."""
        call = [str(word) for word in (self.program, *words)]
        done = subprocess.run(call, capture_output=True, encoding="utf-8", timeout=HANG_S,
                              check=False)
        if done.returncode == NO_RESULT:
            print(f"{self.name}: {done.stderr.strip()}", file=sys.stderr)
        elif done.returncode:
            raise BenchError(f"{' '.join(call)}: exit status {done.returncode}\n{done.stderr}")
        return done

    def analyze(self, *words: object) -> Table:
        """The beats table. A recording that gives no result has no beats."""
        done = self.run("analyze", *words, "--method", self.name, "-o", "-")
        return Table([] if done.returncode else done.stdout.splitlines())


def pair(marked_s: Floats, found_s: Floats, within_s: float) -> tuple[Indices, Indices]:
    """Indices into two rising series of the times that belong together. None is used twice."""
    marks, finds = [], []
    mark = 0
    for find in np.flatnonzero(np.isfinite(found_s)):
        while mark < len(marked_s) and marked_s[mark] < found_s[find] - within_s:
            mark += 1
        if mark < len(marked_s) and marked_s[mark] <= found_s[find] + within_s:
            marks.append(mark)
            finds.append(find)
            mark += 1
    return np.array(marks, dtype=np.intp), np.array(finds, dtype=np.intp)


def known(values: Iterable[float]) -> Floats:
    return np.array([value for value in values if math.isfinite(value)], dtype=np.float64)


def mean(values: Iterable[float]) -> float:
    """Of the known values; NaN if there are none."""
    array = known(values)
    return float(array.mean()) if len(array) else np.nan


def median(values: Iterable[float]) -> float:
    """Of the known values; NaN if there are none."""
    array = known(values)
    return float(np.median(array)) if len(array) else np.nan


def labelled(folder: Path, suffix: str, *columns: str) -> list[tuple[Path, Table]]:
    """Each recording NAME + `suffix` of the folder, with its NAME.labels.csv."""
    ending = ".labels.csv"
    paths = sorted(folder.glob("*" + ending))
    if not paths:
        raise BenchError(f"{folder}: no NAME{ending} files")
    return [(path.with_name(path.name.removesuffix(ending) + suffix), read_table(path, *columns))
            for path in paths]
