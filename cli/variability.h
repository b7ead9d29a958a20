/* The result of `pep hrv`, and the one list of indices that all its outputs are made from. */
#ifndef CLI_VARIABILITY_H
#define CLI_VARIABILITY_H

#include "pep/hrv.h"
#include "rr_source.h"

extern const option VARIABILITY_OPTIONS[];

typedef struct {
    rr_series beats;
    double *nn_ms; /* beats.rr_ms, with NaN for what was left out */
    size_t marked, gaps, left_out;
    bool screened;
    pep_hrv_screening found;
    pep_hrv_indices time;
    pep_hrv_power power;
    double density[PEP_HRV_BINS];
} variability;

variability variability_measure(const arguments *args);
void variability_free(variability *result);

/* What was read and what was left out, in a new string. */
char *variability_account(const variability *result);

typedef struct {
    const char *key, *label, *unit; /* `key` is null past the last */
    int decimals;
    double value;
    const char *meaning;
} variability_index;

variability_index variability_index_at(const variability *result, size_t number);

#endif
