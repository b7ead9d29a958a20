/* The kernels on a vector unit. */
#include "dsp/lanes.h"
#include "numeric.h"

#ifdef WITH_LANES

LANES_INLINE lanes product_at(const float *a, const float *b, size_t at) {
    return lanes_multiply(lanes_load(a + at), lanes_load(b + at));
}

WITH_LANES float pep_vector_unit_dot(const float *a, const float *b, size_t count) {
    lanes sums = product_at(a, b, 0);
    for (size_t i = KERNEL_LANES; i < count; i += KERNEL_LANES) {
        sums = lanes_add(sums, product_at(a, b, i));
    }
    return lanes_total(sums);
}

LANES_INLINE lanes dots_of(const float *const *a, const float *const *b, size_t count) {
    lanes sums[KERNEL_LANES];
    UNROLLED for (size_t n = 0; n < KERNEL_LANES; n++) {
        sums[n] = product_at(a[n], b[n], 0);
    }
    for (size_t i = KERNEL_LANES; i < count; i += KERNEL_LANES) {
        UNROLLED for (size_t n = 0; n < KERNEL_LANES; n++) {
            sums[n] = lanes_add(sums[n], product_at(a[n], b[n], i));
        }
    }
    return lanes_totals(sums);
}

WITH_LANES void pep_vector_unit_dots(const float *const *a, const float *const *b, size_t count,
                                     float *output) {
    lanes_store(output, dots_of(a, b, count));
}

WITH_LANES void pep_vector_unit_decimate(const float *weights, size_t weight_count,
                                         const float *input, size_t step, float *output,
                                         size_t count) {
    for (size_t i = 0; i < count; i += KERNEL_LANES) {
        const float *rows[KERNEL_LANES];
        const float *inputs[KERNEL_LANES];
        UNROLLED for (size_t n = 0; n < KERNEL_LANES; n++) {
            rows[n] = weights;
            inputs[n] = input + (i + n) * step;
        }
        lanes_store(output + i, dots_of(rows, inputs, weight_count));
    }
}

enum { MOST_GROUPS = 6 }; /* sums in flight: enough to hide the adder's latency */

/* `groups` of KERNEL_LANES outputs; a constant, so that the sums stay in registers. */
LANES_INLINE void slide_groups(const float *weights, size_t weight_count, const float *input,
                               float *output, size_t groups) {
    lanes sums[MOST_GROUPS];
    UNROLLED for (size_t n = 0; n < groups; n++) {
        sums[n] = lanes_multiply(lanes_all(weights[0]), lanes_load(input + n * KERNEL_LANES));
    }
    IN_FOURS for (size_t k = 1; k < weight_count; k++) {
        const lanes weight = lanes_all(weights[k]);
        UNROLLED for (size_t n = 0; n < groups; n++) {
            sums[n] = lanes_add(sums[n],
                                lanes_multiply(weight, lanes_load(input + k + n * KERNEL_LANES)));
        }
    }
    UNROLLED for (size_t n = 0; n < groups; n++) {
        lanes_store(output + n * KERNEL_LANES, sums[n]);
    }
}

/* Outputs from `first` on, for as long as `groups` fit. Returns the first that is left. */
LANES_INLINE size_t slide_while(const float *weights, size_t weight_count, const float *input,
                                float *output, size_t first, size_t count, size_t groups) {
    for (; first + groups * KERNEL_LANES <= count; first += groups * KERNEL_LANES) {
        slide_groups(weights, weight_count, input + first, output + first, groups);
    }
    return first;
}

WITH_LANES void pep_vector_unit_slide(const float *weights, size_t weight_count, const float *input,
                                      float *output, size_t count) {
    size_t done = slide_while(weights, weight_count, input, output, 0, count, MOST_GROUPS);
    done = slide_while(weights, weight_count, input, output, done, count, 3);
    done = slide_while(weights, weight_count, input, output, done, count, 2);
    done = slide_while(weights, weight_count, input, output, done, count, 1);
    if (done <
        count) { /* the last group overlaps the one before, so nothing is read past the end */
        slide_while(weights, weight_count, input, output, count - KERNEL_LANES, count, 1);
    }
}

#endif
