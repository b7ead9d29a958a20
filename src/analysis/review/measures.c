#include "measures.h"

#include "numeric.h"
#include "stats/student.h"

#include <math.h>

#define KEYS(name, unit)                                                                           \
    name unit, {                                                                                   \
        name "_change" unit, name "_change_low" unit, name "_change_high" unit                     \
    }

static const pep_measure MEASURES[MEASURE_COUNT] = {
    {KEYS("heart_rate", "_bpm"), "Heart rate", "bpm", 1},
    {KEYS("pep_r", "_ms"), "PEP from R", "ms", 1},
    {KEYS("pep_q", "_ms"), "PEP from Q", "ms", 1},
    {KEYS("lvet", "_ms"), "LVET", "ms", 1},
    {KEYS("dzdt_max", "_ohm_s"), "dZ/dt max", "\u03A9/s", 3},
    {KEYS("z0", "_ohm"), "Z0", "\u03A9", 2},
    {KEYS("stroke_volume", "_ml"), "Stroke volume", "ml", 1},
    {KEYS("cardiac_output", "_l_min"), "Cardiac output", "l/min", 2},
    {KEYS("heather", "_ohm_s2"), "Heather index", "\u03A9/s\u00B2", 2},
    {KEYS("sdnn", "_ms"), "SDNN", "ms", 1},
    {KEYS("rmssd", "_ms"), "RMSSD", "ms", 1},
    {KEYS("rsa", "_ln_ms2"), "RSA", "ln ms\u00B2", 2}};

const pep_measure *pep_measure_at(size_t index) {
    return index < MEASURE_COUNT ? &MEASURES[index] : NULL;
}

/* Welch's interval. A value that is the same in every block, as a given Z0 is, has none. */
pep_change pep_change_between(pep_estimate period, pep_estimate baseline) {
    const double own = square(period.error);
    const double other = square(baseline.error);
    const double freedom = square(own + other) / (square(own) / (period.blocks - 1) +
                                                  square(other) / (baseline.blocks - 1));
    const double change = period.value - baseline.value;
    return (pep_change){change, freedom >= 1 && isfinite(change)
                                    ? pep_student_ci95(change, sqrt(own + other), freedom)
                                    : (pep_confidence_interval){(double)NAN, (double)NAN}};
}

static pep_estimate estimate_in(const pep_measure *measure, const pep_fact *period) {
    return (pep_estimate){
        pep_fact_number(pep_fact_find(period, measure->key)),
        pep_fact_number(pep_fact_find(pep_fact_find(period, "standard_errors"), measure->key)),
        pep_fact_number(pep_fact_find(period, "blocks"))};
}

pep_change pep_measure_change(const pep_measure *measure, const pep_fact *period,
                              const pep_fact *baseline) {
    pep_estimate own = estimate_in(measure, period);
    own.error = period == baseline ? (double)NAN : own.error;
    return pep_change_between(own, estimate_in(measure, baseline));
}
