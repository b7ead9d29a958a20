/* A table of text as a source. The formats that put a header of their own on one build on this. */
#ifndef PEP_IO_SOURCE_TABLE_H
#define PEP_IO_SOURCE_TABLE_H

#include "io/source.h"
#include "io/time_column.h"

typedef struct {
    source base;
    pep_table *table;
    time_column time;
    double rate_hz;
    size_t columns[PEP_IO_MAX_COLUMNS]; /* of each channel */
    uint64_t rows_read;
    uint64_t empty_rows_inside;
    double laps;       /* what wrapping has taken off the time column so far */
    double latest_s;   /* the greatest stamp so far */
    double previous_s; /* the last time handed out */
    bool warned_of_uneven_times;
    bool ended;
} table_source;

/* Opens the table at `start`. The caller then sets `time` and `rate_hz`, and adds the channels. */
pep_status pep_table_source_open(source **opened, const char *format, text_file *file,
                                 text_cursor start, const pep_io_config *config,
                                 pep_io_error *error);

/* Makes a channel of a column, unless it holds time or text. */
pep_status pep_table_source_add(table_source *self, size_t column, span sensor,
                                pep_io_error *error);

#endif
