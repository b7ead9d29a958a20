/* The pieces of the signals that the report draws. They take the same memory however long the
 * recording is. */
#ifndef PEP_REPORT_EXCERPTS_H
#define PEP_REPORT_EXCERPTS_H

#include "signals.h"

enum { BEAT_FROM_MS = -200, BEAT_LENGTH_MS = 800, STRIP_MS = 5000 };

/* Excerpts at even steps through all that were offered: when the room is full, every other one
 * goes and the step doubles. */
typedef struct {
    size_t room, length; /* excerpts, and values in each trace */
    size_t count, offered, step;
    double *from_s;
    float *traces;
} excerpt_set;

typedef struct {
    const pep_analysis *recording;
    signal_list signals;
    excerpt_set beats; /* timed ones; any, until `has_timed` */
    excerpt_set strips;
    excerpt_set declined; /* one strip, unless every beat was timed */
    bool has_timed;
    size_t declined_score;
    size_t next_strip; /* a row of the beat store */
} excerpts;

/* They are of use only if the job has no error afterwards. */
excerpts pep_excerpts_of(const pep_analysis *recording);

float *pep_excerpt_trace(const excerpt_set *set, size_t index, const shown_signal *signal);

#endif
