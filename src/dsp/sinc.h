/* Single-precision design of short filters, for the streaming path. It has its own sine, so that
 * every target gets the same taps whatever its C library, and firmware links no large one. */
#ifndef PEP_DSP_SINC_H
#define PEP_DSP_SINC_H

/* Of an angle in whole turns, under 2^20 of them. */
float pep_sine_of_turns(float turns);
float pep_cosine_of_turns(float turns);

/* 1 at `position` 0, falling to 0 at -1 and 1, and 0 beyond. */
float pep_hann(float position);

/* A Hann-windowed low-pass with unit gain at 0 Hz, centred at tap `centre`, which need not be
 * whole. `cutoff` is in cycles a sample, and the window reaches `reach` taps to each side. */
void pep_sinc_low_pass(float cutoff, float centre, float reach, float *taps, int count);

/* A symmetric band-pass with no gain at all at 0 Hz; or a low-pass, if `low` is 0. */
void pep_sinc_band_pass(float low, float high, float *taps, int count);

#endif
