/** @file
 * Places on a sampled curve. Positions are in samples.
 */
#ifndef PEP_CURVE_H
#define PEP_CURVE_H

#include "pep/base.h"

PEP_BEGIN_DECLS

/** On which side of the chord an elbow may lie. */
typedef enum pep_side {
    PEP_SIDE_EITHER, /**< Above or below. */
    PEP_SIDE_BELOW,  /**< Below: the foot of a rise. */
    PEP_SIDE_ABOVE   /**< Above: a shoulder. */
} pep_side;

/** Finds the sample furthest from the chord between the curve's two ends; the first of equals.
 * Gives #PEP_ERROR_NO_RESULT if none lies on that side by more than float rounding. */
PEP_API pep_status pep_curve_elbow(const float *samples, size_t count, pep_side side,
                                   size_t *index);

/** Finds the first local minimum after sample @p after; on a flat floor, its middle.
 * Gives #PEP_ERROR_NO_RESULT if there is none. */
PEP_API pep_status pep_curve_first_minimum(const float *samples, size_t count, size_t after,
                                           size_t *index);

/** The second derivative at @p index by central differences, in signal units per second squared.
 * NaN at the curve's ends. */
PEP_API float pep_curve_curvature(const float *samples, size_t count, size_t index, float rate_hz);

PEP_END_DECLS

#endif
