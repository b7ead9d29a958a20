/* The group's figures as the table "changes", as facts, and in a few lines for a person. */
#ifndef PEP_ANALYSIS_STUDY_CHANGES_H
#define PEP_ANALYSIS_STUDY_CHANGES_H

#include "group.h"

void pep_changes_publish(pep_job *job, const pep_group *group);
void pep_changes_describe(const pep_group *group, pep_fact *summary);
void pep_changes_summarize(const pep_group *group, pep_text *out);

#endif
