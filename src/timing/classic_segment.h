/* The classic method on one stretch of samples held in memory. */
#ifndef PEP_TIMING_CLASSIC_SEGMENT_H
#define PEP_TIMING_CLASSIC_SEGMENT_H

#include "arena.h"
#include "pep/classic.h"

typedef struct {
    float *raw; /* NaN where a sample is missing */
    float *filtered;
    float step;
} classic_channel;

typedef struct {
    pep_classic_config config;
    classic_channel ecg, wave;
    size_t count;
    size_t *r, *s;
    size_t beat_count, beat_capacity;
    float *taps;
    size_t tap_count;
    float *spare; /* as long as a channel */
    void *scratch;
    size_t scratch_size;
} classic_segment;

classic_segment pep_classic_segment_lay_out(arena *memory, const pep_classic_config *config,
                                            size_t capacity);

pep_status pep_classic_segment_design(classic_segment *segment);

/* Filters the `count` raw samples and finds their beats. */
pep_status pep_classic_segment_search(classic_segment *segment);

/* Times beat number `index`, with R counted from the segment's start. RR is left unknown. */
void pep_classic_segment_measure(const classic_segment *segment, size_t index, pep_beat *beat);

/* Whether the ECG has every sample from `first` to `last`. */
bool pep_classic_segment_is_whole(const classic_segment *segment, size_t first, size_t last);

#endif
