/* One-sided power density, averaged over segments as Welch does. */
#ifndef PEP_DSP_PERIODOGRAM_H
#define PEP_DSP_PERIODOGRAM_H

#include "dsp/fft.h"

typedef enum { TAPER_NONE, TAPER_HANN } taper;

typedef struct {
    fft transform;
    fft_complex *input, *output;
    double *sums; /* of the densities in the lowest `bins` bins */
    size_t bins, segments;
    double bin_hz;
} periodogram;

/* Segments are padded with zeros to `length`, a power of two. Keeps the bins up to the first at or
 * beyond `top_hz`, which must be well under half the rate. In a counting arena, only counts. */
periodogram pep_periodogram_plan(arena *memory, size_t length, double rate_hz, double top_hz);

/* Adds a segment of 2 to `length` samples, without its mean. */
void pep_periodogram_add(periodogram *self, const float *samples, size_t count, taper shape);

/* In squared units per hertz. Like the power, NaN before the first segment. */
double pep_periodogram_density(const periodogram *self, size_t bin);

/* A bin on an edge is shared, so that neighbouring bands add up. */
double pep_periodogram_power(const periodogram *self, double low_hz, double high_hz);

#endif
