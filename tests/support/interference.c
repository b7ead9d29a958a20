#include "interference.h"

#include "check.h"
#include "guarded.h"

static const double BAND_LOW_HZ = 5;
static const double BAND_HIGH_HZ = 25;
static const double BROWN_CORNER_HZ = 0.1; /* keeps the walk within a float's precision */

const char *noise_name(noise_colour colour) {
    static const char *const NAMES[] = {"white", "brown", "band-limited"};
    return NAMES[colour];
}

/* Knuth's 64-bit linear congruential generator; in (0, 1). */
static double uniform(uint64_t *state) {
    *state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
    return ((double)(*state >> 32) + 0.5) / 4294967296.0;
}

static double normal(uint64_t *state) {
    const double radius = sqrt(-2 * log(uniform(state)));
    return radius * cos(2 * PI * uniform(state));
}

/* One pole. With `keep_high`, what the low-pass filter would remove. */
static void filter(float *samples, size_t count, double cycles_a_sample, int keep_high) {
    const double share = 1 - exp(-2 * PI * cycles_a_sample);
    double low = 0;
    for (size_t i = 0; i < count; i++) {
        low += share * ((double)samples[i] - low);
        samples[i] = (float)(keep_high ? (double)samples[i] - low : low);
    }
}

void add_noise(float *samples, size_t count, float rate_hz, noise kind) {
    float *drawn = guarded_new(count * sizeof *drawn);
    uint64_t state = kind.seed * 0x9E3779B97F4A7C15ULL;
    for (size_t i = 0; i < count; i++) {
        drawn[i] = (float)normal(&state);
    }
    if (kind.colour == NOISE_BROWN) {
        filter(drawn, count, BROWN_CORNER_HZ / (double)rate_hz, 0);
    }
    for (int order = 0; kind.colour == NOISE_BAND && order < 3; order++) {
        filter(drawn, count, BAND_LOW_HZ / (double)rate_hz, 1);
        filter(drawn, count, BAND_HIGH_HZ / (double)rate_hz, 0);
    }
    double energy = 0;
    for (size_t i = 0; i < count; i++) {
        energy += (double)drawn[i] * (double)drawn[i];
    }
    const float gain = (float)(kind.rms / sqrt(energy / (double)count));
    for (size_t i = 0; i < count; i++) {
        samples[i] += gain * drawn[i];
    }
    guarded_free(drawn);
}

void add_tone(float *samples, size_t count, double cycles_a_sample, double amplitude) {
    for (size_t i = 0; i < count; i++) {
        samples[i] += (float)(amplitude * sin(2 * PI * cycles_a_sample * (double)i + 1));
    }
}

void scale_samples(float *samples, size_t count, float gain, float offset) {
    for (size_t i = 0; i < count; i++) {
        samples[i] = gain * samples[i] + offset;
    }
}
