"""The C library, as the headers in include/pep/ declare it. ctypes releases the GIL in each call.

Version 1 of the library never changes a struct's layout, so the twins here stay true.
"""
import ctypes
import os
from ctypes import (POINTER, c_bool, c_char, c_char_p, c_double, c_float, c_int, c_size_t, c_uint,
                    c_uint32, c_uint64, c_void_p)
from pathlib import Path
from typing import Any

BEATS_LINE_SIZE = 4096
PROFILE_MAX_BYTES = 2048


class Config(ctypes.Structure):
    _fields_ = [("sensor", c_int), ("origin", c_int), ("rate_hz", c_float), ("skew_ms", c_float),
                ("comb_hz", c_float), ("max_u95_ms", c_float), ("ecg_step", c_float),
                ("wave_step", c_float), ("ensemble_beats", c_uint32), ("invert_wave", c_bool),
                ("remove_mains", c_bool), ("reserved", c_uint64 * 8)]


class IoError(ctypes.Structure):
    _fields_ = [("message", c_char * 2048), ("reserved", c_uint64 * 4)]


class BeatLines(ctypes.Structure):
    """Of python/callbacks.c."""
    _fields_ = [("text", c_void_p), ("length", c_size_t), ("room", c_size_t), ("rate_hz", c_double),
                ("sensors", c_uint), ("origin", c_int), ("lost", c_bool)]


# The type of each function's result, and then those of its arguments.
FUNCTIONS: dict[str, list[Any]] = {
    "pep_version": [c_char_p],
    "pep_status_string": [c_char_p, c_int],
    "pep_job_create": [c_void_p, c_char_p],
    "pep_job_free": [None, c_void_p],
    "pep_job_set": [c_int, c_void_p, c_char_p, c_char_p],
    "pep_job_add_file": [c_int, c_void_p, c_char_p],
    "pep_job_add_channel": [c_int, c_void_p, c_char_p, c_char_p, c_void_p, c_size_t, c_double],
    "pep_job_use_profile": [c_int, c_void_p, c_char_p, c_size_t],
    "pep_job_on_progress": [c_int, c_void_p, c_void_p, c_void_p],
    "pep_job_run": [c_int, c_void_p],
    "pep_job_status": [c_int, c_void_p],
    "pep_job_error": [c_char_p, c_void_p],
    "pep_job_warning": [c_char_p, c_void_p, c_size_t, POINTER(c_char_p)],
    "pep_job_input": [c_char_p, c_void_p, c_size_t],
    "pep_job_summary": [c_char_p, c_void_p],
    "pep_job_facts": [c_void_p, c_void_p, c_char_p],
    "pep_job_table": [c_void_p, c_void_p, c_char_p],
    "pep_job_digest": [c_char_p, c_void_p],
    "pep_fact_first": [c_void_p, c_void_p],
    "pep_fact_next": [c_void_p, c_void_p],
    "pep_fact_kind_of": [c_int, c_void_p],
    "pep_fact_name": [c_char_p, c_void_p],
    "pep_fact_number": [c_double, c_void_p],
    "pep_fact_text": [c_char_p, c_void_p],
    "pep_rows_count": [c_size_t, c_void_p],
    "pep_rows_column": [c_char_p, c_void_p, c_size_t],
    "pep_rows_text": [c_char_p, c_void_p, c_char_p, c_size_t],
    "pep_rows_csv": [c_char_p, c_void_p, c_size_t],
    "pep_study_plan": [c_size_t, c_void_p],
    "pep_study_profiles": [c_size_t, c_void_p],
    "pep_study_name": [c_char_p, c_void_p, c_size_t],
    "pep_study_part": [c_void_p, c_void_p, c_size_t],
    "pep_study_collect": [c_void_p, c_void_p, c_size_t, c_char_p, c_char_p],
    "pep_report_html": [c_char_p, c_void_p],
    "pep_report_review_html": [c_char_p, c_void_p],
    "pep_profile_read_file": [c_int, c_char_p, c_void_p, POINTER(c_size_t), POINTER(IoError)],
    "pep_beats_line": [c_int, c_void_p, c_uint, c_int, c_void_p, c_double],
    "pep_config_defaults": [Config, c_int, c_float],
    "pep_config_problem": [c_char_p, POINTER(Config)],
    "pep_estimator_size": [c_size_t, POINTER(Config)],
    "pep_estimator_init": [c_int, POINTER(c_void_p), c_void_p, c_size_t, POINTER(Config)],
    "pep_estimator_enable_landmarks": [c_int, c_void_p],
    "pep_estimator_use_profile": [c_int, c_void_p, c_char_p, c_size_t],
    "pep_estimator_push": [c_int, c_void_p, c_void_p, c_void_p, c_size_t, c_void_p, c_void_p],
    "pep_estimator_skip": [c_int, c_void_p, c_uint64, c_void_p, c_void_p],
    "pep_estimator_flush": [c_int, c_void_p, c_void_p, c_void_p],
    "pep_python_free_lines": [None, POINTER(BeatLines)],
}


def load() -> ctypes.CDLL:
    path = Path(__file__).with_name("_pep.dll" if os.name == "nt" else "_pep.so")
    try:
        library = ctypes.CDLL(str(path))
    except OSError as error:
        raise ImportError(f"libpep cannot load its C library: {error}. Install the library that "
                          "this names, or build libpep on this computer with 'pip install'"
                          ) from None
    for name, (result, *arguments) in FUNCTIONS.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


def decode(text: bytes | None) -> str:
    return (text or b"").decode("utf-8", "replace")


pep = load()
