/* A person's corrections, carried over to the beats. Each gives a new store. */
#ifndef PEP_ANALYSIS_EDITS_H
#define PEP_ANALYSIS_EDITS_H

#include "analysis/recording/periods.h"

pep_beat_store *pep_beats_without_stretches(const pep_analysis *of,
                                            const pep_corrections *corrections);

/* Each beat takes the decision on its period, and its marks move as the ensemble's did. Where
 * periods overlap, the strongest decision counts, and of equal ones the first. */
pep_beat_store *pep_beats_as_reviewed(const pep_periods *list);

#endif
