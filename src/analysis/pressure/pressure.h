/* The result of the task "pressure". */
#ifndef PEP_ANALYSIS_PRESSURE_H
#define PEP_ANALYSIS_PRESSURE_H

#include "calibration.h"

typedef enum {
    ESTIMATE_OK,
    ESTIMATE_OUTSIDE_RANGE,
    ESTIMATE_IMPLAUSIBLE, /* so far outside that the curves give no possible pressure */
    ESTIMATE_NO_RJ,
    ESTIMATE_STATUSES
} pep_estimate_status;

typedef struct {
    pep_estimate_status status;
    double mmhg[PRESSURE_KINDS]; /* NaN for the last two statuses */
} pep_beat_pressure;

/* There may be no readings, and no beats. */
typedef struct {
    pep_calibration person;
    pep_cuff_readings readings;
    pep_rj_beats beats;
    pep_beat_pressure *estimates;
    size_t counts[ESTIMATE_STATUSES];
    double mean_mmhg[PRESSURE_KINDS]; /* of the beats within the range */
} pep_pressure_result;

#endif
