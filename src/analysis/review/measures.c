#include "measures.h"

#include "numeric.h"

#include <math.h>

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
