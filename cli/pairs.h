/* Paired measurements of two methods, and where they come from. */
#ifndef CLI_PAIRS_H
#define CLI_PAIRS_H

#include "command.h"

typedef struct {
    const char *a_name, *b_name;
    double *a, *b, *a_error, *b_error; /* NaN where unknown */
    uint32_t *subjects;                /* never falling */
    size_t count;
} pairs;

extern const option PAIR_OPTIONS[];

pairs pairs_load(const arguments *args);
void pairs_free(pairs *loaded);

#endif
