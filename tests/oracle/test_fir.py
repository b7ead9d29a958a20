"""FIR design and filtering against scipy.signal."""

import unittest
from ctypes import byref, c_double, c_int, c_size_t

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from libpep import FirConfig, call, log_uniform, memory, new, seeded

# In the order of the library's enums.
KINDS = ["lowpass", "highpass", "bandpass", "bandstop"]
WINDOWS = ["boxcar", "hann", "hamming", "blackman", "kaiser"]
EDGES = ["constant", "edge", "symmetric"]

# Of the greatest sum that the taps could make: some eight roundings of a float.
FILTER_TOLERANCE = 1e-6


def random_design(random):
    kind, window = random.integers(len(KINDS)), random.integers(len(WINDOWS))
    tap_count = log_uniform(random, 1, 2000) | (KINDS[kind] in ("highpass", "bandstop"))
    if tap_count == 2 and WINDOWS[window] in ("hann", "blackman"):
        tap_count = 4  # both taps would be zero
    rate_hz = random.uniform(1, 10000)
    low_hz, high_hz = np.sort(random.uniform(0.001, 0.499, 2)) * rate_hz
    return FirConfig(kind, window, tap_count, rate_hz, low_hz, high_hz, random.uniform(0, 20))


def firwin(config):
    kind, window = KINDS[config.kind], WINDOWS[config.window]
    return signal.firwin(
        config.tap_count,
        [config.cutoff_hz, config.upper_hz] if kind.startswith("band") else config.cutoff_hz,
        window=(window, config.kaiser_beta) if window == "kaiser" else window,
        pass_zero=kind,
        fs=config.rate_hz,
    )


def random_filtering(random):
    """Taps without symmetry, so that their order matters, an edge and a signal."""
    tap_count = log_uniform(random, 1, 127) if random.random() < 0.6 else random.integers(128, 700)
    taps = random.normal(size=tap_count).astype(np.float32)
    samples = random.normal(random.normal(), size=log_uniform(random, 1, 30000)).astype(np.float32)
    if random.random() < 0.2:
        samples[random.integers(len(samples))] = np.nan
    return taps, random.integers(len(EDGES)), samples


def assert_is_convolution(output, taps, edge, samples):
    padded = np.pad(samples.astype(float), (len(taps) // 2, (len(taps) - 1) // 2), EDGES[edge])
    expected = signal.convolve(padded, taps.astype(float), "valid", "direct")
    scale = np.abs(taps).sum() * np.abs(np.nan_to_num(samples)).max()
    assert_allclose(output, expected, rtol=0, atol=FILTER_TOLERANCE * scale)


def filter_block(taps, edge, samples):
    output = np.empty_like(samples)
    scratch = memory("fir_apply", len(taps))
    call("fir_apply", taps, len(taps), c_int(edge), samples, len(samples), output, *scratch)
    return output


def filter_stream(fir, blocks):
    output = np.empty(sum(map(len, blocks)), np.float32)
    written, done = c_size_t(), 0
    for block in blocks:
        call("fir_push", fir, block, len(block), output[done:], byref(written))
        done += written.value
    call("fir_flush", fir, output[done:], byref(written))
    return output[: done + written.value]


class Design(unittest.TestCase):
    @seeded(2000)
    def test_taps_are_those_of_firwin(self, random):
        config = random_design(random)
        exact, rounded = np.empty(config.tap_count), np.empty(config.tap_count, np.float32)
        call("fir_design_double", config, exact)
        call("fir_design", config, rounded)
        assert_allclose(exact, firwin(config), rtol=0, atol=1e-10 * np.abs(exact).max())
        assert_array_equal(rounded, exact.astype(np.float32))

    @seeded()
    def test_response_is_that_of_freqz(self, random):
        taps = random.normal(size=log_uniform(random, 1, 2000)).astype(np.float32)
        rate_hz = random.uniform(1, 10000)
        frequency_hz = random.uniform(-1, 1) * rate_hz
        gain, phase = c_double(), c_double()
        call("fir_response", taps, len(taps), rate_hz, frequency_hz, byref(gain), byref(phase))
        _, expected = signal.freqz(taps.astype(float), worN=[frequency_hz], fs=rate_hz)
        assert_allclose(gain.value * np.exp(1j * phase.value), expected[0], rtol=0, atol=1e-9)


class Filtering(unittest.TestCase):
    @seeded()
    def test_block_is_the_convolution(self, random):
        case = random_filtering(random)
        assert_is_convolution(filter_block(*case), *case)

    @seeded()
    def test_stream_is_the_convolution_however_it_is_cut(self, random):
        taps, edge, samples = random_filtering(random)
        fir = new("fir", len(taps), taps, len(taps), c_int(edge))
        cuts = np.sort(random.integers(len(samples) + 1, size=log_uniform(random, 1, 100)))
        output = filter_stream(fir, np.split(samples, cuts))
        assert_is_convolution(output, taps, edge, samples)
        assert_array_equal(filter_stream(fir, [samples]), output)

    @seeded()
    def test_zero_edge_is_scipys_same_mode(self, random):
        taps = random.integers(-9, 10, log_uniform(random, 1, 40)).astype(np.float32)
        samples = random.integers(-9, 10, log_uniform(random, 1, 100)).astype(np.float32)
        expected = signal.convolve(samples, taps, "same", "direct")
        assert_array_equal(filter_block(taps, EDGES.index("constant"), samples), expected)
