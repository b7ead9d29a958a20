/* Small arithmetic helpers. Unlike fminf and its kin they compile to an instruction or two on every
 * target, because they promise nothing for NaN. */
#ifndef PEP_NUMERIC_H
#define PEP_NUMERIC_H

#include <stdbool.h>
#include <stddef.h>

#define PI 3.14159265358979323846
#define PI_F 3.14159265f
#define MS_PER_S 1000.0f
#define Z_95 1.96 /* the normal quantile, rounded as the field rounds it */

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* UNROLLED goes before a short loop of constant length, whose values should live in registers.
 * IN_FOURS goes before a busy one of any length, whose body is no longer than its counting. */
#if defined(__clang__) || (defined(__GNUC__) && __GNUC__ >= 8)
#define UNROLLED _Pragma("GCC unroll 48")
#define IN_FOURS _Pragma("GCC unroll 4")
#else
#define UNROLLED
#define IN_FOURS
#endif

static inline float min_f(float a, float b) {
    return a < b ? a : b;
}

static inline float max_f(float a, float b) {
    return a > b ? a : b;
}

static inline float clamp_f(float value, float low, float high) {
    return min_f(max_f(value, low), high);
}

static inline float square_f(float value) {
    return value * value;
}

static inline double min_d(double a, double b) {
    return a < b ? a : b;
}

static inline double max_d(double a, double b) {
    return a > b ? a : b;
}

static inline double square(double value) {
    return value * value;
}

static inline int min_int(int a, int b) {
    return a < b ? a : b;
}

static inline int max_int(int a, int b) {
    return a > b ? a : b;
}

/* For values that an int holds. */
static inline int floor_int(float value) {
    const int truncated = (int)value;
    return truncated - (value < (float)truncated);
}

static inline int round_int(float value) {
    return floor_int(value + 0.5f);
}

static inline size_t min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t max_size(size_t a, size_t b) {
    return a > b ? a : b;
}

/* False for NaN, which makes it the test for settings. */
static inline bool within(float value, float low, float high) {
    return value >= low && value <= high;
}

static inline size_t samples_in(float seconds, float rate_hz) {
    return (size_t)(seconds * rate_hz + 0.5f);
}

/* The vertex of the parabola through three evenly spaced values, relative to the middle one. */
static inline float vertex_offset(float before, float at, float after) {
    const float bend = before - 2 * at + after;
    return bend > 0 || bend < 0 ? clamp_f(0.5f * (before - after) / bend, -0.5f, 0.5f) : 0;
}

#endif
