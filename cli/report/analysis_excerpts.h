/* The pieces of the signals that the report draws. They are chosen as the recording streams by, in
 * memory that does not grow with its length. */
#ifndef CLI_REPORT_ANALYSIS_EXCERPTS_H
#define CLI_REPORT_ANALYSIS_EXCERPTS_H

#include "analysis_signals.h"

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
    const analysis *job;
    signal_list signals;
    excerpt_set beats; /* timed ones; any, until `has_timed` */
    excerpt_set strips;
    excerpt_set declined; /* one strip, unless every beat was timed */
    bool has_timed;
    size_t declined_score;
    held_samples held;
    size_t next_beat, next_strip; /* rows of the beat store */
} excerpts;

excerpts excerpts_begin(const analysis *job);
void excerpts_add(excerpts *self, const pep_block *block);

/* After the analysis has run. */
void excerpts_finish(excerpts *self);
void excerpts_free(excerpts *self);

float *excerpt_trace(const excerpt_set *set, size_t index, const shown_signal *signal);

#endif
