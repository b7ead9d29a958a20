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
