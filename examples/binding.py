"""PEP from Python, through ctypes. Usage: binding.py libpep-analysis.so.1 FILE.csv RATE_HZ

The file has columns named ecg and bcg. The library's objects are opaque, so no struct is declared.
"""
import csv
import ctypes
import sys
from collections.abc import Mapping, Sequence
from ctypes import POINTER, c_char_p, c_double, c_float, c_size_t, c_void_p

# The type of each function's result, and of its arguments.
FUNCTIONS: dict[str, tuple[type | None, list[type]]] = {
    "pep_job_create": (c_void_p, [c_char_p]),
    "pep_job_add_channel": (ctypes.c_int, [c_void_p, c_char_p, c_char_p, POINTER(c_float),
                                           c_size_t, c_double]),
    "pep_job_run": (ctypes.c_int, [c_void_p]),
    "pep_job_error": (c_char_p, [c_void_p]),
    "pep_job_warning": (c_char_p, [c_void_p, c_size_t, c_void_p]),
    "pep_job_facts": (c_void_p, [c_void_p, c_char_p]),
    "pep_fact_find": (c_void_p, [c_void_p, c_char_p]),
    "pep_fact_number": (c_double, [c_void_p]),
    "pep_job_free": (None, [c_void_p]),
}


def load(path: str) -> ctypes.CDLL:
    pep = ctypes.CDLL(path)
    for name, (result, arguments) in FUNCTIONS.items():
        function = getattr(pep, name)
        function.restype, function.argtypes = result, arguments
    return pep


def analyze(pep: ctypes.CDLL, channels: Mapping[str, Sequence[float]], rate_hz: float,
            keys: Sequence[str]) -> list[float]:
    """The numbers that have these keys in the summary."""
    # The job does not copy the samples, so they must outlive it.
    arrays = {name: (c_float * len(values))(*values) for name, values in channels.items()}
    job = pep.pep_job_create(b"analyze")
    try:
        for name, samples in arrays.items():
            pep.pep_job_add_channel(job, name.encode(), None, samples, len(samples), rate_hz)
        if pep.pep_job_run(job):
            sys.exit(pep.pep_job_error(job).decode())
        index = 0
        while warning := pep.pep_job_warning(job, index, None):
            print("warning:", warning.decode(), file=sys.stderr)
            index += 1
        summary = pep.pep_job_facts(job, b"summary")
        return [pep.pep_fact_number(pep.pep_fact_find(summary, key.encode())) for key in keys]
    finally:
        pep.pep_job_free(job)


def main(library: str, recording: str, rate_hz: str) -> None:
    with open(recording, encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    channels = {name: [float(row[name] or "nan") for row in rows] for name in ("ecg", "bcg")}
    count, mean_ms = analyze(load(library), channels, float(rate_hz),
                             ["pep_ms.count", "pep_ms.mean"])
    print(f"{count:.0f} beats timed, mean PEP {mean_ms:.1f} ms")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
