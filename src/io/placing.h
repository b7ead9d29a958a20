/* Where one file's samples lie in time against another's. */
#ifndef PEP_IO_PLACING_H
#define PEP_IO_PLACING_H

#include "io/source.h"

/* The seconds from the start of `lead` to that of `other`. Warns if that is known only roughly, and
 * adds to `other`'s clock what placed it, unless the two share that clock. */
double pep_place_source(const source *lead, source *other, const pep_io_config *config);

/* How far off a start may be that a computer noted while a device began to sample. */
#define COMPUTER_START_S 0.1

/* The start that a header states, as year-month-day, which may be empty, and hours:minutes:seconds.
 * `error_s` is how far it may be off even if it has a fraction of a second. */
source_start pep_stated_start(span date, span time, double error_s);

/* The same from numbers; `time_s` counts from midnight. */
source_start pep_start_at(int year, int month, int day, double time_s, double error_s);

#endif
