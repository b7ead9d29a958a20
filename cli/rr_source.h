/* Intervals between heartbeats, from a recording, a beats table or a plain list. */
#ifndef CLI_RR_SOURCE_H
#define CLI_RR_SOURCE_H

#include "command.h"

extern const option RR_SOURCE_OPTIONS[];

/* One entry for each beat. */
typedef struct {
    const char *kind; /* "recording", "beats_table", "list_ms" or "list_s" */
    double *t_s;
    double *rr_ms; /* since the beat before; NaN for the first, and across a gap */
    bool *ectopic; /* as the source marks it */
    size_t count;
    bool has_marks; /* a recording, or a table with at least one mark */
} rr_series;

/* The beats from --from up to --to. Fails if there is none. */
rr_series rr_series_load(const arguments *args);
void rr_series_free(rr_series *series);

#endif
