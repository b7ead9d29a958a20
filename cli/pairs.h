/* Paired measurements of two methods, and where they come from. */
#ifndef CLI_PAIRS_H
#define CLI_PAIRS_H

#include "command.h"
#include "pep/agreement.h"

typedef struct {
    const char *a_name, *b_name;
    const char *unit;                  /* "ms", or "" if the columns' names do not tell */
    const char *bars;                  /* "u95" or "bound" for pep's own error bars, else null */
    double *a, *b, *a_error, *b_error; /* NaN where unknown */
    uint32_t *subjects;                /* never falling */
    char **subject_names;              /* for each pair */
    char **places;                     /* where to find each pair in its file, in words */
    size_t count;
    bool files_are_people;
    bool matched_by_time;
    size_t a_unmatched, b_unmatched; /* beats without a partner, if so */
} pairs;

extern const option PAIR_OPTIONS[];

/* Reads the columns of --a and --b, or files from `pep sync`, or two beats tables. */
pairs pairs_load(const arguments *args);
void pairs_free(pairs *loaded);

/* What was used and what left out, in a new string: "26 pairs from 3 people". */
char *pairs_account(const pairs *data, const pep_agreement *result);

#endif
