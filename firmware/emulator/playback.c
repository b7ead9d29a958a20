#include "playback.h"

#include "pep/recording.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_SAMPLES = 1 << 26 }; /* 18 hours at 1 kHz, in 512 MiB */

static const float LOWEST_CODE = -64.0f,
                   HIGHEST_CODE = 4095.0f;                    /* the ADC goes slightly negative */
static const double SCALED_LOW = 256.0, SCALED_SPAN = 3584.0; /* clear of both limits */

static bool refuse(const char *path, const char *cause, pep_io_error *error) {
    snprintf(error->message, sizeof error->message, "%s: %s", path, cause);
    return false;
}

static bool append(held_recording *playback, const pep_block *block) {
    const size_t first = (size_t)block->first_sample, count = first + block->count;
    for (analog_input input = 0; input < INPUTS; input++) {
        float *levels =
            count > MAX_SAMPLES ? NULL : realloc(playback->levels[input], count * sizeof *levels);
        if (!levels) {
            return false;
        }
        playback->levels[input] = levels;
        for (size_t i = playback->count; i < count; i++) {
            levels[i] = i < first ? NAN : block->samples[input][i - first];
        }
    }
    playback->count = count;
    return true;
}

static bool read_all(held_recording *playback, pep_recording *recording, const char *path,
                     const char *const names[INPUTS], pep_io_error *error) {
    size_t indices[INPUTS];
    if (pep_recording_find(recording, names[INPUT_BCG], &indices[INPUT_BCG], error) != PEP_OK ||
        pep_recording_find(recording, names[INPUT_ECG], &indices[INPUT_ECG], error) != PEP_OK ||
        pep_recording_select(recording, indices, INPUTS, &playback->rate_hz, error) != PEP_OK) {
        return false;
    }
    pep_block block;
    while (pep_recording_read(recording, &block, error) == PEP_OK) {
        if (block.count == 0) {
            return true;
        }
        if (!append(playback, &block)) {
            return refuse(path, "too long to hold in memory", error);
        }
    }
    return false;
}

/* False if no sample is known. */
static bool make_codes(float *levels, size_t count) {
    float low = INFINITY, high = -INFINITY;
    bool whole = true;
    for (size_t i = 0; i < count; i++) {
        if (isfinite(levels[i])) {
            low = fminf(low, levels[i]);
            high = fmaxf(high, levels[i]);
            whole = whole && levels[i] == floorf(levels[i]);
        }
    }
    const bool are_codes = whole && low >= LOWEST_CODE && high <= HIGHEST_CODE;
    const double scale = high > low ? SCALED_SPAN / ((double)high - (double)low) : 0;
    float held = (float)(SCALED_LOW + SCALED_SPAN / 2);
    for (size_t i = 0; i < count; i++) {
        if (isfinite(levels[i])) {
            held = are_codes ? levels[i]
                             : (float)round(SCALED_LOW + scale * ((double)levels[i] - (double)low));
        }
        levels[i] = held;
    }
    return low <= high;
}

bool playback_load(held_recording *playback, const char *path, const char *const names[INPUTS],
                   pep_io_error *error) {
    pep_recording *recording = NULL;
    const bool read = pep_recording_open(&recording, &path, 1, NULL, error) == PEP_OK &&
                      read_all(playback, recording, path, names, error);
    pep_recording_close(recording);
    for (analog_input input = 0; read && input < INPUTS; input++) {
        if (!make_codes(playback->levels[input], playback->count)) {
            return refuse(path, "a channel has no samples", error);
        }
    }
    return read;
}

void playback_free(held_recording *playback) {
    free(playback->levels[INPUT_BCG]);
    free(playback->levels[INPUT_ECG]);
}

double playback_duration_s(const held_recording *playback) {
    return (double)playback->count / playback->rate_hz;
}

static double level_at(void *context, analog_input input, double time_s) {
    const held_recording *playback = context;
    const float *levels = playback->levels[input];
    const double count = (double)playback->count, unbounded = time_s * playback->rate_hz;
    const double place = playback->loops ? fmod(unbounded, count) : fmin(unbounded, count - 1);
    const size_t before = (size_t)place, after = (before + 1) % playback->count;
    return (double)levels[before] +
           (place - (double)before) * (double)(levels[after] - levels[before]);
}

analog_source playback_source(held_recording *playback) {
    return (analog_source){level_at, playback};
}
