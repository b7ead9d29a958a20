/* What a human heart can give. Every task has its results judged here. */
#ifndef PEP_ANALYSIS_PHYSIOLOGY_H
#define PEP_ANALYSIS_PHYSIOLOGY_H

#include "analysis/job/job.h"

/* Warns if `value` is outside the range of `measure`, which is a key of the table in physiology.c.
 * An unknown value passes. Returns whether it is possible. */
bool pep_judge(pep_job *job, const char *measure, double value);

/* The same for a period of that name. */
bool pep_judge_period(pep_job *job, const char *period, const char *measure, double value);

#endif
