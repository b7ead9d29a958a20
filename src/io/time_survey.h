/* What the first rows of one column say of the clock that wrote it. */
#ifndef PEP_IO_TIME_SURVEY_H
#define PEP_IO_TIME_SURVEY_H

#include "io/packets.h"
#include "io/stamps.h"
#include "io/table_internal.h"

#define NO_COLUMN SIZE_MAX

typedef struct {
    size_t column;  /* or NO_COLUMN */
    size_t counter; /* the column that shows which samples were lost; or NO_COLUMN */
    double unit_s;  /* of its values */
    bool unit_is_guessed;
    double wrap;          /* the value at which it starts again from 0; or 0 */
    bool counts_samples;  /* so any fall is a wrap */
    double first;         /* its value in the first row */
    double rate_hz;       /* NaN if the stamps give none */
    double error_s;       /* how far a stamp usually lies from its sample's time */
    stamp_clock clock;    /* in seconds */
    packet_clock packets; /* likewise */
} time_column;

/* Looks through the head of the table, before any row is read. `unit_s` is 0 if it is not known.
 * The rate is left unknown if the column does not run forward nearly everywhere. */
pep_status pep_time_column_survey(pep_table *table, size_t column, double unit_s, size_t counter,
                                  time_column *found, pep_io_error *error);

/* Whether a column goes up by one from nearly every row to the next. */
bool pep_column_counts_rows(pep_table *table, size_t column);

/* Passes over rows at the top whose time is zero, where the clock had not yet been read. */
void pep_skip_unclocked_rows(pep_table *table, size_t column);

#endif
