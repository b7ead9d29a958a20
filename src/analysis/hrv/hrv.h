/* The result of the task "hrv". */
#ifndef PEP_ANALYSIS_HRV_H
#define PEP_ANALYSIS_HRV_H

#include "hrv_periods.h"

typedef struct {
    pep_variability whole;
    pep_hrv_periods periods;
} pep_hrv_result;

#endif
