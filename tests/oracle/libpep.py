"""The shared library named by PEP_LIBRARY, through ctypes: only what these tests call."""

import ctypes
import os
from ctypes import c_bool, c_double, c_float, c_int, c_int64, c_size_t, c_uint32, c_uint64

import numpy as np

CASES = 1000

core = ctypes.CDLL(os.environ["PEP_LIBRARY"])


def struct(*groups):
    """A C structure from pairs of a type and its fields' names."""
    fields = [(name, kind) for kind, names in groups for name in names.split()]
    return type("Struct", (ctypes.Structure,), {"_fields_": fields})


RESERVED = (c_uint64 * 8, "reserved")
Interval = struct((c_double, "low high"))
FirConfig = struct(
    (c_int, "kind window"),
    (c_size_t, "tap_count"),
    (c_double, "rate_hz cutoff_hz upper_hz kaiser_beta"),
    RESERVED,
)
PeaksConfig = struct(
    (Interval, "plateau height threshold prominence width"),
    (c_double, "distance window_length relative_height"),
    RESERVED,
)
Peak = struct(
    (c_size_t, "index left_edge right_edge left_base right_base"),
    (c_double, "height left_drop right_drop prominence width width_height"),
    (c_double, "left_crossing right_crossing"),
)
Summary = struct(
    (c_uint64, "count"), (c_double, "mean sd min max"), (Interval, "mean_ci95"),
    (c_uint64 * 4, "reserved"),
)
Agreement = struct(
    (c_size_t, "count subject_count"),
    (c_double, "bias sd lower upper"),
    (Interval, "bias_ci95 lower_ci95 upper_ci95"),
    (c_double, "slope intercept"),
    (Interval, "slope_ci95"),
    (c_double, "slope_p"),
    (c_uint64 * 4, "reserved"),
)
Beat = struct(
    (struct((c_int64, "sample"), (c_float, "fraction")), "r"),
    (c_int, "status"),
    (c_uint32, "flags"),
    (c_float, "rr_ms qrs_onset_ms qrs_end_ms s_ms pep_ms ensemble_ms u95_ms bound_ms quality"),
    (c_float * 20, "landmark_ms"),
    (c_uint64 * 3, "reserved"),
)
ClassicConfig = struct(
    (c_float, "rate_hz cutoff_hz filter_s"),
    (c_int, "window"),
    (c_float, "baseline_s min_rr_s max_rr_s min_width_s max_width_s prominence max_delay_s"),
    (c_float, "segment_s skew_ms ecg_step wave_step ecg_noise_slope wave_noise_slope"),
    (c_bool, "has_wave invert_wave refine"),
    RESERVED,
)
SimulatorConfig = struct(
    (c_float, "rate_hz heart_rate_bpm end_heart_rate_bpm pep_ms end_pep_ms ramp_start_s ramp_s"),
    (c_float, "rr_jitter_ms rr_breathing_ms rr_slow_ms pep_jitter_ms pep_breathing_ms"),
    (c_float, "breathing_hz breathing_level ectopic_share transit_ms far_delay_ms"),
    (c_float, "ecg_noise_level wave_noise_level noise_corner_hz"),
    (c_float, "mains_hz mains_level comb_hz comb_level"),
    (c_uint32, "adc_bits seed"),
    RESERVED,
)
BeatCallback = ctypes.CFUNCTYPE(None, ctypes.POINTER(Beat), ctypes.c_void_p)


def to_c(argument):
    """Arrays and structures go by address, whole numbers as size_t and real ones as double."""
    if isinstance(argument, np.ndarray):
        assert argument.flags.c_contiguous
        return ctypes.c_void_p(argument.ctypes.data)
    if isinstance(argument, ctypes.Structure):
        return ctypes.byref(argument)
    if isinstance(argument, (int, np.integer)):
        return c_size_t(argument)
    return c_double(argument) if isinstance(argument, float) else argument


def value(result_type, name, *arguments):
    """What the function pep_`name` returns."""
    function = core["pep_" + name]
    function.restype = result_type
    return function(*map(to_c, arguments))


def call(name, *arguments):
    """Calls a function that returns a status, and raises unless it succeeds."""
    status = value(c_int, name, *arguments)
    if status:
        text = value(ctypes.c_char_p, "status_string", c_int(status)).decode()
        raise RuntimeError(f"pep_{name}: {text}")


def memory(name, *arguments):
    """A buffer for pep_`name`_size(), full of NaN, and its size."""
    size = value(c_size_t, name + "_size", *arguments)
    return np.full(size, 0xFF, np.uint8), size


def new(name, size_argument, *init_arguments):
    """A stateful object, which keeps its buffer alive."""
    handle = ctypes.c_void_p()
    handle.buffer, size = memory(name, size_argument)
    call(name + "_init", ctypes.byref(handle), handle.buffer, size, *init_arguments)
    return handle


def seeded(count=CASES):
    """Runs a test with `count` generators of random numbers in turn. A failure names its seed."""

    def decorate(check):
        def test(self):
            for seed in range(count):
                try:
                    check(self, np.random.default_rng(seed))
                except (AssertionError, RuntimeError) as failure:
                    raise AssertionError(f"with seed {seed}") from failure

        return test

    return decorate


def log_uniform(random, low, high):
    """A whole number from `low` to `high`, with small ones as well covered as large ones."""
    return int(np.exp(random.uniform(np.log(low), np.log(high + 1))))
