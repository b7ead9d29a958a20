/* A recording, held in memory, as the front end's outputs. */
#ifndef EMULATOR_PLAYBACK_H
#define EMULATOR_PLAYBACK_H

#include "chip.h"
#include "pep/io.h"

typedef struct {
    float *levels[INPUTS];
    size_t count;
    double rate_hz;
    bool loops; /* otherwise the last level stays */
} held_recording;

/* Reads the channels with these names. One that holds 12-bit codes is kept as it is, and any other
 * is scaled to fill most of their range. A missing sample repeats the one before. Either way
 * `playback`, which starts as all zero, is to be freed. */
bool playback_load(held_recording *playback, const char *path, const char *const names[INPUTS],
                   pep_io_error *error);

void playback_free(held_recording *playback);

double playback_duration_s(const held_recording *playback);

/* Between samples it interpolates linearly. */
analog_source playback_source(held_recording *playback);

#endif
