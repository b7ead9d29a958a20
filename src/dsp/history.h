/* The last two seconds of a channel, in ticks, and where it was faulty. */
#ifndef PEP_DSP_HISTORY_H
#define PEP_DSP_HISTORY_H

#include "dsp/ticks.h"

#include <stdbool.h>

enum { HISTORY_TICKS = 512, HISTORY_FRAMES = HISTORY_TICKS / FRAME_TICKS };

typedef enum { FAULT_GAP, FAULT_CLIPPED, FAULT_KINDS } fault;

typedef struct {
    float samples[HISTORY_TICKS];
    uint16_t faults[FAULT_KINDS][HISTORY_FRAMES]; /* a bit for each tick */
} history;

static inline unsigned history_frame_of(tick at) {
    return at / FRAME_TICKS % HISTORY_FRAMES;
}

/* `count` samples in a row: in place, or in `scratch` if they lie across the ring's end. */
const float *pep_history_read(const history *of, tick first, int count, float *scratch);

/* Whether any tick from `first` to `last` has that fault. */
bool pep_history_has(const history *of, fault kind, tick first, tick last);

#endif
