/* The inner loops that most of the library's time is spent in. */
#ifndef PEP_DSP_KERNELS_H
#define PEP_DSP_KERNELS_H

#include <stddef.h>

/* Enough sums at once to fill a vector unit, and few enough for a Cortex-M4's registers. */
enum { KERNEL_LANES = 8 };

/* The sum of a[i] * b[i]; `count` is a multiple of KERNEL_LANES. */
float pep_kernel_dot(const float *a, const float *b, size_t count);

/* output[i] = sum of weights[k] * input[i + k], for i < count. Each sum is taken in the order of k,
 * so it does not depend on where in a call it falls. The output overlaps neither input. */
void pep_kernel_slide(const float *weights, size_t weight_count, const float *input, float *output,
                      size_t count);

#endif
