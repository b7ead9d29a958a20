/* Cuts one beat out of the second channel, filtered to the sensor's band and scaled to unit energy.
 * Only what lies around a beat is ever filtered. */
#ifndef PEP_TIMING_WAVE_CUT_H
#define PEP_TIMING_WAVE_CUT_H

#include "dsp/history.h"
#include "timing/wave_match.h"

enum { WAVE_READ_TICKS = WAVE_WINDOW_TICKS + WAVE_TAPS - 1 };

typedef struct {
    bool low_pass; /* the band reaches down to 0 Hz */
    int active_ticks;
    float sign;
    float taps[WAVE_TAPS];
    float baseline_slope_taps[WAVE_TAPS - 1];
    /* Of the current beat: */
    const float *raw; /* in the history, or in `scratch` */
    float amplitude;  /* what `window` was divided by; 0 for a flat signal */
    float window[WAVE_WINDOW_TICKS];
    float scratch[WAVE_READ_TICKS];
} wave_cutter;

void pep_cutter_init(wave_cutter *self, const sensor_rules *rules, bool invert);

/* Fills the window, so that the template's first sample corresponds to tick `start`. */
void pep_cutter_cut(wave_cutter *self, const history *wave, tick start);

/* The slope that the high-pass took from under `place` of the template, in the window's unit a
 * tick. Not after pep_cutter_align(). */
float pep_cutter_baseline_slope(const wave_cutter *self, float place);

/* WAVE_TICKS samples of the beat, moved earlier by `lag`. Valid until the next call. */
const float *pep_cutter_align(wave_cutter *self, float lag);

/* The energy in the active part of WAVE_TICKS samples: 1 for a beat as it was cut. */
float pep_cutter_energy(const wave_cutter *self, const float *samples);

#endif
