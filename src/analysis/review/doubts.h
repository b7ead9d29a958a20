/* How much an ensemble needs a person's look, and why. */
#ifndef PEP_ANALYSIS_REVIEW_DOUBTS_H
#define PEP_ANALYSIS_REVIEW_DOUBTS_H

#include "ensemble.h"

enum { MOST_REASONS = 6, MOST_CANDIDATES = 8 };

typedef struct {
    double score;  /* orders the review, across recordings: 0 or more, and the higher the worse */
    bool in_doubt; /* enough for a warning */
    bool is_plain; /* a cause holds outright, and is no matter of degree as noise is */
    const char *reasons[MOST_REASONS]; /* sentences, which are the job's */
    size_t reason_count;
    double candidates_ms[MOST_CANDIDATES]; /* other places for the ejection mark, in order */
    size_t candidate_count;
} pep_doubt;

/* `before_ms` are the marks of the period before, or null. */
pep_doubt pep_ensemble_doubt(const pep_analysis *of, const pep_ensemble *ensemble,
                             const double *before_ms);

#endif
