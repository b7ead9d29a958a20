#include "pep/classic.h"

#include "numeric.h"
#include "timing/classic_tuning.h"

#include <float.h>

pep_classic_config pep_classic_config_defaults(float rate_hz) {
    pep_classic_config config = CLASSIC_DEFAULTS;
    config.rate_hz = rate_hz;
    return config;
}

const char *pep_classic_config_problem(const pep_classic_config *config) {
    if (!config) {
        return "there are no settings";
    }
    if (!within(config->rate_hz, PEP_MIN_RATE_HZ, PEP_MAX_RATE_HZ)) {
        return "the sampling rate must be 100 to 10000 Hz";
    }
    if (!(config->cutoff_hz >= 1 && config->cutoff_hz < config->rate_hz / 2)) {
        return "the cut-off must lie between 1 Hz and half the sampling rate";
    }
    if (!within(config->filter_s, 0.02f, 2) || !within(config->baseline_s, 0.1f, 2) ||
        (unsigned)config->window > PEP_WINDOW_KAISER) {
        return "the filter must last 0.02 to 2 s with a known window, and the baseline 0.1 to 2 s";
    }
    if (!within(config->min_rr_s, 0.05f, 2) || !(config->max_rr_s > config->min_rr_s)) {
        return "the least RR must be 0.05 to 2 s, and the greatest more than that";
    }
    if (!within(config->min_width_s, 0, config->max_width_s) ||
        !within(config->prominence, 0, FLT_MAX)) {
        return "the widths must be in order, and neither they nor the prominence negative";
    }
    if (!within(config->max_delay_s, 0.01f, 1) || !within(config->segment_s, 10, 3600)) {
        return "the greatest delay must be 0.01 to 1 s, and a segment 10 to 3600 s";
    }
    if (!within(config->skew_ms, -100, 100)) {
        return "the skew must be within 100 ms";
    }
    if (!within(config->ecg_step, 0, FLT_MAX) || !within(config->wave_step, 0, FLT_MAX) ||
        !within(config->ecg_noise_slope, 0, FLT_MAX) ||
        !within(config->wave_noise_slope, 0, FLT_MAX)) {
        return "ADC steps and noise must not be negative";
    }
    return NULL;
}
