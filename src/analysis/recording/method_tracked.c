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
    float *ecg, *wave, *axes[PEP_MAX_AXES];
    size_t held, opening;
    pep_estimator *estimator;
    void *axes_memory;
    unsigned char memory[PEP_ESTIMATOR_SIZE_MAX];
} tracked_run;

static void choose_comb(tracked_run *run, const char *text) {
    double comb_hz = 0;
    run->detects_comb = !text || !strcmp(text, "auto");
    if (!run->detects_comb && strcmp(text, "off") != 0 && !pep_parse_number(text, &comb_hz)) {
        pep_refuse(run->timing.job, "--comb takes a frequency, 'auto' or 'off', not '%s'", text);
    }
    run->config.comb_hz = (float)comb_hz;
    if (!isnan(*run->timing.comb_hz)) { /* in an earlier pass */
        run->config.comb_hz = *run->timing.comb_hz;
        run->detects_comb = false;
    }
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
    config->origin = timing->origin;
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
    for (size_t i = 0; i < timing->axis_count; i++) {
        run->axes[i] = pep_allocate(job, run->opening, sizeof(float));
    }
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

static void pass_beat_on(const pep_beat *beat, void *context) {
    const tracked_run *run = context;
    const pep_timing *timing = &run->timing;
    const double time_s = pep_time_seconds(beat->r, (double)timing->rate_hz);
    if (timing->learner && time_s >= timing->learn_from_s && time_s < timing->learn_to_s &&
        pep_learner_observe(timing->learner, run->estimator, beat) != PEP_OK) {
        pep_refuse(timing->job, "one profile cannot be of two kinds of sensor");
    }
    timing->on_beat(beat, timing->context);
}

/* The samples from `first` on. */
static void push_from(tracked_run *run, const pep_samples *samples, size_t first) {
    const float *axes[PEP_MAX_AXES] = {NULL};
    for (size_t i = 0; i < PEP_MAX_AXES; i++) {
        axes[i] = samples->axes[i] ? samples->axes[i] + first : NULL;
    }
    const float *ecg = samples->ecg + first;
    const float *wave = samples->wave ? samples->wave + first : NULL;
    const size_t count = samples->count - first;
    pep_require(
        run->timing.job,
        run->timing.axis_count
            ? pep_estimator_push_axes(run->estimator, ecg, wave, axes, 1, count, pass_beat_on, run)
            : pep_estimator_push(run->estimator, ecg, wave, count, pass_beat_on, run));
}

static void set_up_estimator(tracked_run *run) {
    const pep_timing *timing = &run->timing;
    pep_job *job = timing->job;
    pep_require(job,
                pep_estimator_init(&run->estimator, run->memory, sizeof run->memory, &run->config));
    if (!timing->learner) { /* which has no use for them */
        pep_require(job, pep_estimator_enable_landmarks(run->estimator));
    }
    if (timing->profile) {
        pep_require(job, pep_estimator_use_profile(run->estimator, timing->profile->bytes,
                                                   timing->profile->size));
    }
    if (timing->axis_count) {
        const size_t size = pep_estimator_axes_size(&run->config, timing->axis_count);
        run->axes_memory = pep_allocate(job, size, 1);
        pep_require(job, pep_estimator_enable_axes(run->estimator, timing->axis_count,
                                                   run->axes_memory, size));
    }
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
    set_up_estimator(run);
    pep_require(run->timing.job,
                pep_estimator_prime(run->estimator, run->ecg, run->wave, run->held));
    push_from(run, &(pep_samples){run->ecg, run->wave, {run->axes[0], run->axes[1]}, run->held}, 0);
}

static void copy_or_blank(float *to, const float *from, size_t count) {
    for (size_t i = 0; i < count; i++) {
        to[i] = from ? from[i] : NAN;
    }
}

/* Holds back what the opening has room for, and returns how much. Null samples are missing. */
static size_t hold(tracked_run *run, const pep_samples *samples, uint64_t count) {
    const size_t room = run->opening - run->held;
    const size_t taken = count < room ? (size_t)count : room;
    copy_or_blank(run->ecg + run->held, samples->ecg, taken);
    copy_or_blank(run->wave + run->held, samples->wave, taken);
    for (size_t i = 0; i < run->timing.axis_count; i++) {
        copy_or_blank(run->axes[i] + run->held, samples->axes[i], taken);
    }
    run->held += taken;
    if (taken && run->held == run->opening) {
        release_opening(run);
    }
    return taken;
}

static void push(void *state, uint64_t skipped, const pep_samples *samples) {
    tracked_run *run = state;
    skipped -= hold(run, &(pep_samples){.count = 0}, skipped);
    const size_t held = hold(run, samples, samples->count);
    if (run->estimator) {
        pep_require(run->timing.job,
                    pep_estimator_skip(run->estimator, skipped, pass_beat_on, run));
        push_from(run, samples, held);
    }
}

static void finish(void *state) {
    tracked_run *run = state;
    if (!run->estimator) {
        release_opening(run);
    }
    pep_require(run->timing.job, pep_estimator_flush(run->estimator, pass_beat_on, run));
    const void *const owned[] = {run->ecg,     run->wave,        run->axes[0],
                                 run->axes[1], run->axes_memory, run};
    for (size_t i = 0; i < COUNT_OF(owned); i++) {
        pep_release(owned[i]);
    }
}

const pep_method pep_tracked_method = {"tracked", pep_tracked_settings, start, push, finish};
