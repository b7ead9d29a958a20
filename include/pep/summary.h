/** @file
 * Summaries of a series of values. NaN and infinite values are left out.
 */
#ifndef PEP_SUMMARY_H
#define PEP_SUMMARY_H

#include "pep/base.h"

PEP_BEGIN_DECLS

/** A confidence interval. */
typedef struct pep_confidence_interval {
    double low;  /**< Lower end. */
    double high; /**< Upper end. */
} pep_confidence_interval;

/** A summary, in the values' unit. What there are too few values for is NaN. */
typedef struct pep_summary {
    uint64_t count; /**< Values used. */
    double mean;    /**< Arithmetic mean. */
    double sd;      /**< Standard deviation, over n - 1. */
    double min;     /**< Least value. */
    double max;     /**< Greatest value. */
    /** 95 % interval of the mean. It allows for correlation between successive values, so their
     * order matters, and is never narrower than Student's interval. It covers less than 95 % where
     * a series is short and strongly correlated. */
    pep_confidence_interval mean_ci95;
    uint64_t reserved[4]; /**< Zero. */
} pep_summary;

/** A summary in the making, of fixed size however many values it takes. Start with all bytes zero
 * (`pep_tally tally = {0};`). It may be copied. */
typedef struct pep_tally {
    double state[48]; /**< Private. */
} pep_tally;

/** Adds the next value of the series. */
PEP_API pep_status pep_tally_push(pep_tally *tally, double value);

/** Summarises the values so far. With none, fills @p summary and gives #PEP_ERROR_NO_RESULT. */
PEP_API pep_status pep_tally_summary(const pep_tally *tally, pep_summary *summary);

/** pep_tally_summary() of an array. */
PEP_API pep_status pep_summarize(const double *values, size_t count, pep_summary *summary);

/** Student's 95 % interval around @p estimate. The degrees of @p freedom need not be whole; without
 * any, the interval is NaN. */
PEP_API pep_confidence_interval pep_student_ci95(double estimate, double standard_error,
                                                 double freedom);

/** The quantile at @p share (0 to 1; 0.5 is the median), interpolated as NumPy's default does.
 * Sorts the finite @p values to the front. NaN if there is no finite value. */
PEP_API double pep_quantile(double *values, size_t count, double share);

PEP_END_DECLS

#endif
