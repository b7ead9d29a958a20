/* Which column of a table tells the time, and in what unit. */
#ifndef PEP_IO_TIME_COLUMN_H
#define PEP_IO_TIME_COLUMN_H

#include "io/time_survey.h"

/* Looks through the head of the table, before any row is read. Where a sensor's own clock is found
 * beside a computer's, `arrival` is the latter; otherwise it has no column. */
pep_status pep_time_column_find(pep_table *table, const pep_io_config *config, time_column *found,
                                time_column *arrival, pep_io_error *error);

/* Whether the stamps, or their column's name, show that they are not the times of sampling. */
bool pep_time_is_of_arrival(const pep_table *table, const time_column *time);

/* The seconds in a unit such as "ms"; 0 for any other word. */
double pep_time_unit_s(span word);

#endif
