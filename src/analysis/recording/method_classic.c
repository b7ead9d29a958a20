#include "method.h"

#include "analysis/rules.h"
#include "channels.h"
#include "pep/classic.h"
#include "pep/noise.h"

#include <string.h>

enum { NOISE_LOW_HZ = 7, NOISE_HIGH_HZ = 40, MOST_NOISE_SAMPLES = 1 << 20 };

typedef struct {
    pep_timing timing;
    pep_classic *classic;
    void *memory;
} classic_run;

static size_t read_noise(pep_feed *feed, float *noise) {
    size_t count = 0;
    for (pep_block block;
         feed->kind->read(feed, &block) && count + block.count <= MOST_NOISE_SAMPLES;
         count += block.count) {
        memcpy(noise + count, block.samples[0], block.count * sizeof *noise);
    }
    return count;
}

static float noise_slope_of(pep_job *job, const char *column) {
    const char *path = pep_setting_text(job, "noise");
    pep_feed *feed = pep_feed_open(job, &path, 1);
    const size_t channel = feed ? pep_feed_find(feed, column) : NO_CHANNEL;
    if (channel == NO_CHANNEL) {
        return 0;
    }
    const float rate_hz = (float)feed->kind->select(feed, &channel, 1);
    const size_t size = pep_noise_slope_size(rate_hz);
    float *noise = pep_allocate(job, MOST_NOISE_SAMPLES, sizeof *noise);
    void *memory = pep_allocate(job, size, 1);
    float slope = 0;
    if (noise && pep_noise_slope(noise, read_noise(feed, noise), rate_hz, NOISE_LOW_HZ,
                                 NOISE_HIGH_HZ, &slope, memory, size) != PEP_OK) {
        pep_fail(job, "%s: a noise recording needs over half a second at over 80 Hz", path);
    }
    pep_release(memory);
    pep_release(noise);
    pep_release(feed);
    return slope;
}

static pep_classic_config config_for(const pep_timing *timing) {
    pep_job *job = timing->job;
    pep_classic_config config = pep_classic_config_defaults(timing->rate_hz);
    config.has_wave = timing->sensor != PEP_SENSOR_NONE;
    config.invert_wave = timing->invert;
    config.refine = pep_setting_given(job, "refine");
    config.cutoff_hz = pep_setting_float(job, "cutoff", config.cutoff_hz);
    config.skew_ms = pep_setting_float(job, "skew", 0);
    config.ecg_step = config.wave_step = pep_setting_float(job, "adc-step", 0);
    if (pep_setting_given(job, "noise") && config.has_wave) {
        config.ecg_noise_slope = noise_slope_of(job, pep_setting_required(job, "ecg"));
        config.wave_noise_slope =
            noise_slope_of(job, pep_setting_required(job, pep_sensor_setting(timing->sensor)));
    }
    return config;
}

static void *start(const pep_timing *timing) {
    pep_job *job = timing->job;
    if (timing->sensor == PEP_SENSOR_ICG || timing->sensor == PEP_SENSOR_PPG) {
        pep_refuse(job, "the classic method is for an accelerometer: --bcg or --scg");
    }
    const pep_classic_config config = config_for(timing);
    pep_require_valid(job, pep_classic_config_problem(&config));
    const size_t size = pep_classic_size(&config);
    classic_run *run = pep_allocate(job, 1, sizeof *run);
    if (run) {
        *run = (classic_run){.timing = *timing, .memory = pep_allocate(job, size, 1)};
        pep_require(job, pep_classic_init(&run->classic, run->memory, size, &config));
    }
    return run;
}

static void push(void *state, uint64_t skipped, const pep_samples *samples) {
    classic_run *run = state;
    pep_require(run->timing.job,
                pep_classic_skip(run->classic, skipped, run->timing.on_beat, run->timing.context));
    pep_require(run->timing.job,
                pep_classic_push(run->classic, samples->ecg, samples->wave, samples->count,
                                 run->timing.on_beat, run->timing.context));
}

static void finish(void *state) {
    classic_run *run = state;
    pep_require(run->timing.job,
                pep_classic_flush(run->classic, run->timing.on_beat, run->timing.context));
    pep_release(run->memory);
    pep_release(run);
}

const pep_method pep_classic_method = {"classic", pep_classic_settings, start, push, finish};
