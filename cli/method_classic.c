#include "method.h"

#include "channels.h"
#include "pep/classic.h"
#include "pep/noise.h"

#include <stdlib.h>
#include <string.h>

enum { NOISE_LOW_HZ = 7, NOISE_HIGH_HZ = 40, MOST_NOISE_SAMPLES = 1 << 20 };

const option CLASSIC_OPTIONS[] = {
    {"cutoff", OPTION_POSITIVE, "HZ", "classic: the low-pass filter's cut-off (default 40)"},
    {"refine", OPTION_FLAG, NULL, "classic: time R and I between samples"},
    {"noise", OPTION_INPUT, "FILE",
     "classic: the same columns recorded with shorted inputs, for the error bars"},
    {0},
};

typedef struct {
    method_job job;
    pep_classic *classic;
    void *memory;
} classic_run;

static float noise_slope_of(const arguments *args, const char *column) {
    const char *path = option_text(args, "noise");
    pep_recording *recording = recording_open(args, &path, 1);
    const size_t channel = recording_find(recording, column);
    const float rate_hz = (float)recording_select(recording, &channel, 1);
    float *noise = allocate(MOST_NOISE_SAMPLES, sizeof *noise);
    size_t count = 0;
    for (pep_block block;
         recording_read(recording, &block) && count + block.count <= MOST_NOISE_SAMPLES;
         count += block.count) {
        memcpy(noise + count, block.samples[0], block.count * sizeof *noise);
    }
    const size_t size = pep_noise_slope_size(rate_hz);
    void *memory = allocate(size, 1);
    float slope = 0;
    if (pep_noise_slope(noise, count, rate_hz, NOISE_LOW_HZ, NOISE_HIGH_HZ, &slope, memory, size) !=
        PEP_OK) {
        fail(EXIT_NO_RESULT, "%s: a noise recording needs over half a second at over 80 Hz", path);
    }
    free(memory);
    free(noise);
    pep_recording_close(recording);
    return slope;
}

static pep_classic_config config_for(const method_job *job) {
    const arguments *args = job->args;
    pep_classic_config config = pep_classic_config_defaults(job->rate_hz);
    config.has_wave = job->sensor != PEP_SENSOR_NONE;
    config.invert_wave = job->invert;
    config.refine = option_given(args, "refine");
    config.cutoff_hz = option_float(args, "cutoff", config.cutoff_hz);
    config.skew_ms = option_float(args, "skew", 0);
    config.ecg_step = config.wave_step = option_float(args, "adc-step", 0);
    if (option_given(args, "noise") && config.has_wave) {
        config.ecg_noise_slope = noise_slope_of(args, option_required(args, "ecg"));
        config.wave_noise_slope =
            noise_slope_of(args, option_required(args, sensor_option(job->sensor)));
    }
    return config;
}

static void *start(const method_job *job) {
    if (job->sensor == PEP_SENSOR_ICG || job->sensor == PEP_SENSOR_PPG) {
        fail(EXIT_WRONG_CALL, "the classic method is for an accelerometer: --bcg or --scg");
    }
    const pep_classic_config config = config_for(job);
    require_valid(pep_classic_config_problem(&config));
    const size_t size = pep_classic_size(&config);
    classic_run *run = allocate(1, sizeof *run);
    *run = (classic_run){.job = *job, .memory = allocate(size, 1)};
    require(pep_classic_init(&run->classic, run->memory, size, &config));
    return run;
}

static void push(void *state, uint64_t skipped, const float *ecg, const float *wave, size_t count) {
    classic_run *run = state;
    require(pep_classic_skip(run->classic, skipped, run->job.on_beat, run->job.context));
    require(pep_classic_push(run->classic, ecg, wave, count, run->job.on_beat, run->job.context));
}

static void finish(void *state) {
    classic_run *run = state;
    require(pep_classic_flush(run->classic, run->job.on_beat, run->job.context));
    free(run->memory);
    free(run);
}

const method CLASSIC_METHOD = {"classic", CLASSIC_OPTIONS, start, push, finish};
