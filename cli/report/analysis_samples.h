/* The latest samples of a recording, held until the beats in them are known. */
#ifndef CLI_REPORT_ANALYSIS_SAMPLES_H
#define CLI_REPORT_ANALYSIS_SAMPLES_H

#include "pep/recording.h"

/* Start with all bytes zero. */
typedef struct {
    struct held_block *oldest, *newest;
    int64_t end; /* just past the newest sample */
} held_samples;

void held_add(held_samples *held, const pep_block *block, size_t channel_count);

/* Frees the blocks that end before sample `first`. */
void held_drop_before(held_samples *held, int64_t first);

/* Copies `count` samples from `first` on. What is missing, or not held, is NaN. */
void held_read(const held_samples *held, size_t channel, int64_t first, size_t count, float *copy);

#endif
