/* Whatever the sampling rate, the estimator works at 250 ticks a second, in frames of 16. That
 * keeps the band of the QRS and of every wave, and makes memory and work a beat the same at all
 * rates. */
#ifndef PEP_DSP_TICKS_H
#define PEP_DSP_TICKS_H

#include <stdint.h>

enum { TICK_HZ = 250, TICK_MS = 4, FRAME_TICKS = 16 };

#define TICKS(ms) ((ms) / TICK_MS)

/* Ticks since the start. It wraps after 199 days, so ticks are only ever compared by difference. */
typedef uint32_t tick;

static inline int ticks_between(tick earlier, tick later) {
    return (int32_t)(later - earlier);
}

static inline tick tick_plus(tick at, int offset) {
    return at + (uint32_t)offset;
}

#endif
