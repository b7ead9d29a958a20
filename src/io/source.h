/* One file of a recording, whatever its format. */
#ifndef PEP_IO_SOURCE_H
#define PEP_IO_SOURCE_H

#include "io/text_file.h"
#include "pep/recording.h"

enum { SOURCE_ROWS = 4096 }; /* read at a time */

#define RATE_TOLERANCE 0.01 /* two rates this close are one */

/* Samples of some channels of a source, taken at the same moments. */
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

typedef struct source source;

typedef struct {
    pep_status (*read)(source *self, source_rows *rows, pep_io_error *error);
    double (*progress)(const source *self);
    void (*release)(source *self); /* what the format holds beyond `source` */
    /* Whether each channel is read by itself. Otherwise all the wanted ones come in one call. */
    bool separate_channels;
} source_kind;

/* The first member of each format's own struct. */
struct source {
    const source_kind *kind;
    const char *format;
    char *path;
    double epoch_s; /* the first sample's time, by the file's own clock */
    source_start start;
    bool stamped_on_arrival;
    char clock[512];     /* what times the samples, in words */
    char *analyze_with;  /* the options that the file asks for; or null */
    size_t column_count; /* those of time and text too */
    size_t channel_count;
    pep_channel *channels; /* their strings are owned */
};

/* Recognises the format by the content. Close the source even on failure. */
pep_status pep_source_open(source **opened, const char *path, const pep_io_config *config,
                           pep_io_error *error);
void pep_source_close(source *self);

/* For the formats: allocates `size` zeroed bytes that start with a source. */
pep_status pep_source_create(source **created, size_t size, const source_kind *kind,
                             const char *format, const char *path, pep_io_error *error);

typedef struct {
    span name, unit, sensor; /* a null start is an empty string */
    size_t column;           /* from 0 */
    double rate_hz;
    const char *samples_path; /* null for the source's own file; it lasts as long as the source */
} channel_facts;

pep_status pep_source_add_channel(source *self, channel_facts facts, pep_io_error *error);

/* The rate to use, given that the file claims `own_hz` (NaN if nothing). Warns if they differ. */
double pep_source_rate(source *self, double own_hz, const pep_io_config *config);

/* Each format. An `_open` takes over the text file. */
typedef bool source_recogniser(const text_file *file);
typedef pep_status source_opener(source **opened, text_file *file, const pep_io_config *config,
                                 pep_io_error *error);

source_recogniser pep_biopac_recognise, pep_labchart_recognise, pep_mindware_recognise,
    pep_opensignals_recognise, pep_samples_recognise, pep_vu_ams_recognise, pep_wfdb_recognise;
source_opener pep_biopac_open, pep_edf_open, pep_labchart_open, pep_mindware_open,
    pep_opensignals_open, pep_plain_table_open, pep_samples_open, pep_vu_ams_open, pep_wfdb_open;

#endif
