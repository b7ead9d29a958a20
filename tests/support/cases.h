/* Tests that run through a table of cases, and name every case that fails rather than the first. */
#ifndef PEP_TESTS_CASES_H
#define PEP_TESTS_CASES_H

#include "check.h"

#include <stdio.h>

/* Defines a test that fails at its end if an expectation did not hold. */
#define TEST_CASES(name)                                                                           \
    static void name##_cases(void);                                                                \
    TEST(name) {                                                                                   \
        cases_begin();                                                                             \
        name##_cases();                                                                            \
        cases_end();                                                                               \
    }                                                                                              \
    static void name##_cases(void)

enum { CASE_NAME_SIZE = 128 };

/* Names the case that the next expectations are about, as printf would. */
#define name_case(...) (void)snprintf(case_name(), CASE_NAME_SIZE, __VA_ARGS__)

#define expect_between(value, low, high)                                                           \
    case_expect((double)(value), (double)(low), (double)(high), #value)
#define expect_near(value, expected, tolerance)                                                    \
    case_expect((double)(value), (double)(expected) - (double)(tolerance),                         \
                (double)(expected) + (double)(tolerance), #value)
#define expect_equal(value, expected)                                                              \
    case_expect((double)(value), (double)(expected), (double)(expected), #value)

char *case_name(void);
void case_expect(double value, double low, double high, const char *text);
void cases_begin(void);
void cases_end(void);

#endif
