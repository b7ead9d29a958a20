#include "pep/intervals.h"

#include <math.h>

static const double SD_PER_MAD = 1.4826; /* of a normal distribution */

pep_velocity_config pep_velocity_config_defaults(double distance_m) {
    return (pep_velocity_config){
        .distance_m = distance_m, .min_m_per_s = 2, .max_m_per_s = 50, .outlier_sd = 3};
}

const char *pep_velocity_config_problem(const pep_velocity_config *config) {
    if (!config) {
        return "there are no settings";
    }
    if (!(config->distance_m > 0 && isfinite(config->distance_m))) {
        return "the distance must be positive";
    }
    if (!(config->min_m_per_s > 0 && config->min_m_per_s < config->max_m_per_s)) {
        return "the least velocity must be positive and under the greatest";
    }
    if (!(config->outlier_sd > 0)) {
        return "the limit for outliers must be positive";
    }
    return NULL;
}

/* The velocities within `reach` of `centre`, and NaN for the others. Returns how many are left. */
static size_t fill_velocities(const pep_velocity_config *config, const double *delays_ms,
                              size_t count, double centre, double reach, double *velocities) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const double velocity = 1000 * config->distance_m / delays_ms[i];
        const bool keep = velocity >= config->min_m_per_s && velocity <= config->max_m_per_s &&
                          fabs(velocity - centre) <= reach;
        velocities[i] = keep ? velocity : (double)NAN;
        kept += keep;
    }
    return kept;
}

/* Quantiles reorder their input, so the output array is their scratch and is filled again after. */
pep_status pep_pulse_velocity(const pep_velocity_config *config, const double *delays_ms,
                              size_t count, double *velocities_m_per_s, pep_velocity *velocity) {
    double *values = velocities_m_per_s;
    if (pep_velocity_config_problem(config) || !velocity ||
        (count && (!delays_ms || !values || values == delays_ms))) {
        return PEP_ERROR_ARGUMENT;
    }
    const size_t in_range = fill_velocities(config, delays_ms, count, 0, HUGE_VAL, values);
    const double centre = pep_quantile(values, count, 0.5);
    size_t unknown = 0;
    for (size_t i = 0; i < count; i++) {
        values[i] = fabs(values[i] - centre);
        unknown += isnan(delays_ms[i]) != 0;
    }
    /* Where most delays are the same whole number of samples, the deviation says nothing. */
    const double deviation = pep_quantile(values, count, 0.5);
    const double reach = deviation > 0 ? config->outlier_sd * SD_PER_MAD * deviation : HUGE_VAL;
    const size_t kept = fill_velocities(config, delays_ms, count, centre, reach, values);
    *velocity = (pep_velocity){.median_m_per_s = pep_quantile(values, count, 0.5),
                               .unknown = unknown,
                               .out_of_range = count - unknown - in_range,
                               .outliers = in_range - kept};
    fill_velocities(config, delays_ms, count, centre, reach, values);
    return pep_summarize(values, count, &velocity->kept);
}
