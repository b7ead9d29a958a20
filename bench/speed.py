#!/usr/bin/python3
"""Times libpep and its peers in one run, on an hour of two channels at 1 kHz. Prints Markdown."""
import argparse
import os
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import ndimage, signal

from beats import Floats

RATE_HZ = 1000
COUNT = 3600 * RATE_HZ
ROUNDS = 5
TAPS = signal.firwin(501, 40, window="boxcar", fs=RATE_HZ)


def least_seconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(ROUNDS):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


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


def print_row(work: str, ours_s: float, peer: str, peer_s: float, aim: float) -> None:
    ratio = peer_s / ours_s
    print(f"| {work} | {ours_s / COUNT * 1e9:.1f} | {peer} | {peer_s / COUNT * 1e9:.1f} "
          f"| {ratio:.1f} | {aim:g}{'' if ratio > aim else ', missed'} |", flush=True)


def compare(build: Path, table: Path) -> None:
    frame = pd.read_csv(table, dtype=np.float32)
    raw = table.with_suffix(".raw")
    frame[["ecg", "bcg"]].to_numpy().T.copy().tofile(raw)
    lines = subprocess.check_output([build / "bench" / "pep-speed", raw], text=True).splitlines()
    ours = {name: (float(seconds), int(count)) for name, seconds, count in map(str.split, lines)}
    ecg, bcg = (frame[name].to_numpy(np.float64) for name in ("ecg", "bcg"))
    print("| Work | Ours, ns | Peer | Its ns | Times faster | Aim |\n|---|--:|---|--:|--:|--:|")
    classic_s = least_seconds(partial(classic_in_scipy, ecg, bcg))
    print_row("Samples to beats, tracked", ours["tracked"][0], "Classic in SciPy", classic_s, 40)
    print_row("Samples to beats, classic", ours["classic"][0], "Classic in SciPy", classic_s, 8)
    print_row("501-tap FIR, block", ours["fir_block"][0], "`oaconvolve`",
              least_seconds(partial(signal.oaconvolve, ecg, TAPS, "same")), 1)
    print_row("501-tap FIR, stream", ours["fir_stream"][0], "liquid-dsp's `firfilt`",
              ours["liquid_stream"][0], 1)
    for name, work, distance in (("peaks", "Peaks by prominence and width", None),
                                 ("spaced_peaks", "The same, 270 samples apart", 270)):
        search = partial(signal.find_peaks, ecg, distance=distance, prominence=0.5, width=(8, 60))
        assert abs(len(search()[0]) - ours[name][1]) <= 2, "the two searches disagree"
        print_row(work, ours[name][0], "`find_peaks`", least_seconds(search), 2)
    call = [str(build / "pep"), "analyze", str(table), "-o", str(table.with_suffix(".beats.csv"))]
    print_row(f"{table.stat().st_size / 1e6:.0f} MB of CSV to a beats table",
              min(run_measured(call)[0] for _ in range(ROUNDS)), "`pandas.read_csv` alone",
              least_seconds(partial(pd.read_csv, table)), 2)


def show_growth(build: Path, table: Path) -> None:
    print("\n| Hours, through a pipe | Seconds | Peak memory, MiB |\n|--:|--:|--:|")
    call = [str(build / "pep"), "analyze", "-", "--time", "none", "--fs", str(RATE_HZ),
            "-o", os.devnull]
    for hours in (1, 6, 24):
        seconds, kib = run_measured(call, table, hours)
        print(f"| {hours} | {seconds:.2f} | {kib / 1024:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder, with pep and bench/pep-speed")
    build = parser.parse_args().build.resolve()
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder) / "hour.csv"
        subprocess.run([build / "pep", "simulate", "--duration", "3600", "-o", table], check=True,
                       stdout=subprocess.DEVNULL)
        compare(build, table)
        show_growth(build, table)


if __name__ == "__main__":
    main()
