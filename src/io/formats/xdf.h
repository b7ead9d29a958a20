/* What the parts of the XDF reader share. */
#ifndef PEP_IO_XDF_H
#define PEP_IO_XDF_H

#include "io/source.h"

enum { XDF_TEXT_SIZE = 128 };

/* A stream's header. Longer texts are cut short. */
typedef struct {
    char name[XDF_TEXT_SIZE], format[XDF_TEXT_SIZE];
    char channel_count[XDF_TEXT_SIZE], rate_hz[XDF_TEXT_SIZE];
    char labels[PEP_IO_MAX_COLUMNS][XDF_TEXT_SIZE], units[PEP_IO_MAX_COLUMNS][XDF_TEXT_SIZE];
} xdf_header;

pep_status pep_xdf_read_header(byte_range xml, xdf_header *header, pep_io_error *error);

/* By how much the recorder's clock was ahead of a stream's, measured every few seconds. */
typedef struct {
    uint64_t at; /* in the file */
    double time_s, offset_s;
} xdf_offset;

/* The straight line through a run of those. */
typedef struct {
    uint64_t first_at;
    double first_s, last_s;
    double offset_s, drift; /* at `first_s`; and for each second after it */
} xdf_piece;

typedef struct {
    xdf_offset *offsets;
    size_t offset_count;
    xdf_piece *pieces;
    size_t piece_count;
} xdf_clock;

/* Makes the pieces of the offsets. False without memory. */
bool pep_xdf_fit_clock(xdf_clock *clock);

/* The time by the recorder's clock of a stamp that stands at `at` in the file. */
double pep_xdf_recorder_time(const xdf_clock *clock, uint64_t at, double stamp_s);

#endif
