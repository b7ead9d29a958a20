/* The variability of each period, measured as if the period were all there is. */
#ifndef PEP_ANALYSIS_HRV_PERIODS_H
#define PEP_ANALYSIS_HRV_PERIODS_H

#include "analysis/recording/period_plan.h"
#include "variability.h"

typedef struct {
    const char *name;
    double from_s, to_s; /* NaN if the event that places it is missing */
    size_t beats, left_out;
    pep_hrv_indices time;
    pep_hrv_power power;
} pep_hrv_period;

typedef struct {
    pep_hrv_period *items;
    size_t count;
    bool asked_for; /* by a setting; otherwise there is one, the whole series */
} pep_hrv_periods;

/* Places the plan's periods in `whole`, measures them, and publishes their table. */
void pep_hrv_periods_measure(pep_job *job, pep_hrv_periods *list, pep_period_plan *plan,
                             const pep_variability *whole);

void pep_hrv_periods_summarize(const pep_hrv_periods *list, pep_text *out);
void pep_hrv_periods_describe(const pep_hrv_periods *list, pep_fact *object);

#endif
