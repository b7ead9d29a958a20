/* The columns of the beats table. */
#ifndef PEP_ANALYSIS_BEAT_COLUMNS_H
#define PEP_ANALYSIS_BEAT_COLUMNS_H

#include "analysis/job/rows.h"
#include "pep/estimator.h"

enum { BEATS_FORMAT_VERSION = 1, BEAT_WORDS_SIZE = 256 };

/* What a person made of a period, and so of its beats. */
typedef enum { UNREVIEWED, ACCEPTED, CORRECTED, DROPPED, DECISION_COUNT } pep_decision;

/* "", "accepted", "corrected" or "dropped". */
const char *pep_decision_word(pep_decision decision);

typedef struct {
    double t_r_s;
    pep_beat beat;
    pep_beat pulse;                   /* the same beat, timed on the PPG */
    float pat_ms;                     /* from PEP's origin to the chosen point of that pulse */
    float valve_pep_ms, valve_u95_ms; /* to the valve's opening, by a profile's offset */
    pep_origin origin;
    pep_decision review; /* a dropped beat has the status of a noisy one, but for the table */
} pep_beat_row;

/* A set of sensors is a mask of these. */
#define SENSOR_BIT(sensor) (1U << (unsigned)(sensor))
#define VALVE_BIT (1U << 15U)  /* stands for a profile with an echo's offset */
#define REVIEW_BIT (1U << 14U) /* and this for a person's corrections */

typedef struct {
    pep_column heading;
    unsigned sensors; /* the column is there if one of them is; 0 for always */
    int argument;
    double (*value)(const pep_beat_row *row, int argument);
    /* In place of `value`. It may build its words in `room`, of BEAT_WORDS_SIZE. */
    const char *(*words)(const pep_beat_row *row, char *room);
} pep_beat_column;

/* Column `index` of a table of these sensors; null past the last. */
const pep_beat_column *pep_beat_column_at(unsigned sensors, size_t index);

/* `name` must be one of them. */
const pep_beat_column *pep_beat_column_named(const char *name);
bool pep_beat_column_is_present(const pep_beat_column *column, unsigned sensors);

/* These return the number of columns, up to MOST_COLUMNS. */
size_t pep_beat_headings(unsigned sensors, pep_column *headings);
size_t pep_beat_cells(unsigned sensors, const pep_beat_row *row, pep_cell *cells, char *room);

#endif
