/* The tasks that a job can do. */
#ifndef PEP_ANALYSIS_TASKS_H
#define PEP_ANALYSIS_TASKS_H

#include "job/job.h"

extern const pep_task pep_analyze_task, pep_hrv_task, pep_profile_task, pep_pwv_task;

/* These need pep::io, and the last two its reader of pictures. */
extern const pep_task pep_batch_task, pep_compare_task, pep_info_task, pep_pressure_task;
extern const pep_task pep_doppler_task, pep_sync_task;

/* Checks that the job has as many files as its task takes, and fixes its settings. */
bool pep_job_begin(pep_job *job);

#endif
