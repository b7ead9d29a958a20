#include "pep/estimator.h"

#include "numeric.h"

#include <float.h>

pep_config pep_config_defaults(pep_sensor sensor, float rate_hz) {
    return (pep_config){.sensor = sensor,
                        .origin = PEP_ORIGIN_R,
                        .rate_hz = rate_hz,
                        .max_u95_ms = 20,
                        .ensemble_beats = 10,
                        .remove_mains = true};
}

const char *pep_config_problem(const pep_config *config) {
    if (!config) {
        return "there are no settings";
    }
    if ((unsigned)config->sensor > PEP_SENSOR_PPG ||
        (unsigned)config->origin > PEP_ORIGIN_QRS_ONSET) {
        return "the sensor or the origin is unknown";
    }
    if (!within(config->rate_hz, PEP_MIN_RATE_HZ, PEP_MAX_RATE_HZ)) {
        return "the sampling rate must be 100 to 10000 Hz";
    }
    if (!within(config->skew_ms, -50, 50)) {
        return "the skew must be within 50 ms";
    }
    if (config->comb_hz != 0 && !within(config->comb_hz, 4, 60)) {
        return "the comb's fundamental must be 4 to 60 Hz";
    }
    if (!(config->max_u95_ms > 0)) {
        return "the greatest error bar must be positive";
    }
    if (!within(config->ecg_step, 0, FLT_MAX) || !within(config->wave_step, 0, FLT_MAX)) {
        return "ADC steps must not be negative";
    }
    if (config->ensemble_beats < 1 || config->ensemble_beats > PEP_MAX_ENSEMBLE_BEATS) {
        return "an ensemble must have 1 to 64 beats";
    }
    return NULL;
}
