/* A queue of blocks and not a ring, so that a long gap pushes nothing out. */
#include "analysis_samples.h"

#include "diagnostics.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct held_block {
    struct held_block *next;
    int64_t first, end;
    float samples[]; /* one channel after the other */
} held_block;

void held_add(held_samples *held, const pep_block *block, size_t channel_count) {
    const size_t size = block->count * sizeof(float);
    held_block *copy = allocate(1, sizeof *copy + channel_count * size);
    copy->first = block->first_sample;
    copy->end = held->end = block->first_sample + (int64_t)block->count;
    for (size_t channel = 0; channel < channel_count; channel++) {
        memcpy(copy->samples + channel * block->count, block->samples[channel], size);
    }
    *(held->oldest ? &held->newest->next : &held->oldest) = copy;
    held->newest = copy;
}

void held_drop_before(held_samples *held, int64_t first) {
    while (held->oldest && held->oldest->end <= first) {
        held_block *next = held->oldest->next;
        free(held->oldest);
        held->oldest = next;
    }
}

void held_read(const held_samples *held, size_t channel, int64_t first, size_t count, float *copy) {
    const held_block *block = held->oldest;
    for (size_t i = 0; i < count; i++) {
        const int64_t at = first + (int64_t)i;
        while (block && block->end <= at) {
            block = block->next;
        }
        copy[i] =
            block && block->first <= at
                ? block->samples[(int64_t)channel * (block->end - block->first) + at - block->first]
                : NAN;
    }
}
