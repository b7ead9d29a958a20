/* Seeded random numbers, the same on every platform (SplitMix64). */
#ifndef PEP_SIM_RANDOM_H
#define PEP_SIM_RANDOM_H

#include "numeric.h"

#include <math.h>
#include <stdint.h>

typedef struct {
    uint64_t state;
} random_stream;

/* Streams of one seed are independent of each other. */
static inline random_stream random_stream_of(uint32_t seed, uint32_t stream) {
    return (random_stream){((uint64_t)seed << 32 | stream) * 0xD1342543DE82EF95U};
}

/* Above 0 and below 1. */
static inline double random_uniform(random_stream *random) {
    uint64_t bits = random->state += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EBU;
    return ((double)((bits ^ bits >> 31) >> 12) + 0.5) / 4503599627370496.0;
}

static inline double random_normal(random_stream *random) {
    const double radius = sqrt(-2 * log(random_uniform(random)));
    return radius * cos(2 * PI * random_uniform(random));
}

#endif
