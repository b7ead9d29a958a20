#include "pep/simulator.h"

#include "numeric.h"

#include <float.h>
#include <math.h>

pep_simulator_config pep_simulator_config_defaults(float rate_hz) {
    return (pep_simulator_config){.rate_hz = rate_hz,
                                  .heart_rate_bpm = 70,
                                  .end_heart_rate_bpm = NAN,
                                  .pep_ms = 80,
                                  .end_pep_ms = NAN,
                                  .ramp_start_s = 20,
                                  .ramp_s = 60,
                                  .rr_jitter_ms = 10,
                                  .rr_breathing_ms = 25,
                                  .rr_slow_ms = 15,
                                  .pep_jitter_ms = 1,
                                  .pep_breathing_ms = 2,
                                  .breathing_hz = 0.25f,
                                  .breathing_level = 0.1f,
                                  .transit_ms = 100,
                                  .far_delay_ms = 60,
                                  .ecg_noise_level = 0.01f,
                                  .wave_noise_level = 0.05f,
                                  .noise_corner_hz = 40,
                                  .mains_hz = 50,
                                  .comb_hz = 10,
                                  .seed = 1,
                                  .z0_ohm = 25};
}

static bool course_is_within(float start, float end, float low, float high) {
    return within(start, low, high) && (isnan(end) || within(end, low, high));
}

static const char *problem_of_body(const pep_simulator_config *config) {
    if (!course_is_within(config->heart_rate_bpm, config->end_heart_rate_bpm, 20, 220)) {
        return "the heart rate must be 20 to 220 a minute";
    }
    if (!course_is_within(config->pep_ms, config->end_pep_ms, 30, 160)) {
        return "PEP must be 30 to 160 ms";
    }
    if (!within(config->ramp_start_s, 0, FLT_MAX) || !within(config->ramp_s, 0, FLT_MAX)) {
        return "the ramp's start and length must not be negative";
    }
    if (config->recovery_start_s != 0 &&
        !within(config->recovery_start_s, config->ramp_start_s + config->ramp_s, FLT_MAX)) {
        return "the recovery must not start before the ramp has ended";
    }
    if (!within(config->rr_jitter_ms, 0, 300) || !within(config->rr_breathing_ms, 0, 300) ||
        !within(config->rr_slow_ms, 0, 300)) {
        return "each variation of RR must be 0 to 300 ms";
    }
    if (!within(config->pep_jitter_ms, 0, 10) || !within(config->pep_breathing_ms, 0, 20)) {
        return "PEP's jitter must be 0 to 10 ms, and its swing 0 to 20 ms";
    }
    if (!within(config->breathing_hz, 0, 2) || !within(config->breathing_level, 0, 0.9f)) {
        return "breathing must be 0 to 2 Hz, at a level of 0 to 0.9";
    }
    if (!within(config->ectopic_share, 0, 0.5f)) {
        return "the share of ectopic beats must be 0 to 0.5";
    }
    if (!within(config->transit_ms, 20, 300) || !within(config->far_delay_ms, 0, 200)) {
        return "the transit time must be 20 to 300 ms, and the far pulse's delay 0 to 200 ms";
    }
    return NULL;
}

const char *pep_simulator_config_problem(const pep_simulator_config *config) {
    if (!config) {
        return "there are no settings";
    }
    if (!within(config->rate_hz, 20, PEP_MAX_RATE_HZ)) {
        return "the sampling rate must be 20 to 10000 Hz";
    }
    if (!within(config->ecg_noise_level, 0, 100) || !within(config->wave_noise_level, 0, 100) ||
        !within(config->mains_level, 0, 100) || !within(config->comb_level, 0, 100)) {
        return "levels of noise, mains and comb must be 0 to 100";
    }
    if (!within(config->mains_hz, 1, 1000) || !within(config->comb_hz, 1, 1000)) {
        return "the frequencies of mains and comb must be 1 to 1000 Hz";
    }
    if (!within(config->z0_ohm, 0, 1000)) {
        return "Z0 must be 0 to 1000 ohms";
    }
    if (!(config->noise_corner_hz > 0)) {
        return "the noise's corner frequency must be positive";
    }
    if (config->adc_bits != 0 && (config->adc_bits < 4 || config->adc_bits > 24)) {
        return "the ADC must have 4 to 24 bits";
    }
    return problem_of_body(config);
}
