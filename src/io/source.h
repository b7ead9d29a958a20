/* One file of a recording, whatever its format. */
#ifndef PEP_IO_SOURCE_H
#define PEP_IO_SOURCE_H

#include "io/text_file.h"
#include "pep/recording.h"

enum { SOURCE_ROWS = 4096 }; /* read at a time */

#define RATE_TOLERANCE 0.01 /* two rates this close are one */

/* No clock counts this far, and sample numbers still fit 64 bits at any rate that is accepted. */
#define LONGEST_RECORDING_S 1e10

/* Samples of some channels of one group, taken at the same moments. */
typedef struct {
    size_t channel_count;
    const size_t *channels;
    double *times_s; /* never falling, relative to the source's epoch */
    float **values;  /* by position in `channels` */
    size_t count;    /* set by the source: up to SOURCE_ROWS, and 0 at its end */
} source_rows;

typedef enum {
    START_UNKNOWN,
    START_BY_CLOCK,   /* the file's own clock tells the date or the time of day */
    START_BY_ARRIVAL, /* a second column does, by the computer's clock */
    START_IN_HEADER
} start_kind;

/* When the first sample was taken. */
typedef struct {
    start_kind kind;
    double at_s;      /* since 1970, or since midnight */
    bool time_of_day; /* the latter */
    double error_s;
} source_start;

typedef struct {
    pep_event *items;
    size_t count;
} event_list;

typedef struct source source;

typedef struct {
    pep_status (*read)(source *self, source_rows *rows, pep_io_error *error);
    void (*release)(source *self); /* what the format holds beyond `source` */
} source_kind;

/* The first member of each format's own struct. */
struct source {
    const source_kind *kind;
    const char *format;
    char *path;
    pep_io_config config; /* its strings are valid only while the file is being opened */
    double epoch_s;       /* the first sample's time, by the file's own clock */
    double offset_s;      /* of its times against the time base's */
    double share_read;    /* of the group that was read last; NaN if unknown */
    source_start start;
    bool stamped_on_arrival;
    bool counts_bridged; /* among its samples, in a survey */
    char clock[512];     /* what times the samples, in words */
    char *analyze_with;  /* the options that the file asks for; or null */
    size_t column_count; /* those of time and text too */
    size_t channel_count;
    pep_channel *channels; /* their strings are owned */
    /* Of each channel. Those of one group share their moments, and are read in one call. */
    size_t groups[PEP_IO_MAX_COLUMNS];
    event_list events; /* their strings are owned */
    char **companions; /* the paths of the other files that it reads */
    size_t companion_count;
};

/* Recognises the format by the content. Close the source even on failure. */
pep_status pep_source_open(source **opened, const char *path, const pep_io_config *config,
                           pep_io_error *error);
void pep_source_close(source *self);

/* For the formats: allocates `size` zeroed bytes that start with a source. */
pep_status pep_source_create(source **created, size_t size, const source_kind *kind,
                             const char *format, const char *path, const pep_io_config *config,
                             pep_io_error *error);

typedef struct {
    span name, unit, sensor; /* a null start is an empty string */
    size_t column;           /* from 0 */
    size_t group;
    double rate_hz;
    const char *samples_path; /* null for the source's own file; it lasts as long as the source */
} channel_facts;

pep_status pep_source_add_channel(source *self, channel_facts facts, pep_io_error *error);

/* Notes that the source reads the file `name` in the folder of `beside`. Returns its path, which
 * lasts as long as the source; null without memory. */
const char *pep_source_add_companion(source *self, const char *beside, span name);

/* Opens such a file. One that a header names must not be a device or a pipe, which may never end.
 */
pep_status pep_source_open_companion(const source *self, const char *path, byte_file **file,
                                     pep_io_error *error);
pep_status pep_source_open_text(const source *self, const char *path, text_file **file,
                                pep_io_error *error);

/* The rate to use, given that the file claims `own_hz` (NaN if nothing). Warns if they differ. */
double pep_source_rate(source *self, double own_hz);

/* For a format with a rate for each signal: warns if one was given. */
void pep_source_keep_own_rates(const source *self);

/* Whether a header claims so much more than its file holds that it is damaged, and not cut short.
 */
static inline bool is_wild_claim(double claimed_bytes, double held_bytes) {
    return claimed_bytes > 1e9 && claimed_bytes > 100 * held_bytes;
}

/* Makes room for one more after the first `count`, in the array whose pointer is at `items_at`. */
bool pep_make_room(void *items_at, size_t count, size_t item_size);

#endif
