/* From the sampling rate to ticks, by a polyphase windowed sinc. It shifts nothing: tick n is the
 * signal at sample n * rate / 250. A NaN spoils each tick whose filter touches it. */
#ifndef PEP_DSP_RESAMPLER_H
#define PEP_DSP_RESAMPLER_H

#include "arena.h"
#include "dsp/ticks.h"

typedef struct {
    float *taps; /* a row for each phase, and one more for a phase that rounds up */
    uint32_t tap_count;
    uint32_t phase_count; /* 0 if every tick falls on a sample */
    uint64_t step;        /* samples a tick, in 32.32 fixed point */
} resampler;

resampler pep_resampler_lay_out(arena *memory, float rate_hz);
void pep_resampler_design(const resampler *self, float rate_hz);

/* Samples of the filter that come before the one at or just before a tick. */
static inline uint32_t resampler_lead(const resampler *self) {
    return self->tap_count / 2 - 1;
}

/* The samples that a frame needs, if its first tick is `fraction` / 2^32 past a sample. */
static inline uint32_t resampler_frame_span(const resampler *self, uint32_t fraction) {
    return (uint32_t)((fraction + (FRAME_TICKS - 1) * self->step) >> 32) + self->tap_count;
}

/* Makes one frame from `samples`, which start with the lead. */
void pep_resampler_frame(const resampler *self, uint32_t fraction, const float *samples,
                         float *ticks);

#endif
