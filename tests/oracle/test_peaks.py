"""Peak search against scipy.signal.find_peaks."""

import unittest
import warnings
from ctypes import byref, c_size_t

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

from libpep import Interval, Peak, PeaksConfig, call, log_uniform, memory, seeded, value

# Our name and SciPy's.
RANGES = {
    "plateau": "plateau_size",
    "height": "height",
    "threshold": "threshold",
    "prominence": "prominence",
    "width": "width",
}
SETTINGS = {"distance": "distance", "window_length": "wlen", "relative_height": "rel_height"}
PROPERTIES = {
    "left_edge": "left_edges",
    "right_edge": "right_edges",
    "left_base": "left_bases",
    "right_base": "right_bases",
    "height": "peak_heights",
    "left_drop": "left_thresholds",
    "right_drop": "right_thresholds",
    "prominence": "prominences",
    "width": "widths",
    "width_height": "width_heights",
    "left_crossing": "left_ips",
    "right_crossing": "right_ips",
}
# The property that each range limits.
LIMITED = {
    "plateau_size": "plateau_sizes",
    "height": "peak_heights",
    "threshold": "left_thresholds",
    "prominence": "prominences",
    "width": "widths",
}
# Open ranges make SciPy report every property.
UNLIMITED = dict.fromkeys(RANGES.values(), (-np.inf, np.inf))


def our_peaks(samples, conditions):
    config = value(PeaksConfig, "peaks_config_defaults")
    for ours, theirs in RANGES.items():
        setattr(config, ours, Interval(*conditions[theirs]))
    for ours, theirs in SETTINGS.items():
        setattr(config, ours, conditions.get(theirs, getattr(config, ours)))
    peaks, found = np.empty(len(samples) // 2, np.dtype(Peak)), c_size_t()
    scratch = memory("peaks_find", len(samples))
    call("peaks_find", config, samples, len(samples), peaks, len(peaks), byref(found), *scratch)
    return peaks[: found.value]


def scipy_peaks(samples, conditions):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)  # about prominences and widths of zero
        return signal.find_peaks(samples, **conditions)


def assert_same_peaks(peaks, indices, properties):
    assert_array_equal(peaks["index"], indices)
    for ours, theirs in PROPERTIES.items():
        assert_allclose(peaks[ours], properties[theirs], rtol=0, atol=1e-9, err_msg=ours)


def random_signal(random, count, whole_numbers):
    """Noise, a random walk or a noisy wave, at times with plateaus and holes."""
    samples = random.normal(size=count)
    shape = random.integers(3)
    if shape == 1:
        samples = np.cumsum(samples)
    elif shape == 2:
        samples += 8 * np.sin(np.arange(count) * random.uniform(5, 50) / count)
    if whole_numbers:
        samples = np.round(samples * random.uniform(0.5, 3))
    if random.random() < 0.4:
        samples = np.repeat(samples, random.geometric(0.6, count))[:count]
    if random.random() < 0.3:
        samples[random.integers(count, size=log_uniform(random, 1, 10))] = np.nan
    return samples.astype(np.float32)


def random_conditions(random, samples):
    """Limits are values that some peak has, so they bite, and test that ranges are closed."""
    conditions = dict(UNLIMITED)
    if random.random() < 0.5:
        conditions["wlen"] = log_uniform(random, 2, 2 * len(samples) + 2) - random.choice([0, 0.7])
    if random.random() < 0.7:
        conditions["rel_height"] = random.choice([0, 1, 1.5, random.random(), random.random()])
    indices, properties = scipy_peaks(samples, conditions)
    for name, limited in LIMITED.items():
        if len(indices) and random.random() < 0.4:
            ordered = np.sort(properties[limited])
            low, high = ordered[(random.uniform([0, 0.6], [0.4, 1]) * len(ordered)).astype(int)]
            conditions[name] = [(low, high), (low, np.inf), (-np.inf, high)][random.integers(3)]
    return conditions


def random_distance(random):
    return log_uniform(random, 1, 200) + random.choice([0, 0.3])


def keep_distance_preferring_later(indices, heights, distance):
    kept = []
    for _, index in sorted(zip(heights, indices), reverse=True):
        if all(abs(index - other) >= distance for other in kept):
            kept.append(index)
    return np.isin(indices, kept)


class Peaks(unittest.TestCase):
    def check(self, samples, conditions):
        assert_same_peaks(our_peaks(samples, conditions), *scipy_peaks(samples, conditions))

    @seeded()
    def test_every_condition_and_property_agrees(self, random):
        samples = random_signal(random, log_uniform(random, 3, 5000), whole_numbers=False)
        self.check(samples, random_conditions(random, samples))

    @seeded()
    def test_distance_agrees_where_heights_differ(self, random):
        samples = random_signal(random, log_uniform(random, 30, 5000), whole_numbers=False)
        # Each run of equal samples is replaced by its rank among the runs, so none are tied.
        run = np.cumsum(np.diff(samples, prepend=np.nan) != 0) - 1
        rank = np.argsort(np.argsort(samples[np.unique(run, return_index=True)[1]]))
        samples = np.where(np.isnan(samples), np.nan, rank[run]).astype(np.float32)
        conditions = random_conditions(random, samples)
        self.check(samples, {**conditions, "distance": random_distance(random)})

    @seeded()
    def test_equal_values_give_the_same_bases_and_widths(self, random):
        samples = random_signal(random, log_uniform(random, 3, 5000), whole_numbers=True)
        self.check(samples, random_conditions(random, samples))

    @seeded()
    def test_later_of_equal_peaks_stays(self, random):
        samples = random_signal(random, log_uniform(random, 30, 500), whole_numbers=True)
        distance = random_distance(random)
        indices, properties = scipy_peaks(samples, UNLIMITED)
        kept = keep_distance_preferring_later(indices, properties["peak_heights"], distance)
        assert_same_peaks(
            our_peaks(samples, {**UNLIMITED, "distance": distance}),
            indices[kept],
            {name: values[kept] for name, values in properties.items()},
        )

    @seeded(10)
    def test_walks_over_blocks_of_a_million_samples_agree(self, random):
        """Few peaks on long slopes, so that SciPy's own walks stay affordable."""
        count = random.integers(2 * 16**5, 3 * 16**5)
        corners = np.sort(random.integers(count, size=40))
        heights = random.normal(size=40) + 8 * np.sin(np.pi * corners / count)
        samples = np.interp(np.arange(count), corners, heights)
        if random.random() < 0.5:
            samples = np.round(samples * 100)
        if random.random() < 0.3:
            samples[random.integers(count)] = np.nan
        self.check(samples.astype(np.float32), {**UNLIMITED, "rel_height": random.uniform(0.5, 1)})
