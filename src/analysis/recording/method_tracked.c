#include "method.h"

#include "analysis/rules.h"
#include "pep/estimator.h"
#include "pep/noise.h"

#include <math.h>
#include <string.h>

typedef struct {
    pep_timing timing;
    pep_config config;
    bool detects_comb;
    /* The opening is held back until there is enough of it to prime the estimator. */
    float *ecg, *wave;
    size_t held, opening;
    pep_estimator *estimator;
    unsigned char memory[PEP_ESTIMATOR_SIZE_MAX];
} tracked_run;

static void choose_comb(tracked_run *run, const char *text) {
    double comb_hz = 0;
    run->detects_comb = !text || !strcmp(text, "auto");
    if (!run->detects_comb && strcmp(text, "off") != 0 && !pep_parse_number(text, &comb_hz)) {
        pep_refuse(run->timing.job, "--comb takes a frequency, 'auto' or 'off', not '%s'", text);
    }
    run->config.comb_hz = (float)comb_hz;
}

static void *start(const pep_timing *timing) {
    pep_job *job = timing->job;
    tracked_run *run = pep_allocate(job, 1, sizeof *run);
    if (!run) {
        return NULL;
    }
    pep_config *config = &run->config;
    run->timing = *timing;
    *config = pep_config_defaults(timing->sensor, timing->rate_hz);
    config->origin = (pep_origin)pep_setting_choice(job, "origin", PEP_ORIGIN_R);
    config->invert_wave = timing->invert;
    config->skew_ms = timing->sensor == PEP_SENSOR_PPG ? 0 : pep_setting_float(job, "skew", 0);
    config->ecg_step = config->wave_step = pep_setting_float(job, "adc-step", 0);
    config->ensemble_beats = (uint32_t)pep_setting_number(job, "ensemble", config->ensemble_beats);
    config->max_u95_ms = pep_setting_float(job, "max-u95", config->max_u95_ms);
    config->remove_mains = !pep_setting_given(job, "keep-mains");
    choose_comb(run, pep_setting_text(job, "comb"));
    pep_require_valid(job, pep_config_problem(config));
    run->opening = (size_t)ceilf(PEP_PRIME_S * timing->rate_hz);
    run->ecg = pep_allocate(job, run->opening, sizeof(float));
    run->wave = pep_allocate(job, run->opening, sizeof(float));
    return run;
}

static void detect_comb(tracked_run *run) {
    const size_t size = pep_noise_comb_size();
    void *memory = pep_allocate(run->timing.job, size, 1);
    const float *channels[] = {run->timing.sensor == PEP_SENSOR_NONE ? run->ecg : run->wave,
                               run->ecg};
    for (size_t i = 0; memory && i < COUNT_OF(channels) && run->config.comb_hz == 0; i++) {
        pep_noise_comb(channels[i], run->held, run->config.rate_hz, &run->config.comb_hz, memory,
                       size);
    }
    pep_release(memory);
}

static void count_polarity(const pep_beat *beat, void *context) {
    if (beat->status == PEP_BEAT_OK) {
        *(long *)context += beat->flags & PEP_FLAG_UPSIDE_DOWN ? -1 : 1;
    }
}

/* How many more beats of the opening look upright than upside down. */
static long upright_beats(tracked_run *run, bool invert) {
    long balance = 0;
    run->config.invert_wave = invert;
    pep_require(run->timing.job,
                pep_analyze(&run->config, run->ecg, run->wave, run->held, count_polarity, &balance,
                            run->memory, sizeof run->memory));
    return balance;
}

static void release_opening(tracked_run *run) {
    if (run->detects_comb) {
        detect_comb(run);
    }
    if (run->timing.inverted) {
        const long as_it_is = upright_beats(run, false);
        run->config.invert_wave = *run->timing.inverted = upright_beats(run, true) > as_it_is;
    }
    *run->timing.comb_hz = run->config.comb_hz;
    pep_require(run->timing.job,
                pep_estimator_init(&run->estimator, run->memory, sizeof run->memory, &run->config));
    pep_require(run->timing.job, pep_estimator_enable_landmarks(run->estimator));
    pep_require(run->timing.job,
                pep_estimator_prime(run->estimator, run->ecg, run->wave, run->held));
    pep_require(run->timing.job, pep_estimator_push(run->estimator, run->ecg, run->wave, run->held,
                                                    run->timing.on_beat, run->timing.context));
}

/* Holds back what the opening has room for, and returns how much. Null samples are missing. */
static size_t hold(tracked_run *run, const float *ecg, const float *wave, uint64_t count) {
    size_t taken = 0;
    for (; taken < count && run->held < run->opening; taken++, run->held++) {
        run->ecg[run->held] = ecg ? ecg[taken] : NAN;
        run->wave[run->held] = wave ? wave[taken] : NAN;
    }
    if (!run->estimator && run->held == run->opening) {
        release_opening(run);
    }
    return taken;
}

static void push(void *state, uint64_t skipped, const float *ecg, const float *wave, size_t count) {
    tracked_run *run = state;
    skipped -= hold(run, NULL, NULL, skipped);
    const size_t held = hold(run, ecg, wave, count);
    if (run->estimator) {
        pep_require(run->timing.job, pep_estimator_skip(run->estimator, skipped,
                                                        run->timing.on_beat, run->timing.context));
        pep_require(run->timing.job,
                    pep_estimator_push(run->estimator, ecg + held, wave ? wave + held : NULL,
                                       count - held, run->timing.on_beat, run->timing.context));
    }
}

static void finish(void *state) {
    tracked_run *run = state;
    if (!run->estimator) {
        release_opening(run);
    }
    pep_require(run->timing.job,
                pep_estimator_flush(run->estimator, run->timing.on_beat, run->timing.context));
    pep_release(run->ecg);
    pep_release(run->wave);
    pep_release(run);
}

const pep_method pep_tracked_method = {"tracked", pep_tracked_settings, start, push, finish};
