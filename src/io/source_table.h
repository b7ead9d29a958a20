/* A table of text as a source. The formats that put a header of their own on one build on this. */
#ifndef PEP_IO_SOURCE_TABLE_H
#define PEP_IO_SOURCE_TABLE_H

#include "io/counter.h"
#include "io/source.h"
#include "io/time_column.h"

typedef struct table_source table_source;

struct table_source {
    source base;
    pep_table *table;
    time_column time;
    time_column arrival; /* a second clock, which only checks and places the first */
    double rate_hz;
    size_t columns[PEP_IO_MAX_COLUMNS]; /* of each channel */
    uint64_t rows_read;
    uint64_t empty_rows_inside;
    double laps;       /* what wrapping has taken off the time column so far */
    double latest_s;   /* the greatest stamp so far */
    double previous_s; /* the last time handed out */
    double last_stamp;
    stamp_tail tail;
    packet_phase phase;
    sample_counter counter;
    double lost[SOURCE_ROWS]; /* by the counter, before each row that is being read */
    double scratch[SOURCE_ROWS];
    double compared_at_s, clocks_apart_s;
    bool warned_of_uneven_times;
    bool ended;

    /* For a format whose header comes again between rows that are timed by counting: */
    pep_status (*take_header_line)(table_source *self, span line, bool *taken, pep_io_error *error);
    double paused_s; /* in all, before the current row */
    double stated_rate_hz, first_date_s;
};

/* Opens the table at `start`. The caller then sets `time` and `rate_hz`, and adds the channels. */
pep_status pep_table_source_open(source **opened, const char *format, text_file *file,
                                 text_cursor start, const pep_io_config *config,
                                 pep_io_error *error);

/* Finds the time column and adds the other columns. `stated_hz` is the header's rate, or NaN. */
pep_status pep_table_source_describe(table_source *self, double stated_hz,
                                     const pep_io_config *config, pep_io_error *error);

/* Makes a channel of a column, unless it holds time or text. */
pep_status pep_table_source_add(table_source *self, size_t column, span sensor,
                                pep_io_error *error);

/* Adds the `count` rows of the lines just read, whose stamps are in `times_s` and whose counts are
 * in `lost`. A stamp becomes a time, less that of the samples which the counter shows to be lost.
 * It is NaN for a row of a packet that has its stamp elsewhere. */
pep_status pep_table_time_rows(table_source *self, source_rows *rows, size_t count,
                               pep_io_error *error);

/* Warns if the second clock, in the table's cells, has parted from the row's time. */
void pep_table_compare_clocks(table_source *self, double time_s);

/* Turns the times of the rows just read into those of an even clock. */
void pep_table_even_times(table_source *self, source_rows *rows);

#endif
