#include "derived/hrv_series.h"
#include "numeric.h"
#include "pep/summary.h"

enum { REACH = 5 }; /* intervals to each side: a slow breath, and more than a short run of ectopy */

static const double ODD_SHARE = 0.2; /* sinus rhythm seldom changes by a fifth in one beat */

static double local_median(const double *rr_ms, size_t count, size_t at) {
    double around[2 * REACH + 1];
    const size_t length = min_size(count, COUNT_OF(around));
    const size_t first = min_size(at - min_size(at, REACH), count - length);
    for (size_t i = 0; i < length; i++) {
        around[i] = rr_ms[first + i];
    }
    return pep_quantile(around, length, 0.5);
}

/* Deep breathing carries an interval far from the median too, but in small steps. */
static bool is_reached_smoothly(const double *rr_ms, size_t count, size_t at, double limit_ms) {
    const double before = at > 0 ? fabs(rr_ms[at] - rr_ms[at - 1]) : (double)NAN;
    const double after = at + 1 < count ? fabs(rr_ms[at] - rr_ms[at + 1]) : (double)NAN;
    return fmax(before, after) <= limit_ms;
}

pep_status pep_hrv_screen(const double *rr_ms, size_t count, double *nn_ms,
                          pep_hrv_screening *found) {
    if (!rr_ms || !nn_ms || !found || rr_ms == nn_ms) {
        return PEP_ERROR_ARGUMENT;
    }
    *found = (pep_hrv_screening){0};
    bool follows_early = false;
    for (size_t i = 0; i < count; i++) {
        if (!hrv_is_interval_or_gap(rr_ms[i])) {
            return PEP_ERROR_ARGUMENT;
        }
        const double usual_ms = local_median(rr_ms, count, i);
        const double limit_ms = ODD_SHARE * usual_ms;
        const bool odd =
            fabs(rr_ms[i] - usual_ms) > limit_ms && !is_reached_smoothly(rr_ms, count, i, limit_ms);
        const bool early = odd && rr_ms[i] < usual_ms;
        found->early += early;
        found->missed += odd && !early && !follows_early;
        nn_ms[i] = odd || follows_early ? (double)NAN : rr_ms[i];
        follows_early = early;
    }
    return PEP_OK;
}
