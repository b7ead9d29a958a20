#include "pep/curve.h"

#include <float.h>
#include <math.h>

pep_status pep_curve_elbow(const float *samples, size_t count, pep_side side, size_t *index) {
    if (!samples || !index || (unsigned)side > PEP_SIDE_ABOVE) {
        return PEP_ERROR_ARGUMENT;
    }
    if (count < 3) {
        return PEP_ERROR_NO_RESULT;
    }
    /* A straight line of floats strays this far from its own chord. */
    const float rounding = 4 * FLT_EPSILON * (fabsf(samples[0]) + fabsf(samples[count - 1]));
    /* The distance at right angles to the chord is the vertical one times a constant, so the
     * furthest point is the same and does not depend on the axes' units. */
    float furthest = rounding;
    for (size_t i = 1; i + 1 < count; i++) {
        const float rise = (samples[count - 1] - samples[0]) * (float)i / (float)(count - 1);
        const float above = samples[i] - samples[0] - rise;
        const float distance =
            side == PEP_SIDE_EITHER ? fabsf(above) : (side == PEP_SIDE_ABOVE ? above : -above);
        if (distance > furthest) {
            furthest = distance;
            *index = i;
        }
    }
    return furthest > rounding ? PEP_OK : PEP_ERROR_NO_RESULT;
}

pep_status pep_curve_first_minimum(const float *samples, size_t count, size_t after,
                                   size_t *index) {
    if (!samples || !index || after >= count) {
        return PEP_ERROR_ARGUMENT;
    }
    size_t floor_start = 0; /* where the latest fall ended; 0 if the curve has not been falling */
    for (size_t i = after + 1; i < count; i++) {
        if (samples[i] < samples[i - 1]) {
            floor_start = i;
        } else if (samples[i] > samples[i - 1] && floor_start) {
            *index = floor_start + (i - 1 - floor_start) / 2;
            return PEP_OK;
        } else if (samples[i] != samples[i - 1]) {
            floor_start = 0;
        }
    }
    return PEP_ERROR_NO_RESULT;
}

float pep_curve_curvature(const float *samples, size_t count, size_t index, float rate_hz) {
    if (!samples || index == 0 || index >= count || index + 1 == count || !(rate_hz > 0)) {
        return NAN;
    }
    const float at = samples[index];
    return ((samples[index - 1] - at) + (samples[index + 1] - at)) * rate_hz * rate_hz;
}
