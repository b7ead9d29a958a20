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

/* Fails the test unless both give the same beats, and adds those to `total`. */
void play_against_host(experiment setup, comparison *total);

#endif
