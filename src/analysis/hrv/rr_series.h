/* Intervals between heartbeats, from a recording, a beats table or a plain list. */
#ifndef PEP_ANALYSIS_RR_SERIES_H
#define PEP_ANALYSIS_RR_SERIES_H

#include "analysis/recording/analysis.h"

/* 300 to 17 beats a minute. The range is far under a factor of 1000, so it tells s from ms. */
#define SHORTEST_RR_MS 200.0
#define LONGEST_RR_MS 3600.0

/* One entry for each beat. */
typedef struct {
    const char *kind; /* "recording", "beats_table", "list_ms" or "list_s" */
    const char *path;
    double *t_s;
    double *rr_ms; /* since the beat before; NaN for the first, and across a gap */
    bool *ectopic; /* as the source marks it */
    size_t count;
    bool has_marks;          /* a recording, or a table with at least one mark */
    double from_s, to_s;     /* the time that was loaded */
    pep_analysis *recording; /* or null */
} pep_rr_series;

/* The beats in the job's range of time. Fails if there is none. */
pep_rr_series pep_rr_series_load(pep_job *job);

/* Some of a recording's beats, with the gaps that loading them would give. There may be none. */
pep_rr_series pep_rr_series_of_beats(pep_job *job, pep_beat_store *beats, pep_beat_range rows);

/* A copy of the beats from `from_s` up to `to_s`; none if those are NaN. */
pep_rr_series pep_rr_series_part(pep_job *job, const pep_rr_series *whole, double from_s,
                                 double to_s);

void pep_rr_series_release(const pep_rr_series *series);

void pep_rr_append(pep_job *job, pep_rr_series *series, double t_s, double rr_ms, bool ectopic);

/* Reads the job's file if it holds beats or intervals. False if it is a recording. */
bool pep_rr_read_table(pep_job *job, pep_rr_series *series);

#endif
