#include "method.h"

#include "pep/estimator.h"
#include "pep/noise.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const option TRACKED_OPTIONS[] = {
    {"origin", OPTION_CHOICE, "r|q", "PEP starts at the R peak (the default) or at QRS onset"},
    {"ensemble", OPTION_COUNT, "BEATS", "beats in ensemble_ms (default 10)"},
    {"max-u95", OPTION_POSITIVE, "MS", "decline beats less certain than this (default 20)"},
    {"comb", OPTION_TEXT, "HZ|auto|off",
     "the fundamental of a radio comb to remove (default auto)"},
    {"keep-mains", OPTION_FLAG, NULL, "do not cancel hum at 50 and 60 Hz"},
    {0},
};

typedef struct {
    method_job job;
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
    if (!run->detects_comb && strcmp(text, "off") != 0 && !parse_number(text, &comb_hz)) {
        fail(EXIT_WRONG_CALL, "--comb takes a frequency, 'auto' or 'off', not '%s'", text);
    }
    run->config.comb_hz = (float)comb_hz;
}

static void *start(const method_job *job) {
    const arguments *args = job->args;
    tracked_run *run = allocate(1, sizeof *run);
    pep_config *config = &run->config;
    run->job = *job;
    *config = pep_config_defaults(job->sensor, job->rate_hz);
    config->origin = (pep_origin)option_choice(args, "origin", PEP_ORIGIN_R);
    config->invert_wave = job->invert;
    config->skew_ms = job->sensor == PEP_SENSOR_PPG ? 0 : option_float(args, "skew", 0);
    config->ecg_step = config->wave_step = option_float(args, "adc-step", 0);
    config->ensemble_beats = (uint32_t)option_number(args, "ensemble", config->ensemble_beats);
    config->max_u95_ms = option_float(args, "max-u95", config->max_u95_ms);
    config->remove_mains = !option_given(args, "keep-mains");
    choose_comb(run, option_text(args, "comb"));
    require_valid(pep_config_problem(config));
    run->opening = (size_t)ceilf(PEP_PRIME_S * job->rate_hz);
    run->ecg = allocate(run->opening, sizeof(float));
    run->wave = allocate(run->opening, sizeof(float));
    return run;
}

static void detect_comb(tracked_run *run) {
    const size_t size = pep_noise_comb_size();
    void *memory = allocate(size, 1);
    const float *channels[] = {run->job.sensor == PEP_SENSOR_NONE ? run->ecg : run->wave, run->ecg};
    for (size_t i = 0; i < COUNT_OF(channels) && run->config.comb_hz == 0; i++) {
        pep_noise_comb(channels[i], run->held, run->config.rate_hz, &run->config.comb_hz, memory,
                       size);
    }
    free(memory);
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
    require(pep_analyze(&run->config, run->ecg, run->wave, run->held, count_polarity, &balance,
                        run->memory, sizeof run->memory));
    return balance;
}

static void release_opening(tracked_run *run) {
    if (run->detects_comb) {
        detect_comb(run);
    }
    if (run->job.inverted) {
        const long as_it_is = upright_beats(run, false);
        run->config.invert_wave = *run->job.inverted = upright_beats(run, true) > as_it_is;
    }
    *run->job.comb_hz = run->config.comb_hz;
    require(pep_estimator_init(&run->estimator, run->memory, sizeof run->memory, &run->config));
    require(pep_estimator_enable_landmarks(run->estimator));
    require(pep_estimator_prime(run->estimator, run->ecg, run->wave, run->held));
    require(pep_estimator_push(run->estimator, run->ecg, run->wave, run->held, run->job.on_beat,
                               run->job.context));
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
        require(pep_estimator_skip(run->estimator, skipped, run->job.on_beat, run->job.context));
        require(pep_estimator_push(run->estimator, ecg + held, wave ? wave + held : NULL,
                                   count - held, run->job.on_beat, run->job.context));
    }
}

static void finish(void *state) {
    tracked_run *run = state;
    if (!run->estimator) {
        release_opening(run);
    }
    require(pep_estimator_flush(run->estimator, run->job.on_beat, run->job.context));
    free(run->ecg);
    free(run->wave);
    free(run);
}

const method TRACKED_METHOD = {"tracked", TRACKED_OPTIONS, start, push, finish};
