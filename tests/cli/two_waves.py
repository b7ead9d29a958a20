"""A BCG with two troughs of one figure, either of which could be I, as in tests/support."""
import numpy as np

from support import CommandTest, nearest

FIRST_MS = 55  # the usual PEP of the first trough, which is the simulator's true one
APART_MS = 50
SAME_WAVE_MS = 4  # each trough's slopes and the filters move the other a little


def _bell(ms):
    return np.exp(-0.5 * (ms / 8) ** 2)


def _figure(ms):
    """A trough at 0 between two peaks, like H, I and J."""
    return 0.6 * (_bell(ms + APART_MS / 2) + _bell(ms - APART_MS / 2)) - _bell(ms)


class TwoWavesTest(CommandTest):
    def two_waves(self, name, second_share, *options, pep_ms=FIRST_MS, late_ms=0):
        """Writes a recording, and returns its true beats.

        The second trough has `second_share` of the troughs' height: a number, or a function of the
        time in seconds. The first comes `late_ms` after the true PEP.
        """
        signals, truth = self.simulate(name, "--fs", 250, "--duration", 30, "--pep", pep_ms,
                                       *options)
        time_s = signals["time_s"]
        event_s = truth["t_r_s"] + (truth["pep_ms"] + late_ms) / 1000
        ms = 1000 * (time_s - event_s[nearest(event_s, time_s)])
        share = second_share(time_s) if callable(second_share) else second_share
        noise = np.random.default_rng(1).normal(0, 0.02, len(ms))
        bcg = (1 - share) * _figure(ms) + share * _figure(ms - APART_MS) + noise
        self.write_table(name, time_s=time_s, ecg=signals["ecg"], bcg=bcg.round(4))
        return truth

    def assert_wave(self, beats, truth, later_ms, column="pep_ms"):
        """Nearly every beat is timed, each `later_ms` after its true PEP."""
        timed = beats["status"] == "ok"
        true_ms = truth["pep_ms"][nearest(truth["t_r_s"], beats["t_r_s"][timed])]
        self.assertLessEqual(np.sum(~timed), 1)
        np.testing.assert_allclose(beats[column][timed] - true_ms, later_ms, atol=SAME_WAVE_MS)
