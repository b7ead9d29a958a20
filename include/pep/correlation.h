/** @file
 * Pearson's correlation of a pattern with every stretch of a longer signal.
 */
#ifndef PEP_CORRELATION_H
#define PEP_CORRELATION_H

#include "pep/base.h"

PEP_BEGIN_DECLS

#define PEP_CORRELATION_MAX_PATTERN 4194304 /**< The most samples in a pattern. */

/** How to compute. The results agree to 0.001, and far better on a signal of even strength. */
typedef enum pep_correlation_method {
    PEP_CORRELATION_AUTO,   /**< The faster one that this build has. */
    PEP_CORRELATION_DIRECT, /**< By the definition, in double precision. */
    PEP_CORRELATION_FFT     /**< In blocks; #PEP_ERROR_UNSUPPORTED in a build without the FFT. */
} pep_correlation_method;

/** Bytes of scratch memory for a pattern of 2 or more samples, whatever the signal's length. */
PEP_API size_t pep_correlation_slide_size(size_t pattern_count, pep_correlation_method method);

/** Slides a pattern along a signal. Samples of the signal that are not finite are left out, with
 * their partners. The result is NaN where that is over a quarter of them, or either side is flat.
 * @param pattern       Finite samples.
 * @param pattern_count Their number.
 * @param signal        The samples to search.
 * @param signal_count  Their number: @p pattern_count or more.
 * @param method        How to compute.
 * @param correlations  Gets `signal_count - pattern_count + 1` values from -1 to 1: value i is for
 *                      the stretch that starts at sample i. It must not overlap the inputs.
 * @param memory        Scratch memory.
 * @param size          Its bytes. */
PEP_API pep_status pep_correlation_slide(const float *pattern, size_t pattern_count,
                                         const float *signal, size_t signal_count,
                                         pep_correlation_method method, float *correlations,
                                         void *memory, size_t size);

PEP_END_DECLS

#endif
