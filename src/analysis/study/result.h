/* What a job of "batch" plans and finds. Its page reads this too. */
#ifndef PEP_ANALYSIS_STUDY_RESULT_H
#define PEP_ANALYSIS_STUDY_RESULT_H

#include "group.h"
#include "review.h"

typedef struct {
    pep_study_items people, recordings; /* the parts, in this order */
    pep_study_review review;
    pep_group group;
    const char *methods;
} pep_study_result;

#endif
