/* The beats of a recording, of which the later go to a scratch file so that memory stays bounded.
 */
#ifndef PEP_ANALYSIS_BEAT_STORE_H
#define PEP_ANALYSIS_BEAT_STORE_H

#include "analysis/match.h"
#include "beat_columns.h"
#include "pep/summary.h"

typedef struct pep_beat_store pep_beat_store;

/* Rows `first` up to `end`. */
typedef struct {
    size_t first, end;
} pep_beat_range;

pep_beat_store *pep_beat_store_create(pep_job *job);
void pep_beat_store_free(pep_beat_store *store);

void pep_beat_store_add(pep_beat_store *store, const pep_beat_row *row);
pep_beat_range pep_beat_store_all(const pep_beat_store *store);

/* The beats from `from_s` up to `to_s`. */
pep_beat_range pep_beat_store_between(pep_beat_store *store, double from_s, double to_s);

/* Valid until the next call on the store. */
const pep_beat_row *pep_beat_store_row(pep_beat_store *store, size_t index);

/* The times of R, for matching. */
pep_times pep_beat_store_times(pep_beat_store *store);

typedef struct {
    pep_summary moments;
    double lower_quartile, median, upper_quartile;
} pep_column_summary;

/* Whether the mean's interval is wider than the spread of single beats, which needs a word. */
static inline bool pep_mean_is_vague(const pep_column_summary *of) {
    return of->moments.mean_ci95.high - of->moments.mean > of->moments.sd;
}

pep_column_summary pep_beat_store_summary(pep_beat_store *store, pep_beat_range rows,
                                          const char *column_name);

#endif
