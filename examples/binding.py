"""PEP from Python, through ctypes. Usage: binding.py libpep.so.1 FILE.csv RATE_HZ

The file has columns named ecg and bcg. The structures below hold for every version 1.
"""
import csv
import ctypes
import statistics
import sys
from collections.abc import Sequence
from ctypes import (POINTER, c_bool, c_char_p, c_float, c_int, c_int64, c_size_t, c_uint32,
                    c_uint64, c_void_p)

SENSOR_BCG = 1
BEAT_OK = 0


class Config(ctypes.Structure):
    _fields_ = [("sensor", c_int), ("origin", c_int), ("rate_hz", c_float), ("skew_ms", c_float),
                ("comb_hz", c_float), ("max_u95_ms", c_float), ("ecg_step", c_float),
                ("wave_step", c_float), ("ensemble_beats", c_uint32), ("invert_wave", c_bool),
                ("remove_mains", c_bool), ("reserved", c_uint64 * 8)]


class Time(ctypes.Structure):
    _fields_ = [("sample", c_int64), ("fraction", c_float)]


class Beat(ctypes.Structure):
    _fields_ = [("r", Time), ("status", c_int), ("flags", c_uint32), ("rr_ms", c_float),
                ("qrs_onset_ms", c_float), ("qrs_end_ms", c_float), ("s_ms", c_float),
                ("pep_ms", c_float), ("ensemble_ms", c_float), ("u95_ms", c_float),
                ("bound_ms", c_float), ("quality", c_float), ("landmark_ms", c_float * 20),
                ("reserved", c_uint64 * 3)]


BeatCallback = ctypes.CFUNCTYPE(None, POINTER(Beat), c_void_p)


def load(path: str) -> ctypes.CDLL:
    pep = ctypes.CDLL(path)
    pep.pep_config_defaults.argtypes = [c_int, c_float]
    pep.pep_config_defaults.restype = Config
    pep.pep_config_problem.argtypes = pep.pep_estimator_size.argtypes = [POINTER(Config)]
    pep.pep_config_problem.restype = pep.pep_status_string.restype = c_char_p
    pep.pep_estimator_size.restype = c_size_t
    pep.pep_analyze.argtypes = [POINTER(Config), POINTER(c_float), POINTER(c_float), c_size_t,
                                BeatCallback, c_void_p, c_void_p, c_size_t]
    return pep


def analyze(pep: ctypes.CDLL, config: Config, ecg: Sequence[float],
            wave: Sequence[float]) -> list[Beat]:
    if len(ecg) != len(wave):
        raise ValueError("the channels differ in length")
    if problem := pep.pep_config_problem(config):
        raise ValueError(problem.decode())
    beats: list[Beat] = []
    # A beat is valid during the call only, so it is copied.
    on_beat = BeatCallback(lambda beat, _: beats.append(Beat.from_buffer_copy(beat.contents)))
    samples = c_float * len(ecg)
    memory = ctypes.create_string_buffer(pep.pep_estimator_size(config))
    if status := pep.pep_analyze(config, samples(*ecg), samples(*wave), len(ecg), on_beat, None,
                                 memory, len(memory)):
        raise RuntimeError(pep.pep_status_string(status).decode())
    return beats


def main(library: str, recording: str, rate_hz: str) -> None:
    with open(recording, encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    ecg, bcg = ([float(row[name] or "nan") for row in rows] for name in ("ecg", "bcg"))
    pep = load(library)
    beats = analyze(pep, pep.pep_config_defaults(SENSOR_BCG, float(rate_hz)), ecg, bcg)
    peps_ms = [beat.pep_ms for beat in beats if beat.status == BEAT_OK]
    print(f"{len(peps_ms)} beats timed, mean PEP {statistics.mean(peps_ms):.1f} ms")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
