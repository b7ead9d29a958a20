/* The measures of a period that a study compares, and their change from a baseline. */
#ifndef PEP_ANALYSIS_MEASURES_H
#define PEP_ANALYSIS_MEASURES_H

#include "analysis/job/job.h"

typedef enum {
    MEASURE_HEART_RATE,
    MEASURE_PEP_R,
    MEASURE_PEP_Q,
    MEASURE_LVET,
    MEASURE_DZDT_MAX,
    MEASURE_Z0,
    MEASURE_STROKE_VOLUME,
    MEASURE_CARDIAC_OUTPUT,
    MEASURE_HEATHER,
    MEASURE_SDNN,
    MEASURE_RMSSD,
    MEASURE_RSA,
    MEASURE_COUNT
} pep_measure_index;

typedef struct {
    const char *key;            /* in a period's record, and as a column */
    const char *change_keys[3]; /* the columns of its change, and of that interval's ends */
    const char *label, *unit;   /* for a person */
    int decimals;
} pep_measure;

/* Null past the last. */
const pep_measure *pep_measure_at(size_t index);

typedef struct {
    double value;
    pep_confidence_interval ci95;
} pep_change;

/* A measure's value, with its standard error from so many blocks of the period. */
typedef struct {
    double value, error, blocks;
} pep_estimate;

pep_change pep_change_between(pep_estimate period, pep_estimate baseline);

/* Between the records of two periods, which may be null. NaN where it is unknown. */
pep_change pep_measure_change(const pep_measure *measure, const pep_fact *period,
                              const pep_fact *baseline);

#endif
