"""The classic method against its transcription into SciPy, on simulated recordings."""

import ctypes

import numpy as np

from classic_reference import Comparison
from libpep import SimulatorConfig, call, new, value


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


class Simulations(Comparison):
    def test_r_s_and_i_are_the_same(self):
        self.check(simulate(np.random.default_rng(seed)) for seed in range(1000))
