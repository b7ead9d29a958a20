/* The beats of a recording, kept in a scratch file so that memory does not grow with its length. */
#ifndef CLI_BEAT_STORE_H
#define CLI_BEAT_STORE_H

#include "beat_columns.h"
#include "pep/summary.h"

typedef struct beat_store beat_store;

/* Rows `first` up to `end`. */
typedef struct {
    size_t first, end;
} beat_range;

beat_store *beat_store_create(void);
void beat_store_free(beat_store *store);

void beat_store_add(beat_store *store, const beat_row *row);
beat_range beat_store_all(const beat_store *store);

/* The beats from `from_s` up to `to_s`. */
beat_range beat_store_between(beat_store *store, double from_s, double to_s);

/* Valid until the next call on the store. */
const beat_row *beat_store_row(beat_store *store, size_t index);

typedef struct {
    pep_summary moments;
    double lower_quartile, median, upper_quartile;
} column_summary;

column_summary beat_store_summary(beat_store *store, beat_range rows, const char *column_name);

#endif
