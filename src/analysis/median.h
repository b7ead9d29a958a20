#ifndef PEP_ANALYSIS_MEDIAN_H
#define PEP_ANALYSIS_MEDIAN_H

#include "analysis/job/pool.h"
#include "pep/summary.h"

/* The values keep their order, which pep_quantile() would change. NaN among them is left out. */
static inline double median_of_copy(pep_job *job, const double *values, size_t count) {
    double *copy = pep_allocate(job, count, sizeof *copy);
    for (size_t i = 0; copy && i < count; i++) {
        copy[i] = values[i];
    }
    const double median = pep_quantile(copy, count, 0.5);
    pep_release(copy);
    return median;
}

#endif
