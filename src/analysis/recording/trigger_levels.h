/* A trigger channel as the levels at which it stays, without its noise and its edges. */
#ifndef PEP_ANALYSIS_TRIGGER_LEVELS_H
#define PEP_ANALYSIS_TRIGGER_LEVELS_H

#include "trigger_trace.h"

typedef struct {
    double from_s, to_s; /* the first is where the edge to it begins */
    double level;
    bool is_sure; /* false for the tip of a pulse too short to show its height */
} pep_stay;

typedef struct {
    pep_stay *items; /* in order of time; for pep_release() */
    size_t count;
    bool is_digital;        /* whole numbers, and no noise */
    double tolerance;       /* two levels this near are one */
    double gap_s, gap_at_s; /* the longest stretch of missing samples */
} pep_levels;

/* Fails if there are too many for a trigger. */
pep_levels pep_trigger_levels(const pep_trigger_trace *trace);

#endif
