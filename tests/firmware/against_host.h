/* The image against the host's estimator, on the codes that the emulated ADC was given. */
#ifndef PEP_TESTS_AGAINST_HOST_H
#define PEP_TESTS_AGAINST_HOST_H

#include "rig.h"

typedef struct {
    const char *path;
    const char *names[INPUTS];
    unsigned rate_hz;
    pep_device_output output;
} experiment;

typedef struct {
    size_t beats, timed;
    double worst_ms;
} comparison;

/* What a profile changed. */
typedef struct {
    size_t moved;       /* timed beats more than 20 ms from where the rules put them */
    size_t early;       /* beats timed while the rules were still learning */
    double mean_pep_ms; /* of the timed beats */
    double landmark_ms; /* of the profile's first template */
    uint32_t stack_bytes;
} profile_effect;

/* Fails the test unless both give the same beats, and adds those to `total`. */
void play_against_host(experiment setup, comparison *total);

/* The same with a profile that both are given. It is learnt from the recording, on the wave nearest
 * to `near_ms` after R. */
profile_effect play_with_profile(experiment setup, float near_ms, comparison *total);

#endif
