/* A paragraph for a paper's methods, from the settings and the facts of this run. */
#ifndef PEP_ANALYSIS_STUDY_METHODS_H
#define PEP_ANALYSIS_STUDY_METHODS_H

#include "group.h"

/* Null if every recording failed. */
const char *pep_study_methods(pep_job *job, const pep_study_items *study, const pep_group *group);

#endif
