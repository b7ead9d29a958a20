#include "pep/pressure.h"

#include "numeric.h"

#include <math.h>

static bool is_positive(double value) {
    return value > 0 && isfinite(value);
}

/* The model is a straight line in 1 / RJ. */
static void fit_line(const double *rj_ms, const double *mmhg, size_t count,
                     pep_pressure_curve *curve) {
    double mean_x = 0;
    double mean_y = 0;
    for (size_t i = 0; i < count; i++) {
        mean_x += (1 / rj_ms[i] - mean_x) / (double)(i + 1);
        mean_y += (mmhg[i] - mean_y) / (double)(i + 1);
    }
    double xx = 0;
    double xy = 0;
    for (size_t i = 0; i < count; i++) {
        xx += square(1 / rj_ms[i] - mean_x);
        xy += (1 / rj_ms[i] - mean_x) * (mmhg[i] - mean_y);
    }
    curve->a_mmhg_ms = xy / xx;
    curve->b_mmhg = mean_y - curve->a_mmhg_ms * mean_x;
    double misfit = 0;
    for (size_t i = 0; i < count; i++) {
        misfit += square(mmhg[i] - pep_pressure_estimate(curve, rj_ms[i]));
    }
    curve->residual_mmhg = count > 2 ? sqrt(misfit / (double)(count - 2)) : (double)NAN;
}

pep_status pep_pressure_fit(const double *rj_ms, const double *pressure_mmhg, size_t count,
                            pep_pressure_curve *curve) {
    if (!rj_ms || !pressure_mmhg || !curve) {
        return PEP_ERROR_ARGUMENT;
    }
    pep_pressure_curve fitted = {.min_rj_ms = HUGE_VAL};
    for (size_t i = 0; i < count; i++) {
        if (!is_positive(rj_ms[i]) || !is_positive(pressure_mmhg[i])) {
            return PEP_ERROR_ARGUMENT;
        }
        fitted.min_rj_ms = fmin(fitted.min_rj_ms, rj_ms[i]);
        fitted.max_rj_ms = fmax(fitted.max_rj_ms, rj_ms[i]);
    }
    if (fitted.max_rj_ms - fitted.min_rj_ms < PEP_PRESSURE_MIN_SPAN_MS) {
        return PEP_ERROR_NO_RESULT;
    }
    fit_line(rj_ms, pressure_mmhg, count, &fitted);
    if (!isfinite(fitted.a_mmhg_ms + fitted.b_mmhg)) {
        return PEP_ERROR_NO_RESULT;
    }
    *curve = fitted;
    return PEP_OK;
}

double pep_pressure_estimate(const pep_pressure_curve *curve, double rj_ms) {
    return curve && is_positive(rj_ms) ? curve->a_mmhg_ms / rj_ms + curve->b_mmhg : (double)NAN;
}

bool pep_pressure_covers(const pep_pressure_curve *curve, double rj_ms) {
    return curve && rj_ms >= curve->min_rj_ms && rj_ms <= curve->max_rj_ms;
}
