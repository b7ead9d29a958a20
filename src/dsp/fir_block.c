/* Filtering of a whole signal: directly, or by overlap-save for long filters. */
#include "pep/fir.h"

#include "arena.h"
#include "dsp/edge.h"
#include "dsp/fft.h"
#include "dsp/kernels.h"
#include "numeric.h"

#include <math.h>

enum {
    LEAST_FFT_TAPS = 128,   /* shorter filters are faster without the FFT */
    LEAST_FFT_COUNT = 4096, /* and so are shorter signals, as its plan takes long to make */
    FFT_LENGTH_PER_TAP = 6, /* shorter transforms waste their time on the overlap */
    DIRECT_OUTPUTS = 1024   /* per stretch, without the FFT */
};

typedef struct {
    const float *samples;
    size_t count;
    pep_edge edge;
} extended_signal;

typedef struct {
    size_t tap_count;
    size_t stretch; /* outputs made at a time */
    float *reversed_taps;
    float *padded; /* the input of a stretch that reaches over an end */
    fft transform; /* of length 0 if unused, like the arrays below */
    fft_complex *response, *time, *frequency;
} block_filter;

static block_filter lay_out_block_filter(arena *memory, size_t tap_count, size_t count) {
    block_filter filter = {.tap_count = tap_count, .stretch = DIRECT_OUTPUTS};
    if (tap_count >= LEAST_FFT_TAPS && count >= LEAST_FFT_COUNT && pep_fft_available()) {
        const size_t length = pep_fft_length_for(FFT_LENGTH_PER_TAP * tap_count);
        filter.transform = pep_fft_plan(memory, length);
        filter.response = ARENA_ARRAY(memory, fft_complex, length);
        filter.time = ARENA_ARRAY(memory, fft_complex, length);
        filter.frequency = ARENA_ARRAY(memory, fft_complex, length);
        filter.stretch = 2 * (length - tap_count + 1);
    }
    filter.reversed_taps = ARENA_ARRAY(memory, float, tap_count);
    filter.padded = ARENA_ARRAY(memory, float, filter.stretch + tap_count - 1);
    return filter;
}

size_t pep_fir_apply_size(size_t tap_count) {
    if (tap_count < 1 || tap_count > PEP_FIR_MAX_TAPS) {
        return 0;
    }
    arena counted = arena_counting();
    lay_out_block_filter(&counted, tap_count, SIZE_MAX);
    return arena_size(&counted);
}

static void load_taps(const block_filter *filter, const float *taps) {
    const size_t length = filter->transform.length;
    for (size_t k = 0; k < filter->tap_count; k++) {
        filter->reversed_taps[k] = taps[filter->tap_count - 1 - k];
    }
    for (size_t k = 0; k < length; k++) {
        filter->time[k] = (fft_complex){k < filter->tap_count ? taps[k] / (float)length : 0, 0};
    }
    if (length) {
        pep_fft_forward(&filter->transform, filter->time, filter->response);
    }
}

/* The samples that the stretch starting at output `first` needs. */
static const float *stretch_input(const block_filter *filter, const extended_signal *signal,
                                  size_t first) {
    const size_t length = filter->stretch + filter->tap_count - 1;
    const ptrdiff_t start = (ptrdiff_t)first - (ptrdiff_t)(filter->tap_count / 2);
    if (start >= 0 && (size_t)start + length <= signal->count) {
        return signal->samples + start;
    }
    for (size_t i = 0; i < length; i++) {
        filter->padded[i] =
            edge_sample(signal->samples, signal->count, start + (ptrdiff_t)i, signal->edge);
    }
    return filter->padded;
}

/* The taps are real, so the stretch's two halves ride one transform as its real and imaginary
 * parts. False if the input is not finite: the transform would spread that over the stretch. */
static bool convolve_by_fft(const block_filter *filter, const float *input, float *output,
                            size_t count) {
    const size_t half = filter->stretch / 2;
    for (size_t i = 0; i < filter->transform.length; i++) {
        filter->time[i] = (fft_complex){input[i], input[half + i]};
    }
    pep_fft_forward(&filter->transform, filter->time, filter->frequency);
    if (!isfinite(filter->frequency[0].re + filter->frequency[0].im)) {
        return false;
    }
    /* With its parts swapped before and after, the forward transform is the inverse. */
    for (size_t i = 0; i < filter->transform.length; i++) {
        const fft_complex x = filter->frequency[i];
        const fft_complex h = filter->response[i];
        filter->frequency[i] = (fft_complex){x.re * h.im + x.im * h.re, x.re * h.re - x.im * h.im};
    }
    pep_fft_forward(&filter->transform, filter->frequency, filter->time);
    const fft_complex *valid = filter->time + filter->tap_count - 1;
    for (size_t i = 0; i < min_size(count, half); i++) {
        output[i] = valid[i].im;
    }
    for (size_t i = half; i < count; i++) {
        output[i] = valid[i - half].re;
    }
    return true;
}

static bool overlap(const float *a, const float *b, size_t count) {
    const uintptr_t first = (uintptr_t)a;
    const uintptr_t second = (uintptr_t)b;
    return (first < second ? second - first : first - second) / sizeof *a < count;
}

pep_status pep_fir_apply(const float *taps, size_t tap_count, pep_edge edge, const float *input,
                         size_t count, float *output, void *memory, size_t size) {
    const size_t needed = pep_fir_apply_size(tap_count);
    if (!taps || !needed || !memory || !edge_is_known(edge) ||
        (count && (!input || !output || overlap(input, output, count)))) {
        return PEP_ERROR_ARGUMENT;
    }
    if (size < needed) {
        return PEP_ERROR_MEMORY;
    }
    arena room = arena_in(memory);
    const block_filter filter = lay_out_block_filter(&room, tap_count, count);
    const extended_signal signal = {input, count, edge};
    load_taps(&filter, taps);
    for (size_t first = 0; first < count; first += filter.stretch) {
        const float *samples = stretch_input(&filter, &signal, first);
        const size_t part = min_size(filter.stretch, count - first);
        if (!filter.transform.length || !convolve_by_fft(&filter, samples, output + first, part)) {
            pep_kernel_slide(filter.reversed_taps, tap_count, samples, output + first, part);
        }
    }
    return PEP_OK;
}
