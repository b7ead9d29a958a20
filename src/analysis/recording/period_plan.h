/* Where the periods lie, by the job's settings. */
#ifndef PEP_ANALYSIS_PERIOD_PLAN_H
#define PEP_ANALYSIS_PERIOD_PLAN_H

#include "analysis.h"

typedef struct {
    const char *name;
    double from_s, to_s; /* NaN if the event that places it is missing */
} pep_stretch;

typedef struct {
    pep_stretch *items;
    size_t count;
    bool asked_for; /* by a setting; otherwise there is one, the whole analysis */
} pep_period_plan;

/* Reads the epochs. Call it before the analysis runs, so that a bad file is refused at once. */
pep_period_plan pep_period_plan_read(pep_job *job);
void pep_epochs_read(pep_job *job, const char *path, pep_period_plan *list);
void pep_period_plan_add(pep_job *job, pep_period_plan *list, const char *name, double from_s,
                         double to_s);

/* After the run, once it is known what was analysed: gives each period its times. `recording` has
 * the events, and is null for a list of intervals. */
void pep_period_plan_place(pep_period_plan *list, pep_job *job, pep_stretch analysed,
                           pep_analysis *recording);

#endif
