/* Sentences about a study that stay true where its recordings differ. */
#ifndef PEP_ANALYSIS_STUDY_CLAUSES_H
#define PEP_ANALYSIS_STUDY_CLAUSES_H

#include "plan.h"

typedef struct {
    pep_text text;
    const pep_study_items *study;
    const char *sensor; /* clauses are about its recordings; null for all that did not fail */
} pep_prose;

/* Appends what is to be said of one recording, which may be nothing. */
typedef void (*pep_phrase)(const pep_study_item *item, pep_text *out);

bool pep_prose_covers(const pep_prose *prose, const pep_study_item *item);

/* Appends `lead`, the recordings' phrases and `tail`; or nothing, and returns false, if none has a
 * phrase. Unless all have the same, each phrase gets its number of recordings. */
bool pep_clause(pep_prose *prose, const char *lead, pep_phrase phrase, const char *tail);

/* Appends "500", or "250 to 1000". */
void pep_prose_range(pep_text *out, double low, double high);

#endif
