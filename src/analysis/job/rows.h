/* Making a job's tables. A table is a view: it works out a row when that is asked for, so that a
 * long one takes no memory. */
#ifndef PEP_ANALYSIS_ROWS_H
#define PEP_ANALYSIS_ROWS_H

#include "text.h"

enum { MOST_COLUMNS = 128, WORDS = -1, SIX_DIGITS = -2 };

typedef struct {
    const char *name;
    int decimals; /* in CSV; or WORDS or SIX_DIGITS */
} pep_column;

typedef struct {
    double number;
    const char *text;
} pep_cell;

#define NUMBER_CELL(value) ((pep_cell){(double)(value), NULL})
#define TEXT_CELL(value) ((pep_cell){0, (value)})

/* Writes a cell for each column. */
typedef void (*pep_row_filler)(void *source, size_t row, pep_cell *cells);

/* A job's first table is its main one. The columns are copied. */
void pep_rows_publish(pep_job *job, const char *name, const pep_column *columns,
                      size_t column_count, size_t row_count, pep_row_filler fill, void *source);

/* The first table of a job that has this name; for null, its first. */
pep_rows *pep_rows_named(pep_rows *tables, const char *name);

#endif
