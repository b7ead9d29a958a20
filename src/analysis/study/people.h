/* The people of a study, each of whom gets a profile. */
#ifndef PEP_ANALYSIS_PEOPLE_H
#define PEP_ANALYSIS_PEOPLE_H

#include "plan.h"

/* An item for each person and sensor, and each recording's `learnt_by` among them. */
pep_study_items pep_study_people(pep_job *job, pep_study_items *recordings);

/* A new job that learns from the recordings of person `index`. */
pep_job *pep_person_job(const pep_study_items *recordings, size_t index);

#endif
