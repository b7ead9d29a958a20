/* What the exports of acquisition programs have in common: a header of their own over a table. */
#ifndef PEP_IO_EXPORT_H
#define PEP_IO_EXPORT_H

#include "io/source_table.h"

typedef struct {
    span name, unit, sensor; /* a null start is nothing */
} export_channel;

typedef struct {
    const char *format;
    text_cursor table_start;
    char delimiter; /* or 0 to detect it */
    double rate_hz; /* NaN if the header does not say */
    /* The table's last columns. Those before them hold time. */
    bool has_no_time;
    export_channel channels[PEP_IO_MAX_COLUMNS];
    size_t channel_count;
} export_header;

/* Each program's reader fills the header from the head of the file. */
typedef pep_status (*export_header_reader)(const text_file *file, export_header *header,
                                           pep_io_error *error);

/* Opens the table under the header, and takes over `file`. Rows are timed by counting them. */
pep_status pep_export_open(source **opened, text_file *file, export_header_reader read_header,
                           const pep_io_config *config, pep_io_error *error);

/* The same for a header that has been read. */
pep_status pep_export_open_table(source **opened, text_file *file, const export_header *header,
                                 const pep_io_config *config, pep_io_error *error);

/* Line `index` of the file, from 0, with `cursor` left after it. Empty if there is none. */
span pep_export_line(const text_file *file, size_t index, text_cursor *cursor);

/* A number with either decimal mark; NaN if `text` is none. */
double pep_export_number(span text);

/* The rate for a period such as "0.5 msec"; NaN if `text` is none. */
double pep_export_rate_hz(span text);

#endif
