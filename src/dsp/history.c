#include "dsp/history.h"

#include <string.h>

const float *pep_history_read(const history *of, tick first, int count, float *scratch) {
    const size_t start = first % HISTORY_TICKS;
    const size_t before_end = HISTORY_TICKS - start;
    if ((size_t)count <= before_end) {
        return of->samples + start;
    }
    memcpy(scratch, of->samples + start, before_end * sizeof *scratch);
    memcpy(scratch + before_end, of->samples, ((size_t)count - before_end) * sizeof *scratch);
    return scratch;
}

bool pep_history_has(const history *of, fault kind, tick first, tick last) {
    for (tick at = first; ticks_between(at, last) >= 0; at += FRAME_TICKS - at % FRAME_TICKS) {
        const int left = ticks_between(at, last) + 1;
        const uint32_t bits = (uint32_t)of->faults[kind][history_frame_of(at)] >> at % FRAME_TICKS;
        if (left < FRAME_TICKS ? bits & ((1U << left) - 1) : bits) {
            return true;
        }
    }
    return false;
}
