/* The study's review record, put together from those of its recordings. */
#ifndef PEP_ANALYSIS_STUDY_REVIEW_H
#define PEP_ANALYSIS_STUDY_REVIEW_H

#include "plan.h"

/* The undecided periods that are still kept. Start with all zero. */
typedef struct {
    struct pep_kept_period *periods;
    size_t count;
} pep_study_review;

/* Takes over `item->review`, which a digest was read into. So that memory stays bounded, it frees
 * periods that are too little in doubt to be on the page, of this recording or an earlier one. */
void pep_study_review_add(pep_job *job, pep_study_review *review, pep_study_item *item);

/* Makes the record "review", unless no recording has one. */
void pep_study_review_publish(pep_job *job, pep_study_review *review, pep_study_items *study);

#endif
