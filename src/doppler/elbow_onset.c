/* The published onset of flow: the elbow of the summed, weighted slope. */
#include "dsp/edge.h"
#include "numeric.h"
#include "pep/picture.h"

#include <math.h>

enum { STEP_REACH = 3 }; /* samples each way in which the smallest step is sought */

static float curve_slope_at(const float *curve, size_t count, size_t index) {
    float near[5];
    for (ptrdiff_t i = 0; i < 5; i++) {
        near[i] = edge_sample(curve, count, (ptrdiff_t)index + i - 2, PEP_EDGE_HOLD);
    }
    return 0.2f * (near[2] - near[1]) + 0.4f * (near[3] - near[1]) / 2 +
           0.4f * (near[4] - near[0]) / 4;
}

pep_status pep_picture_slope(const float *curve, size_t count, float *slope) {
    if (!curve || !slope || curve == slope) {
        return PEP_ERROR_ARGUMENT;
    }
    for (size_t i = 0; i < count; i++) {
        slope[i] = curve_slope_at(curve, count, i);
    }
    return PEP_OK;
}

static float smallest_step_near(const float *curve, size_t count, size_t index) {
    float step = INFINITY;
    for (size_t i = index - min_size(index, STEP_REACH); i < index + STEP_REACH && i + 1 < count;
         i++) {
        const float change = fabsf(curve[i + 1] - curve[i]);
        step = change > 0 ? min_f(change, step) : step;
    }
    return step;
}

pep_status pep_picture_onset(const float *curve, size_t count, size_t first, size_t peak,
                             size_t *onset, float *uncertainty_px) {
    if (!curve || !onset || !uncertainty_px || first >= peak || peak >= count) {
        return PEP_ERROR_ARGUMENT;
    }
    /* The sum is made twice rather than stored: once for the chord, once for the distances. */
    double rise = 0;
    for (size_t i = first + 1; i <= peak; i++) {
        rise += (double)curve_slope_at(curve, count, i);
    }
    double sum = 0;
    double furthest = 1e-5 * fabs(rise); /* less is rounding */
    size_t elbow = 0;
    for (size_t i = first + 1; i < peak; i++) {
        sum += (double)curve_slope_at(curve, count, i);
        const double distance = fabs(sum - rise * (double)(i - first) / (double)(peak - first));
        elbow = distance > furthest ? i : elbow;
        furthest = distance > furthest ? distance : furthest;
    }
    if (!elbow) {
        return PEP_ERROR_NO_RESULT;
    }
    const float blur_px =
        smallest_step_near(curve, count, elbow) / fabsf(curve_slope_at(curve, count, elbow));
    *onset = elbow;
    *uncertainty_px = isfinite(blur_px) ? 1 + blur_px : NAN;
    return PEP_OK;
}
