/* The tables that the task "pressure" reads: beats with their RJ, and cuff readings. */
#ifndef PEP_ANALYSIS_RJ_TABLE_H
#define PEP_ANALYSIS_RJ_TABLE_H

#include "analysis/job/job.h"

/* Wider than any living person's, so that only a wrong unit or a slip of the hand lies outside. */
enum { LEAST_RJ_MS = 10, GREATEST_RJ_MS = 1000, LEAST_MMHG = 20, GREATEST_MMHG = 300 };

enum { SYSTOLIC, DIASTOLIC, PRESSURE_KINDS };

static const char *const PRESSURE_NAMES[PRESSURE_KINDS] = {"systolic", "diastolic"};

typedef struct {
    double *t_s, *rj_ms; /* RJ is NaN for a beat without one */
    size_t count;
} pep_rj_beats;

/* Fails unless some beat has an RJ. */
pep_rj_beats pep_rj_beats_load(pep_job *job, const char *path);

typedef struct {
    double *rj_ms, *mmhg[PRESSURE_KINDS];
    size_t count;
} pep_cuff_readings;

/* A reading without an RJ takes the median of the beats within `window_s` of its time. */
pep_cuff_readings pep_cuff_readings_load(pep_job *job, const char *path, const pep_rj_beats *beats,
                                         double window_s);

#endif
