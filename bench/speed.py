#!/usr/bin/python3
"""Times libpep and its peers in one run, on an hour of two channels at 1 kHz. Prints Markdown."""
import argparse
import importlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import ndimage, signal

from beats import Floats

RATE_HZ = 1000
COUNT = 3600 * RATE_HZ
ROUNDS = 5
STUDY_RECORDINGS = 40
TAPS = signal.firwin(501, 40, window="boxcar", fs=RATE_HZ)

Timings = dict[str, tuple[float, int]]  # of each work: its seconds, and the number of its results


def least_seconds(work: Callable[[], object],
                  clock: Callable[[], float] = time.process_time) -> float:
    times = []
    for _ in range(ROUNDS):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def least_elapsed(work: Callable[[], object]) -> float:
    return least_seconds(work, time.perf_counter)


def run(*call: str | Path) -> None:
    done = subprocess.run(call, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr or f"{call[0]} failed")


def classic_in_scipy(ecg: Floats, bcg: Floats) -> Floats:
    """The published method, without error bars."""
    def search(values: Floats) -> Floats:
        peaks: Floats = signal.find_peaks(values, distance=270, width=(8, 60),
                                          prominence=np.abs(values).mean() / 2)[0]
        return peaks

    ecg, bcg = (signal.oaconvolve(channel, TAPS, "same") for channel in (ecg, bcg))
    ecg = ecg - ndimage.uniform_filter1d(ecg, RATE_HZ + 1)
    r, s, minima = search(ecg), search(np.maximum(-ecg, 0)), signal.find_peaks(-bcg)[0]
    own_s = s[np.minimum(np.searchsorted(s, r), len(s) - 1)]
    pep_ms: Floats = minima[np.minimum(np.searchsorted(minima, own_s), len(minima) - 1)] - r
    return pep_ms


