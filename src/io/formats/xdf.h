/* What the parts of the XDF reader share. */
#ifndef PEP_IO_XDF_H
#define PEP_IO_XDF_H

#include "io/source.h"
#include "io/stamps.h"

enum { XDF_TEXT_SIZE = 128 };
enum { XDF_STREAM_HEADER = 2, XDF_SAMPLES, XDF_CLOCK_OFFSET, XDF_STREAM_FOOTER = 6 };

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
    double doubt_s; /* by how much those lines may be off */
} xdf_clock;

/* Makes the pieces of the offsets. False without memory. */
bool pep_xdf_fit_clock(xdf_clock *clock);

/* The time by the recorder's clock of a stamp that stands at `at` in the file. */
double pep_xdf_recorder_time(const xdf_clock *clock, uint64_t at, double stamp_s);

typedef struct {
    uint64_t tag, stream;
    uint64_t at, end; /* of what follows those two */
} xdf_chunk;

/* A walk through one stream's samples. */
typedef struct {
    xdf_chunk chunk; /* its `at` is the next sample's */
    uint64_t left;   /* in the chunk */
    double stamp_s;
    uint64_t values_at;
} xdf_cursor;

/* The even times of a stream's samples, which are worked out well ahead of them. */
typedef struct {
    stamp_clock even;
    stamp_tail tail;
    xdf_cursor ahead;
    uint64_t left;   /* stamps after `ahead` */
    double *times_s; /* null until the stream is read */
    size_t count, next;
    double latest_s;
    double doubt_s;     /* how far the stamps have stayed from those times, at most */
    double uneven_at_s; /* where they first followed no even clock; or NaN */
} xdf_timing;

typedef struct {
    byte_file *file;
    uint64_t id;
    byte_range xml;
    number_type type; /* NO_NUMBER for texts */
    size_t width, first_channel;
    double stated_hz;
    xdf_clock clock;

    uint64_t count;
    double first_s;
    xdf_timing timing;

    xdf_cursor cursor;
    bool warned_of_unevenness, warned_of_doubt;
} xdf_stream;

/* Stands before the first chunk. */
xdf_cursor pep_xdf_first_cursor(void);

/* Moves on to the chunk after `chunk`, if a whole one stands there. Gives the length it claims. */
bool pep_xdf_next_chunk(byte_file *file, xdf_chunk *chunk, uint64_t *length);

/* False at the end, and where a chunk is damaged, which pep_xdf_check_walk() then tells. */
bool pep_xdf_next_sample(const xdf_stream *stream, xdf_cursor *cursor);
pep_status pep_xdf_check_walk(const xdf_stream *stream, const xdf_cursor *cursor,
                              pep_io_error *error);

/* Of the sample at `cursor`: its time by the recorder's clock, and its first value as text. */
double pep_xdf_time(const xdf_stream *stream, const xdf_cursor *cursor);
span pep_xdf_label(const xdf_stream *stream, const xdf_cursor *cursor, char room[32]);

/* Counts a regular stream's samples, and finds their even clock. */
pep_status pep_xdf_survey_stamps(xdf_stream *stream, pep_io_error *error);

/* Sets the times and the count of the next rows. `name` is for messages. */
pep_status pep_xdf_time_rows(xdf_stream *stream, double epoch_s, const char *name,
                             source_rows *rows, pep_io_error *error);

#endif
