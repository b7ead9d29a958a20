"""The indices of heart rate variability, by NumPy and SciPy."""
import numpy as np
from scipy import interpolate, signal

from support import CommandTest


def by_numpy(t, nn):
    known, steps, sums = nn[~np.isnan(nn)], np.diff(nn), nn[1:] + nn[:-1]
    since = t - t[~np.isnan(nn)][0]
    blocks = [nn[since // 300 == block] for block in range(int((since[-1] + 30) // 300))]
    return {"mean_nn_ms": known.mean(), "mean_rate_bpm": 60000 / known.mean(),
            "rate_range_bpm": np.ptp(60000 / known), "rate_ratio": known.max() / known.min(),
            "min_rate_bpm": 60000 / known.max(), "max_rate_bpm": 60000 / known.min(),
            "sdnn_ms": known.std(ddof=1), "cv_percent": 100 * known.std(ddof=1) / known.mean(),
            "rmssd_ms": np.sqrt(np.nanmean(steps ** 2)),
            "pnn50_percent": 100 * np.mean(np.abs(steps[~np.isnan(steps)]).round(6) > 50),
            "sd1_ms": np.nanstd(steps, ddof=1) / 2 ** 0.5,
            "sd2_ms": np.nanstd(sums, ddof=1) / 2 ** 0.5,
            "sdann_ms": np.std([np.nanmean(block) for block in blocks], ddof=1),
            "sdnn_index_ms": np.mean([np.nanstd(block, ddof=1) for block in blocks])}


def band(hz, density, low, high):
    step = hz[1]
    return density @ np.clip(np.minimum(hz + step / 2, high) - np.maximum(hz - step / 2, low),
                             0, None)


def by_scipy(t, nn):
    t, nn = t[~np.isnan(nn)], nn[~np.isnan(nn)]
    grid = interpolate.CubicSpline(t, nn)(np.arange(t[0], t[-1], 0.25))
    rest = len(grid) - 1200
    hop = rest // -(-rest // 600)
    welch = signal.welch(grid, 4, nperseg=1200, noverlap=1200 - hop, nfft=4096)
    power = {"lf_ms2": band(*welch, 0.04, 0.15), "hf_ms2": band(*welch, 0.15, 0.4)}
    if t[-1] < 3600:
        power.update(vlf_ms2=band(*welch, 0.0033, 0.04), total_ms2=band(*welch, 0, 0.4))
    else:
        whole = signal.periodogram(grid, 4)
        power.update(ulf_ms2=band(*whole, 0, 0.0033), vlf_ms2=band(*whole, 0.0033, 0.04))
        power["total_ms2"] = sum(power.values())
    return {**power, "lf_hf_ratio": power["lf_ms2"] / power["hf_ms2"],
            "rsa_ln_ms2": np.log(power["hf_ms2"])}


class HrvTest(CommandTest):
    def assert_agrees(self, result, t, nn):
        for expected, tolerance in ((by_numpy(t, nn), 0.001), (by_scipy(t, nn), 0.02)):
            for key, value in expected.items():
                self.assertAlmostEqual(result[key], value, delta=tolerance * value, msg=key)
