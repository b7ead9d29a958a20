/* cmocka, with the headers that it needs first, and assertions on real numbers. */
#ifndef PEP_TESTS_CHECK_H
#define PEP_TESTS_CHECK_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define PI 3.14159265358979323846
#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* Defines a test that needs no fixture. */
#define TEST(name)                                                                                 \
    static void name##_body(void);                                                                 \
    static void name(void **state) {                                                               \
        (void)state;                                                                               \
        name##_body();                                                                             \
    }                                                                                              \
    static void name##_body(void)

/* Unlike cmocka's assert_float_equal, these compare in double and fail on NaN. */
#define assert_between(value, low, high)                                                           \
    check_between((double)(value), (double)(low), (double)(high), #value, __FILE__, __LINE__)
#define assert_near(value, expected, tolerance)                                                    \
    check_between((double)(value), (double)(expected) - (double)(tolerance),                       \
                  (double)(expected) + (double)(tolerance), #value, __FILE__, __LINE__)

#define assert_nan(value) assert_true(is_unknown((double)(value)))
#define assert_ok(call) assert_int_equal(call, PEP_OK)

void check_between(double value, double low, double high, const char *text, const char *file,
                   int line);

int is_unknown(double value);

#endif
