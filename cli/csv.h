/* For the few tables that the command makes by itself. */
#ifndef CLI_CSV_H
#define CLI_CSV_H

#include <math.h>
#include <stdio.h>

/* NaN is an empty cell. */
static inline void csv_number(FILE *stream, double value, int decimals) {
    if (isfinite(value)) {
        fprintf(stream, "%.*f", decimals, value);
    }
}

#endif
