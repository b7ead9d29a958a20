/* The tables in data/published, read without pep::io so that tests of the core need only libc. */
#ifndef PEP_TESTS_PUBLISHED_H
#define PEP_TESTS_PUBLISHED_H

#include <stddef.h>

enum { PUBLISHED_MOST_ROWS = 64 };

typedef struct {
    size_t count;
    double values[PUBLISHED_MOST_ROWS]; /* NaN for an empty cell */
} column;

/* Fails the test unless `table` (a file name) has that column, with at least one row. */
column published_column(const char *table, const char *name);

#endif
