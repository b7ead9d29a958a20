/* The columns of the beats table. */
#ifndef CLI_BEAT_COLUMNS_H
#define CLI_BEAT_COLUMNS_H

#include "pep/beat.h"

#include <stdio.h>

enum { BEATS_FORMAT_VERSION = 1 };

typedef struct {
    double t_r_s;
    pep_beat beat;
    pep_beat pulse; /* the same beat, timed on the PPG */
    float pat_ms;   /* from PEP's origin to the chosen point of that pulse */
} beat_row;

/* A set of sensors is a mask of these. */
#define SENSOR_BIT(sensor) (1U << (unsigned)(sensor))

#define TRANSIT_BIT (SENSOR_BIT(PEP_SENSOR_PPG) << 1) /* a PPG together with a sensor of PEP */

typedef struct beat_column {
    const char *name;
    unsigned sensors; /* the column is there if one of them is; 0 for always */
    int decimals;
    double (*value)(const beat_row *row, int argument);
    int argument;
    void (*write)(FILE *stream, const beat_row *row); /* in place of `value`, for words */
} beat_column;

/* Column `index` of a table of these sensors; null past the last. */
const beat_column *beat_column_at(unsigned sensors, size_t index);
const beat_column *beat_column_named(const char *name);

void beat_table_header(FILE *stream, unsigned sensors);
void beat_table_row(FILE *stream, unsigned sensors, const beat_row *row);

#endif
