"""Spline resampling against scipy.interpolate, and sliding correlation against NumPy."""

import unittest
from ctypes import c_int

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import CubicSpline

from libpep import call, log_uniform, memory, seeded

AUTO, DIRECT = c_int(0), c_int(1)


def resample(samples, first, step, count):
    output = np.empty(count, np.float32)
    call("spline_resample", samples, len(samples), first, step, output, count,
         *memory("spline_resample", len(samples)))
    return output


def slide(pattern, signal, method):
    output = np.empty(len(signal) - len(pattern) + 1, np.float32)
    call("correlation_slide", pattern, len(pattern), signal, len(signal), method, output,
         *memory("correlation_slide", len(pattern), method))
    return output


def pearson(pattern, stretch):
    present = np.isfinite(stretch)
    sides = pattern[present].astype(float), stretch[present].astype(float)
    if 4 * present.sum() < 3 * len(pattern) or min(map(np.ptp, sides)) == 0:
        return np.nan
    return np.corrcoef(*sides)[0, 1]


class Spline(unittest.TestCase):
    @seeded(300)
    def test_values_are_those_of_cubicspline(self, random):
        samples = random.normal(size=1 + log_uniform(random, 1, 500)).astype(np.float32)
        first, step = random.uniform(-2, 2), random.uniform(0.05, 3)
        positions = first + step * np.arange(int(len(samples) / step) + 5)
        expected = CubicSpline(np.arange(len(samples)), samples, extrapolate=False)(positions)
        assert_allclose(resample(samples, first, step, len(positions)), expected, atol=1e-6)

    def test_each_run_between_gaps_has_its_own_spline(self):
        samples = np.random.default_rng(0).normal(size=30).astype(np.float32)
        samples[[0, 3, 7, 12, 13, 28]] = np.nan
        positions = np.arange(117) / 4
        expected = np.full(len(positions), np.nan)
        expected[-1] = samples[-1]
        for run in (np.r_[1:3], np.r_[4:7], np.r_[8:12], np.r_[14:28]):
            inside = (positions >= run[0]) & (positions <= run[-1])
            expected[inside] = CubicSpline(run, samples[run])(positions[inside])
        assert_allclose(resample(samples, 0.0, 0.25, len(positions)), expected, atol=1e-6)


class Correlation(unittest.TestCase):
    def check(self, pattern, signal, tolerance):
        """AUTO is the FFT for all but the shortest, in a build that has it."""
        pattern, signal = pattern.astype(np.float32), signal.astype(np.float32)
        stretches = np.lib.stride_tricks.sliding_window_view(signal, len(pattern))
        expected = [pearson(pattern, stretch) for stretch in stretches]
        assert_allclose(slide(pattern, signal, DIRECT), expected, atol=1e-6)
        assert_allclose(slide(pattern, signal, AUTO), expected, atol=tolerance)

    @seeded(30)
    def test_values_are_those_of_corrcoef_at_any_offset_and_scale(self, random):
        count = log_uniform(random, 2, 400)
        offset, scale = random.choice([0, 1e3, 1e6]), 10.0 ** random.integers(-9, 9)
        signal = random.normal(size=count + log_uniform(random, 1, 3000) - 1)
        self.check(offset + random.normal(size=count), scale * (offset + signal), 1e-5)

    @seeded(30)
    def test_gaps_flat_stretches_steps_and_bursts_spoil_no_other_place(self, random):
        pattern = random.normal(size=log_uniform(random, 32, 200))
        pattern[random.integers(1, 2 * len(pattern)):] = 0
        signal = random.normal(size=1200)
        for spoil in random.choice(5, 8):
            part = signal[random.integers(len(signal)):][:log_uniform(random, 1, 400)]
            factor = 10 ** random.uniform(0, 6)
            part[:] = (np.nan, np.inf, 7.0, part + factor, part * factor)[spoil]
        self.check(pattern, signal, 1e-3)

    def test_flat_pattern_correlates_with_nothing(self):
        signal = np.random.default_rng(0).normal(size=500).astype(np.float32)
        for method in (AUTO, DIRECT):
            assert_array_equal(slide(np.full(50, 0.1, np.float32), signal, method), np.nan)