def run_measured(call: list[str], piped: Path | None = None, hours: int = 1) -> tuple[float, int]:
    """Processor seconds and peak KiB of a whole process. The rows of `piped` go to it each hour."""
    with tempfile.NamedTemporaryFile("r") as usage:
        timed = ["/usr/bin/time", "-f", "%M", "-o", usage.name, *call]
        with subprocess.Popen(timed, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
            assert process.stdin
            if piped:
                header, rows = piped.read_bytes().split(b"\n", 1)
                process.stdin.writelines([header, b"\n", *[rows] * hours])
            process.stdin.close()
            _, status, used = os.wait4(process.pid, 0)
            if status:
                raise subprocess.CalledProcessError(status, call)
        return used.ru_utime + used.ru_stime, int(usage.read())


def import_package(build: Path, folder: Path) -> Any:
    """The checkout's Python package, on the library that this build has made for it."""
    package = shutil.copytree(Path(__file__).parents[1] / "python" / "libpep", folder / "libpep")
    shutil.copy(build / "bench" / "_pep.so", package)
    sys.path.insert(0, str(folder))
    return importlib.import_module("libpep")


def write_edf(path: Path, frame: pd.DataFrame) -> None:
    """In records of a second, and in steps of a 4096th."""
    count = len(frame.columns)
    fields = [("0", 8), ("", 160), ("01.01.20", 8), ("00.00.00", 8), (256 * (count + 1), 8),
              ("", 44), (len(frame) // RATE_HZ, 8), (1, 8), (count, 4),
              *((name, 16) for name in frame.columns)]
    for field in (("", 88), (-8, 8), (8, 8), (-32767, 8), (32767, 8), ("", 80), (RATE_HZ, 8),
                  ("", 32)):
        fields += [field] * count
    codes = (frame.to_numpy() * 32767 / 8).round().astype("<i2")
    path.write_bytes("".join(str(value).ljust(width) for value, width in fields).encode() +
                     codes.reshape(-1, RATE_HZ, count).transpose(0, 2, 1).tobytes())


def write_study(frame: pd.DataFrame, folder: Path) -> list[Path]:
    """Each recording is another ten minutes of the hour."""
    length = 600 * RATE_HZ
    paths = [folder / f"recording{number}.edf" for number in range(STUDY_RECORDINGS)]
    for number, path in enumerate(paths):
        first = number * (COUNT - length) // STUDY_RECORDINGS
        write_edf(path, frame[first:first + length])
    return paths


def print_row(work: str, clock: str, ours_s: float, peer: str, peer_s: float) -> None:
    print(f"| {work} | {clock} | {ours_s * 1e3:.0f} | {peer} | {peer_s * 1e3:.0f} "
          f"| {peer_s / ours_s:.1f} |", flush=True)


def time_library(build: Path, frame: pd.DataFrame, raw: Path) -> Timings:
    frame.to_numpy().T.copy().tofile(raw)
    lines = subprocess.check_output([build / "bench" / "pep-speed", raw], text=True).splitlines()
    return {name: (float(seconds), int(count)) for name, seconds, count in map(str.split, lines)}


def compare_reading(build: Path, table: Path) -> None:
    work = f"{table.stat().st_size / 1e6:.0f} MB of CSV to a beats table"
    call = [str(build / "pep"), "analyze", str(table), "-o", str(table.with_suffix(".beats.csv"))]
    read = partial(pd.read_csv, table)
    print_row(work, "elapsed", least_elapsed(partial(run, *call)), "`pandas.read_csv` alone",
              least_elapsed(read))
    print_row("The same, both threads added up", "processor",
              min(run_measured(call)[0] for _ in range(ROUNDS)), "`pandas.read_csv` alone",
              least_seconds(read))


def compare_methods(libpep: Any, frame: pd.DataFrame, ours: Timings) -> None:
    classic_s = least_seconds(partial(classic_in_scipy, *frame.to_numpy(np.float64).T.copy()))
    ecg, bcg = frame.to_numpy().T.copy()
    python_s = least_seconds(partial(libpep.analyze, ecg=ecg, bcg=bcg, rate_hz=RATE_HZ))
    for work, ours_s in (("Samples to beats, with a profile", ours["tracked"][0]),
                         ("The same from Python, without a profile", python_s),
                         ("Samples to beats, classic method", ours["classic"][0])):
        print_row(work, "processor", ours_s, "Classic method in SciPy", classic_s)


def compare_study(build: Path, frame: pd.DataFrame, folder: Path) -> None:
    batch = partial(run, build / "pep", "batch", *write_study(frame, folder), "--reports",
                    "-o", folder / "study", "--jobs")
    one_s, two_s = (least_elapsed(partial(batch, jobs)) for jobs in "12")
    print_row(f"{STUDY_RECORDINGS} ten-minute EDF files with reports, `--jobs 2`", "elapsed",
              two_s, "`--jobs 1`", one_s)


def compare_parts(frame: pd.DataFrame, ours: Timings) -> None:
    ecg = frame["ecg"].to_numpy(np.float64)
    print_row("501-tap FIR, block", "processor", ours["fir_block"][0], "`oaconvolve`",
              least_seconds(partial(signal.oaconvolve, ecg, TAPS, "same")))
    print_row("501-tap FIR, stream", "processor", ours["fir_stream"][0], "liquid-dsp's `firfilt`",
              ours["liquid_stream"][0])
    for name, work, distance in (("peaks", "Peaks by prominence and width", None),
                                 ("spaced_peaks", "The same, 270 samples apart", 270)):
        search = partial(signal.find_peaks, ecg, distance=distance, prominence=0.5, width=(8, 60))
        assert abs(len(search()[0]) - ours[name][1]) <= 2, "the two searches disagree"
        print_row(work, "processor", ours[name][0], "`find_peaks`", least_seconds(search))


def compare(build: Path, table: Path) -> None:
    frame = pd.read_csv(table, dtype=np.float32)[["ecg", "bcg"]]
    ours = time_library(build, frame, table.with_suffix(".raw"))
    print("| Work | Time | Ours, ms | Against | Its ms | Times faster |\n|---|---|--:|---|--:|--:|")
    compare_reading(build, table)
    compare_methods(import_package(build, table.parent), frame, ours)
    compare_study(build, frame, table.parent)
    compare_parts(frame, ours)


def show_growth(build: Path, table: Path) -> None:
    print("\n| Hours, through a pipe | Seconds | Peak memory, MiB |\n|--:|--:|--:|")
    call = [str(build / "pep"), "analyze", "-", "--time", "none", "--fs", str(RATE_HZ),
            "-o", os.devnull]
    for hours in (1, 6, 24):
        seconds, kib = run_measured(call, table, hours)
        print(f"| {hours} | {seconds:.2f} | {kib / 1024:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder, with the target pep_speed")
    build = parser.parse_args().build.resolve()
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "hour.csv"
        run(build / "pep", "simulate", "--duration", "3600", "-o", table)
        compare(build, table)
        show_growth(build, table)


if __name__ == "__main__":
    main()
