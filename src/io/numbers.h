/* Numbers as binary files store them. */
#ifndef PEP_IO_NUMBERS_H
#define PEP_IO_NUMBERS_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* The low four bits are the size in bytes. */
enum { IS_UNSIGNED = 0x10, IS_FLOAT = 0x20 };

typedef enum {
    NO_NUMBER = 0,
    SIGNED_8 = 1,
    SIGNED_16 = 2,
    SIGNED_24 = 3,
    SIGNED_32 = 4,
    SIGNED_64 = 8,
    UNSIGNED_8 = IS_UNSIGNED | 1,
    UNSIGNED_16 = IS_UNSIGNED | 2,
    UNSIGNED_32 = IS_UNSIGNED | 4,
    UNSIGNED_64 = IS_UNSIGNED | 8,
    FLOAT_32 = IS_FLOAT | 4,
    FLOAT_64 = IS_FLOAT | 8
} number_type;

static inline size_t number_size(number_type type) {
    return (size_t)type & 0xFU;
}

static inline uint64_t unsigned_at(const uint8_t *bytes, size_t size, bool big_endian) {
    uint64_t bits = 0;
    for (size_t i = 0; i < size; i++) {
        bits = bits << 8 | bytes[big_endian ? i : size - 1 - i];
    }
    return bits;
}

/* The two's complement number in the low `width` bits, 1 to 64. */
static inline double signed_in(uint64_t bits, size_t width) {
    const uint64_t sign = (uint64_t)1 << ((width - 1) & 63U);
    const uint64_t extended = ((bits & (2 * sign - 1)) ^ sign) - sign; /* no branch to mispredict */
    int64_t value;
    memcpy(&value, &extended, sizeof value);
    return (double)value;
}

static inline double number_at(const uint8_t *bytes, number_type type, bool big_endian) {
    const uint64_t bits = unsigned_at(bytes, number_size(type), big_endian);
    if (type == FLOAT_64) {
        double value;
        memcpy(&value, &bits, sizeof value);
        return value;
    }
    if (type == FLOAT_32) {
        const uint32_t low = (uint32_t)bits;
        float value;
        memcpy(&value, &low, sizeof value);
        return (double)value;
    }
    return type & IS_UNSIGNED ? (double)bits : signed_in(bits, 8 * number_size(type));
}

/* A value that no float holds is a missing sample. */
static inline float as_sample(double value) {
    return fabs(value) <= (double)FLT_MAX ? (float)value : NAN;
}

/* Evenly spaced numbers, and what makes samples of them. */
typedef struct {
    uint64_t at, stride; /* which is not 0 */
    number_type type;
    double gain, zero;
} sample_run;

/* `type` is the run's. As a constant, it gets a loop that is compiled for it. */
static inline void convert_samples(const uint8_t *bytes, const sample_run *run, number_type type,
                                   bool big_endian, float *samples, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const double stored = number_at(bytes + i * run->stride, type, big_endian);
        samples[i] = as_sample(run->gain * stored + run->zero);
    }
}

#endif
