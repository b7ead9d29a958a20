/* The study table: a row for each recording and period. */
#ifndef PEP_ANALYSIS_STUDY_TABLE_H
#define PEP_ANALYSIS_STUDY_TABLE_H

#include "plan.h"

void pep_study_publish(pep_job *job, const pep_study_items *study);

#endif
