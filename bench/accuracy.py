#!/usr/bin/python3
"""Measures the tracked and the classic method on public recordings, and prints a Markdown table."""
import argparse
import math
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import indirect
import intervals
import marked
import planted
import polarity
import same_wave
import variability
from beats import BenchError, Method

BUILT_COMMAND = Path(__file__).resolve().parents[1] / "build" / "pep"


@dataclass(frozen=True)
class DataSet:
    title: str
    folder: str
    measure: Callable[[Method, Path], dict[str, float]]
    has_classic: bool = True  # the classic rule has no QRS onset, ICG or choice of wave


SETS = {
    "beats": DataSet("MIT-BIH Arrhythmia", "mitdb", marked.detection),
    "noise": DataSet("MIT-BIH Noise Stress", "noise", marked.detection),
    "onset": DataSet("LUDB", "ludb", marked.qrs_onset, has_classic=False),
    "bcg": DataSet("BCG, valve patients", "bcg", indirect.bcg),
    "axes": DataSet("BCG, three axes", "bcg", indirect.three_axes, has_classic=False),
    "scg": DataSet("SCG, rest and exercise", "scg", indirect.scg),
    "icg": DataSet("ReBeatICG", "icg", marked.icg_landmarks, has_classic=False),
    "rated": DataSet("PEPbench example", "icg_dated", marked.rated_pep, has_classic=False),
    "lvet": DataSet("ReBeatICG", "icg", intervals.marked_lvet, has_classic=False),
    "pulse": DataSet("SCG and PPG", "scg", intervals.chest_and_pulse, has_classic=False),
    "planted": DataSet("Planted delays", "bcg", planted.planted),
    "pieces": DataSet("Pieces, valve patients", "long", same_wave.pieces, has_classic=False),
    "recovery": DataSet("Recovery from exercise", "recovery", same_wave.recovery,
                        has_classic=False),
    "between": DataSet("Between patients", "long", same_wave.between_people, has_classic=False),
    "invert-bcg": DataSet("Advice to invert, BCG", "long", polarity.bcg, has_classic=False),
    "invert-icg": DataSet("Advice to invert, ICG", "icg", polarity.icg, has_classic=False),
    "hrv": DataSet("HRV, MIT-BIH Arrhythmia", "mitdb", variability.against_marks,
                   has_classic=False),
}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the recordings, laid out as README.md says")
    parser.add_argument("--pep", type=Path, default=BUILT_COMMAND,
                        help="the command (default: build/pep)")
    parser.add_argument("--sets", nargs="+", choices=SETS, default=list(SETS), metavar="SET",
                        help=f"any of {', '.join(SETS)} (default: all)")
    return parser.parse_args()


def cell(figure: str, value: float) -> str:
    if math.isnan(value):
        return "n/a"
    if isinstance(value, int):
        return str(value)
    return f"{value:.1f}" if figure.endswith(", ms") else f"{value:.3f}"


def print_rows(data: DataSet, program: Path, folder: Path) -> None:
    tracked = data.measure(Method(program, "tracked"), folder)
    classic = data.measure(Method(program, "classic"), folder) if data.has_classic else {}
    for number, (figure, value) in enumerate(tracked.items()):
        cells = ("" if number else data.title, figure, cell(figure, value),
                 cell(figure, classic.get(figure, math.nan)))
        print(f"| {' | '.join(cells)} |", flush=True)


def run(program: Path, root: Path, sets: list[DataSet]) -> None:
    if not program.is_file():
        raise BenchError(f"{program}: no such program; build it, or name it with --pep")
    present = [data for data in sets if (root / data.folder).is_dir()]
    for data in sets:
        if data not in present:
            print(f"leaving out {data.title}: no folder {root / data.folder}", file=sys.stderr)
    if not present:
        raise BenchError(f"{root}: none of the sets is there")
    print("| Set | Figure | Tracked | Classic |\n|---|---|--:|--:|")
    for data in present:
        print_rows(data, program.resolve(), root / data.folder)


def main() -> None:
    arguments = parse_arguments()
    try:
        run(arguments.pep, arguments.folder, [SETS[name] for name in arguments.sets])
    except (BenchError, OSError, subprocess.TimeoutExpired) as error:
        sys.exit(f"accuracy.py: {error}")


if __name__ == "__main__":
    main()
