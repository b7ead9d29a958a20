#include "dsp/fft.h"

#include "switches.h"

size_t pep_fft_length_for(size_t at_least) {
    size_t length = 2;
    while (length < at_least) {
        length *= 2;
    }
    return length;
}

#if PEP_WITH_FFT

#include <kiss_fft.h>

bool pep_fft_available(void) {
    return true;
}

fft pep_fft_plan(arena *memory, size_t length) {
    size_t size = 0;
    (void)kiss_fft_alloc((int)length, 0, NULL, &size); /* with too small a size, only a query */
    void *room = arena_take(memory, size, 1);
    return (fft){room ? kiss_fft_alloc((int)length, 0, room, &size) : NULL, length};
}

void pep_fft_forward(const fft *transform, const fft_complex *input, fft_complex *output) {
    kiss_fft(transform->plan, (const kiss_fft_cpx *)input, (kiss_fft_cpx *)output);
}

#elif PEP_WITH_PLAIN_FFT

#include "numeric.h"

#include <math.h>

bool pep_fft_available(void) {
    return true;
}

/* The plan is half a turn of the unit circle, clockwise. */
fft pep_fft_plan(arena *memory, size_t length) {
    fft_complex *turns = ARENA_ARRAY(memory, fft_complex, length / 2);
    for (size_t i = 0; turns && i < length / 2; i++) {
        const double angle = -2 * PI * (double)i / (double)length;
        turns[i] = (fft_complex){(float)cos(angle), (float)sin(angle)};
    }
    return (fft){turns, length};
}

/* Cooley and Tukey's, of radix 2 and decimated in time. */
void pep_fft_forward(const fft *transform, const fft_complex *input, fft_complex *output) {
    const fft_complex *turns = transform->plan;
    const size_t length = transform->length;
    for (size_t i = 0; i < length; i++) {
        size_t reversed = 0;
        for (size_t bit = 1; bit < length; bit *= 2) {
            reversed = 2 * reversed + ((i & bit) != 0);
        }
        output[i] = input[reversed];
    }
    for (size_t half = 1, stride = length / 2; half < length; half *= 2, stride /= 2) {
        for (fft_complex *low = output; low < output + length; low += 2 * half) {
            for (size_t i = 0; i < half; i++) {
                const fft_complex turn = turns[i * stride];
                const fft_complex even = low[i];
                const fft_complex odd = low[i + half];
                const float re = odd.re * turn.re - odd.im * turn.im;
                const float im = odd.re * turn.im + odd.im * turn.re;
                low[i] = (fft_complex){even.re + re, even.im + im};
                low[i + half] = (fft_complex){even.re - re, even.im - im};
            }
        }
    }
}

#else

bool pep_fft_available(void) {
    return false;
}

fft pep_fft_plan(arena *memory, size_t length) {
    (void)memory;
    return (fft){NULL, length};
}

void pep_fft_forward(const fft *transform, const fft_complex *input, fft_complex *output) {
    (void)transform;
    (void)input;
    (void)output;
}

#endif
