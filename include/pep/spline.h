/** @file
 * Resampling by a cubic spline. Positions are in samples of the input.
 */
#ifndef PEP_SPLINE_H
#define PEP_SPLINE_H

#include "pep/base.h"

PEP_BEGIN_DECLS

/** Bytes of scratch memory for @p count input samples: 16 each. */
PEP_API size_t pep_spline_resample_size(size_t count);

/** Evaluates the not-a-knot spline, which is that of `scipy.interpolate.CubicSpline`. Each run of
 * finite samples has a spline of its own; between the runs and beyond the ends the result is NaN.
 * Nothing is filtered, so a @p step over 1 aliases.
 * @param samples      Evenly spaced.
 * @param count        Their number: 1 or more.
 * @param first        The position of the first output.
 * @param step         From one output to the next: positive.
 * @param output       Gets the values. It must not overlap @p samples.
 * @param output_count Their number.
 * @param memory       Scratch memory.
 * @param size         Its bytes. */
PEP_API pep_status pep_spline_resample(const float *samples, size_t count, double first,
                                       double step, float *output, size_t output_count,
                                       void *memory, size_t size);

PEP_END_DECLS

#endif
