/* Which period each recording of a study is compared with. */
#ifndef PEP_ANALYSIS_STUDY_BASELINES_H
#define PEP_ANALYSIS_STUDY_BASELINES_H

#include "plan.h"

/* Gives each recording its `baseline`, or else its `lost_baseline` and a warning. Every recording
 * must have its outcome. */
void pep_study_find_baselines(pep_job *job, pep_study_items *study);

#endif
