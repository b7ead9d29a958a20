#include "dsp/kernels.h"

enum { LANES = KERNEL_LANES };

float pep_kernel_dot(const float *a, const float *b, size_t count) {
    float sums[LANES] = {0};
    for (size_t i = 0; i < count; i += LANES) {
        for (size_t lane = 0; lane < LANES; lane++) {
            sums[lane] += a[i + lane] * b[i + lane];
        }
    }
    return ((sums[0] + sums[1]) + (sums[2] + sums[3])) +
           ((sums[4] + sums[5]) + (sums[6] + sums[7]));
}

void pep_kernel_slide(const float *weights, size_t weight_count, const float *input, float *output,
                      size_t count) {
    size_t i = 0;
    for (; i + LANES <= count; i += LANES) {
        float sums[LANES] = {0};
        for (size_t k = 0; k < weight_count; k++) {
            for (size_t lane = 0; lane < LANES; lane++) {
                sums[lane] += weights[k] * input[i + k + lane];
            }
        }
        for (size_t lane = 0; lane < LANES; lane++) {
            output[i + lane] = sums[lane];
        }
    }
    for (; i < count; i++) {
        float sum = 0;
        for (size_t k = 0; k < weight_count; k++) {
            sum += weights[k] * input[i + k];
        }
        output[i] = sum;
    }
}
