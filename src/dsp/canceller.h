/* Removes steady tones, such as mains hum and a radio's comb, by estimating each and subtracting
 * it.
 *
 * A notch would also take whatever the heart has at that frequency, and move its landmarks. Here
 * each frame counts in inverse proportion to its energy, so the tones are learnt between the beats.
 */
#ifndef PEP_DSP_CANCELLER_H
#define PEP_DSP_CANCELLER_H

#include "dsp/ticks.h"

#include <stdbool.h>

enum { CANCELLER_MOST_TONES = 12 };

typedef struct {
    float re, im;
} phasor;

/* A frequency, shared by the channels. */
typedef struct {
    float cosine[FRAME_TICKS], sine[FRAME_TICKS];
    phasor advance;     /* over one frame */
    phasor from_slopes; /* turns a sum over a frame's differences into an amplitude */
    float forgetting;   /* a frame */
    bool may_be_absent;
} tone;

/* That frequency in one channel. */
typedef struct {
    phasor amplitude;
    float drift;  /* radians a frame beyond `advance` */
    float weight; /* of the frames so far */
    bool absent;  /* lost in the noise: it is then left in, and looked for only now and then */
} tone_estimate;

typedef struct {
    const tone *tones;
    tone_estimate *estimates;
    int count;
} canceller;

void pep_tone_design(tone *self, float frequency_hz, float memory_s, bool may_be_absent);

void pep_canceller_reset(const canceller *self);

/* Subtracts the tones from the frame that starts at `now`, and learns from it unless it has a NaN.
 */
void pep_canceller_clean(const canceller *self, tick now, float *frame);

/* Turns the estimates back to where they stood that many frames ago. */
void pep_canceller_rewind(const canceller *self, uint32_t frames);

#endif
