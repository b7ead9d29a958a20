/* The floating-point settings of the library's own build, for one that passes no flags. */

/* These assume that there is no NaN, which marks a missing sample and an unknown value here. */
#if defined(__FAST_MATH__) || defined(_M_FP_FAST) || defined(__ASSOCIATIVE_MATH__) ||              \
    defined(__RECIPROCAL_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "pep.c gives wrong results with -ffast-math or -Ofast: add -fno-fast-math for this file"
#endif

/* A fused multiply-add rounds once where two operations round twice, and so gives other bits. */
#if defined(__clang__)
#pragma STDC FP_CONTRACT OFF
#elif defined(__GNUC__)
#pragma GCC optimize("fp-contract=off") /* GCC ignores the standard pragma */
#elif defined(_MSC_VER)
#pragma fp_contract(off)
#else
#pragma STDC FP_CONTRACT OFF
#endif

#include <float.h>
#include <limits.h>

#if INT_MAX < 2147483647 || DBL_MANT_DIG < 53
#error "pep.c needs an int of 32 bits and a double of 64, which 8-bit and 16-bit chips lack"
#endif

/* An error here means that -fsingle-precision-constant is on. C99 has no static assertion. */
typedef char pep_needs_double_precision_constants[sizeof 1.0 == sizeof(double) ? 1 : -1];

/* Each header that was joined in has helpers that only other parts of libpep use. */
#if defined(__GNUC__) || defined(__clang__)
#pragma GCC diagnostic ignored "-Wunused-function"
#endif
