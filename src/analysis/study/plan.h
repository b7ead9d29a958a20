/* The recordings of a study, from its files and its list: names, files and settings. */
#ifndef PEP_ANALYSIS_PLAN_H
#define PEP_ANALYSIS_PLAN_H

#include "analysis/job/job.h"

typedef struct {
    const char *name; /* can start a file's name, and is unique in any letter case */
    bool named_by_user;
    pep_words files;
    pep_setting *settings;
    size_t setting_count;
    const pep_fact *outcome; /* its summary, or its error; null until it is collected */
} pep_study_item;

typedef struct {
    pep_study_item *items;
    size_t count;
} pep_study_items;

pep_study_items pep_study_items_read(pep_job *job);

/* Names the items that the user did not: by their first file, with as many of its folders as tell
 * them apart, or else with a number. Fails if the user gave one name twice. */
void pep_study_name_items(pep_job *job, pep_study_item *items, size_t count);

#endif
