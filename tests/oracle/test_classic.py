"""The classic method against a transcription of its description into SciPy, in double."""

import ctypes
import unittest
from collections import Counter
from pathlib import Path

import numpy as np
from scipy import signal

from libpep import BeatCallback, ClassicConfig, SimulatorConfig, call, new, value

RECORDINGS = Path(__file__).resolve().parents[3] / "shared" / "data" / "bcg"
BEAT_GAP = 4
MAX_DELAY_S = 0.2

# Float against double can tip a near tie between two samples, or a peak over a limit.
LEAST_SHARE_IDENTICAL = 0.999


def low_pass(samples, rate_hz):
    taps = signal.firwin(int(0.5 * rate_hz + 0.5) | 1, 40, window="boxcar", fs=rate_hz)
    return signal.convolve(np.pad(samples.astype(float), len(taps) // 2, "edge"), taps, "valid")


def without_baseline(samples, rate_hz):
    second = np.ones(2 * int(0.5 * rate_hz + 0.5) + 1)
    counts = signal.convolve(np.ones(len(samples)), second, "same")
    return samples - signal.convolve(samples, second, "same") / counts


def sharp_peaks(samples, rate_hz):
    return signal.find_peaks(
        samples,
        distance=round(0.27 * rate_hz, 6),
        width=(0.008 * rate_hz, 0.06 * rate_hz),
        prominence=0.5 * np.abs(samples).mean(),
    )[0]


def first_between(candidates, after, last):
    return next((int(c) for c in candidates[candidates > after][:1] if c <= last), None)


def transcription(ecg, bcg, rate_hz):
    """The samples of S and I, or None, by the sample of each R."""
    ecg = without_baseline(low_pass(ecg, rate_hz), rate_hz)
    s_waves = sharp_peaks(np.maximum(-ecg, 0), rate_hz)
    minima = signal.find_peaks(-low_pass(bcg, rate_hz))[0]
    reach = int(MAX_DELAY_S * rate_hz + 0.5)
    beats = {}
    for r in sharp_peaks(ecg, rate_hz):
        s = first_between(s_waves, r, r + reach)
        beats[r] = s, s and first_between(minima, s, s + reach - 2)
    return beats


def library(ecg, bcg, rate_hz):
    """The same from the library, and the beats that it finds too near an end to time."""
    beats, cut_off = {}, set()

    @BeatCallback
    def collect(pointer, _):
        beat = pointer.contents
        beats[beat.r.sample] = tuple(
            None if np.isnan(delay_ms) else beat.r.sample + round(delay_ms * rate_hz / 1000)
            for delay_ms in (beat.s_ms, beat.pep_ms)
        )
        if beat.status == BEAT_GAP:
            cut_off.add(beat.r.sample)

    config = value(ClassicConfig, "classic_config_defaults", ctypes.c_float(rate_hz))
    config.segment_s = max(10, len(ecg) / rate_hz)
    classic = new("classic", config, config)
    call("classic_push", classic, ecg, bcg, len(ecg), collect, None)
    call("classic_flush", classic, collect, None)
    return beats, cut_off


def simulate(random):
    rate_hz = float(random.choice([100, 250, 256, 499.31, 1000]))
    config = value(SimulatorConfig, "simulator_config_defaults", ctypes.c_float(rate_hz))
    config.seed = random.integers(2**32)
    config.heart_rate_bpm = random.uniform(40, 180)
    config.pep_ms = random.uniform(40, 130)
    config.ecg_noise_level = random.uniform(0.002, 0.05)
    config.wave_noise_level = random.uniform(0.01, 0.3)
    config.ectopic_share = random.choice([0, 0.1])
    config.mains_level = random.choice([0, 0.2])
    config.adc_bits = random.choice([0, 10, 16])
    ecg, bcg = np.empty((2, int(10 * rate_hz)), np.float32)
    output = (ctypes.c_void_p * 10)(ecg.ctypes.data, bcg.ctypes.data)
    call("simulator_pull", new("simulator", config, config), output, len(ecg), None, None)
    return ecg, bcg, rate_hz


def read(path):
    """Rows are taken as evenly spaced: all that counts is that both sides get the same."""
    ecg, bcg = np.loadtxt(path, np.float32, delimiter=",", skiprows=1, usecols=(2, 4)).T.copy()
    return ecg, bcg, 256.0


class Comparison(unittest.TestCase):
    def check(self, recordings):
        tally = Counter()
        for ecg, bcg, rate_hz in recordings:
            expected = transcription(ecg, bcg, rate_hz)
            beats, cut_off = library(ecg, bcg, rate_hz)
            for r in cut_off:
                self.assertLess(min(r, len(ecg) - r), 0.5 * rate_hz)
            for r in (beats.keys() | expected.keys()) - cut_off:
                tally["beats"] += 1
                tally["identical"] += beats.get(r) == expected.get(r)
                tally["timed"] += r in beats and beats[r][1] is not None
        print(f"{self.id()}: {dict(tally)}")
        self.assertGreater(tally["timed"], 1000)
        self.assertGreaterEqual(tally["identical"] / tally["beats"], LEAST_SHARE_IDENTICAL)


class Simulations(Comparison):
    def test_r_s_and_i_are_the_same(self):
        self.check(simulate(np.random.default_rng(seed)) for seed in range(1000))


class Patients(Comparison):
    @unittest.skipUnless(RECORDINGS.is_dir(), "the recordings in ../shared/data/bcg are absent")
    def test_r_s_and_i_are_the_same(self):
        self.check(read(path) for path in sorted(RECORDINGS.glob("??-??.csv")))
