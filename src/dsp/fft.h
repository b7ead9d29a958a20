/* The library's only door to KISS FFT. Lengths are powers of two and transforms are out of place,
 * because anything else makes KISS FFT allocate. */
#ifndef PEP_DSP_FFT_H
#define PEP_DSP_FFT_H

#include "arena.h"

#include <stdbool.h>

typedef struct {
    float re, im;
} fft_complex;

typedef struct {
    void *plan;
    size_t length;
} fft;

/* False in a build without the FFT, where the other functions must not be called. */
bool pep_fft_available(void);

size_t pep_fft_length_for(size_t at_least);

/* Plans a forward transform; in a counting arena, only counts. */
fft pep_fft_plan(arena *memory, size_t length);

void pep_fft_forward(const fft *transform, const fft_complex *input, fft_complex *output);

#endif
