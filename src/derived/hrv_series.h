/* What the indices in time and the spectrum both ask of a series of intervals. */
#ifndef PEP_DERIVED_HRV_SERIES_H
#define PEP_DERIVED_HRV_SERIES_H

#include "pep/hrv.h"

#include <math.h>

/* A recording of five minutes has a little less between its first and last normal beats. */
#define NEARLY_FIVE_MINUTES_S 270.0

/* The times of the first and the last normal interval; NaN if there is none. */
typedef struct {
    double first_s, last_s;
} hrv_extent;

static inline bool hrv_is_interval_or_gap(double value_ms) {
    return isnan(value_ms) || (value_ms > 0 && isfinite(value_ms));
}

/* False if the series breaks the rules of hrv.h. */
static inline bool hrv_survey(const double *t_s, const double *nn_ms, size_t count,
                              hrv_extent *extent) {
    *extent = (hrv_extent){(double)NAN, (double)NAN};
    if (!t_s || !nn_ms) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        if (isnan(nn_ms[i])) {
            continue;
        }
        if (!hrv_is_interval_or_gap(nn_ms[i]) || !isfinite(t_s[i]) || t_s[i] <= extent->last_s) {
            return false;
        }
        extent->first_s = fmin(extent->first_s, t_s[i]);
        extent->last_s = t_s[i];
    }
    return !(extent->last_s - extent->first_s > PEP_HRV_MAX_SPAN_S);
}

#endif
