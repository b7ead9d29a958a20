#include "dsp/kernels.h"

/* Enough sums at once to fill a vector unit, and few enough for a Cortex-M4's registers. */
enum { LANES = 8 };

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
