"""The classic method against a transcription of its description into SciPy, in double."""

import ctypes
import unittest
from collections import Counter

import numpy as np
from scipy import signal

from libpep import BeatCallback, ClassicConfig, call, new, value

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
