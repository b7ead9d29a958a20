/* Which column of a table tells the time, in what unit, and at what rate. */
#ifndef PEP_IO_TIME_COLUMN_H
#define PEP_IO_TIME_COLUMN_H

#include "io/stamps.h"
#include "io/table_internal.h"

#define NO_COLUMN SIZE_MAX

typedef struct {
    size_t column;       /* or NO_COLUMN */
    double unit_s;       /* of its values */
    double wrap;         /* the value at which it starts again from 0; or 0 */
    bool counts_samples; /* so any fall is a wrap */
    double first;        /* its value in the first row */
    double rate_hz;      /* NaN if the stamps give none */
    stamp_clock clock;   /* in seconds */
} time_column;

/* Looks through the head of the table, before any row is read. */
pep_status pep_time_column_find(pep_table *table, const pep_io_config *config, time_column *found,
                                pep_io_error *error);

/* The same for a column that is known, with its unit, or 0 if that is not. */
pep_status pep_time_column_survey(pep_table *table, size_t column, double unit_s,
                                  time_column *found, pep_io_error *error);

/* The seconds in a unit such as "ms"; 0 for any other word. */
double pep_time_unit_s(span word);

#endif
