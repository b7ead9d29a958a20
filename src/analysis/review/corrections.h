/* The corrections file: what a person decided on the review page. */
#ifndef PEP_ANALYSIS_CORRECTIONS_H
#define PEP_ANALYSIS_CORRECTIONS_H

#include "analysis/recording/period_plan.h"
#include "ensemble.h"

#include <math.h>
#include <string.h>

extern const pep_stored_format pep_corrections_format;

typedef struct {
    pep_stretch place;
    pep_decision decision;
    double shown_ms[MARK_COUNT], marks_ms[MARK_COUNT]; /* the latter NaN unless it was moved */
} pep_period_review;

/* Those of one recording. */
typedef struct {
    const char *rater; /* null without corrections */
    pep_stretch *dropped;
    size_t dropped_count;
    pep_period_review *periods;
    size_t period_count;
} pep_corrections;

/* Fails unless the file can be read as corrections, of whichever recordings. */
void pep_corrections_check(pep_job *job, const char *path);

/* Fails unless the file has this recording. */
pep_corrections pep_corrections_read(const pep_analysis *of, const char *path);

/* A period's end may differ by a sample or so between two copies of a recording. */
static inline bool pep_is_same_period(pep_stretch one, pep_stretch other) {
    return !strcmp(one.name, other.name) && fabs(one.from_s - other.from_s) < 0.1 &&
           fabs(one.to_s - other.to_s) < 0.1;
}

#endif
