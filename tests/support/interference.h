/* Seeded noise and hum to add to a channel. */
#ifndef PEP_TESTS_INTERFERENCE_H
#define PEP_TESTS_INTERFERENCE_H

#include <stddef.h>
#include <stdint.h>

typedef enum {
    NOISE_WHITE,
    NOISE_BROWN,
    NOISE_BAND, /* 5 to 25 Hz, where a QRS and the chest's waves are: the hardest to tell apart */
    NOISE_COLOURS
} noise_colour;

typedef struct {
    noise_colour colour;
    double rms;
    uint32_t seed;
} noise;

const char *noise_name(noise_colour colour);

void add_noise(float *samples, size_t count, float rate_hz, noise kind);

void add_tone(float *samples, size_t count, double cycles_a_sample, double amplitude);

void scale_samples(float *samples, size_t count, float gain, float offset);

#endif
