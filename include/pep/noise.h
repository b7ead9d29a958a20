/** @file
 * Measures of a channel's noise, for the terms of uncertainty.h.
 */
#ifndef PEP_NOISE_H
#define PEP_NOISE_H

#include "pep/base.h"

PEP_BEGIN_DECLS

/** Bytes of scratch memory for pep_noise_slope() at @p rate_hz: 4 Hz to 2 MHz. */
PEP_API size_t pep_noise_slope_size(float rate_hz);

/** The RMS slope, in units per second, of a recording of noise alone (shorted inputs) between
 * @p low_hz and @p high_hz. The published band is 7 to 40 Hz. Needs over half a second without NaN.
 */
PEP_API pep_status pep_noise_slope(const float *noise, size_t count, float rate_hz, float low_hz,
                                   float high_hz, float *slope, void *memory, size_t size);

/** The smallest change between neighbouring samples: the ADC's step, if the samples are its codes
 * or a multiple of them. 0 for a constant signal. */
PEP_API float pep_noise_step(const float *samples, size_t count);

/** Bytes of scratch memory for pep_noise_comb(): about 400 KB. */
PEP_API size_t pep_noise_comb_size(void);

/** Looks in the first 30 s or so of a channel, heartbeats and all, for the comb of lines that a
 * radio's packets cause, and gives its fundamental: 4 to 45 Hz. Gives #PEP_ERROR_NO_RESULT if there
 * is none or the signal lasts under 4 s. A build without the FFT finds the same, more slowly.
 * A heart paced at over 200 a minute can be mistaken for a comb. */
PEP_API pep_status pep_noise_comb(const float *samples, size_t count, float rate_hz,
                                  float *fundamental_hz, void *memory, size_t size);

PEP_END_DECLS

#endif
