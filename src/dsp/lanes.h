/* Eight floats in vector registers, on AVX2 and on NEON. */
#ifndef PEP_DSP_LANES_H
#define PEP_DSP_LANES_H

#include "dsp/kernels.h"

#if defined(KERNELS_AVX2)

#include <immintrin.h>

#define WITH_LANES __attribute__((target("avx2")))
#define LANES_INLINE static inline __attribute__((always_inline)) WITH_LANES

typedef __m256 lanes;

LANES_INLINE lanes lanes_load(const float *from) {
    return _mm256_loadu_ps(from);
}

LANES_INLINE void lanes_store(float *to, lanes values) {
    _mm256_storeu_ps(to, values);
}

LANES_INLINE lanes lanes_all(float value) {
    return _mm256_set1_ps(value);
}

LANES_INLINE lanes lanes_add(lanes a, lanes b) {
    return _mm256_add_ps(a, b);
}

LANES_INLINE lanes lanes_multiply(lanes a, lanes b) {
    return _mm256_mul_ps(a, b);
}

LANES_INLINE float lanes_total(lanes values) {
    const lanes pairs = _mm256_add_ps(values, _mm256_movehdup_ps(values));
    const lanes fours = _mm256_add_ps(pairs, _mm256_permute_ps(pairs, 2));
    return _mm_cvtss_f32(
        _mm_add_ss(_mm256_castps256_ps128(fours), _mm256_extractf128_ps(fours, 1)));
}

LANES_INLINE lanes add_pairs(lanes a, lanes b) {
    return _mm256_add_ps(_mm256_shuffle_ps(a, b, 0x88), _mm256_shuffle_ps(a, b, 0xDD));
}

/* Lane n is the total of `values[n]`. */
LANES_INLINE lanes lanes_totals(const lanes *values) {
    const lanes low = add_pairs(add_pairs(values[0], values[1]), add_pairs(values[2], values[3]));
    const lanes high = add_pairs(add_pairs(values[4], values[5]), add_pairs(values[6], values[7]));
    return _mm256_add_ps(_mm256_permute2f128_ps(low, high, 0x20),
                         _mm256_permute2f128_ps(low, high, 0x31));
}

#elif defined(KERNELS_NEON)

#include <arm_neon.h>

#define WITH_LANES
#define LANES_INLINE static inline __attribute__((always_inline))

typedef struct {
    float32x4_t low, high;
} lanes;

LANES_INLINE lanes lanes_load(const float *from) {
    return (lanes){vld1q_f32(from), vld1q_f32(from + 4)};
}

LANES_INLINE void lanes_store(float *to, lanes values) {
    vst1q_f32(to, values.low);
    vst1q_f32(to + 4, values.high);
}

LANES_INLINE lanes lanes_all(float value) {
    return (lanes){vdupq_n_f32(value), vdupq_n_f32(value)};
}

LANES_INLINE lanes lanes_add(lanes a, lanes b) {
    return (lanes){vaddq_f32(a.low, b.low), vaddq_f32(a.high, b.high)};
}

LANES_INLINE lanes lanes_multiply(lanes a, lanes b) {
    return (lanes){vmulq_f32(a.low, b.low), vmulq_f32(a.high, b.high)};
}

LANES_INLINE float32x4_t add_pairs(lanes values) {
    return vpaddq_f32(values.low, values.high);
}

LANES_INLINE float lanes_total(lanes values) {
    const float32x4_t pairs = add_pairs(values);
    return vpadds_f32(vget_low_f32(vpaddq_f32(pairs, pairs)));
}

LANES_INLINE float32x4_t four_totals(const lanes *values) {
    return vpaddq_f32(vpaddq_f32(add_pairs(values[0]), add_pairs(values[1])),
                      vpaddq_f32(add_pairs(values[2]), add_pairs(values[3])));
}

LANES_INLINE lanes lanes_totals(const lanes *values) {
    return (lanes){four_totals(values), four_totals(values + 4)};
}

#endif

#endif
