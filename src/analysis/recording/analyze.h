/* The result of the task "analyze". */
#ifndef PEP_ANALYSIS_ANALYZE_H
#define PEP_ANALYSIS_ANALYZE_H

#include "periods.h"

typedef struct {
    pep_analysis *recording;
    pep_periods periods;
    char words[BEAT_WORDS_SIZE]; /* of the beats table's latest row */
} pep_analyze_result;

#endif
