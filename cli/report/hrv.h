/* The report of `pep hrv`: the intervals over time, their Poincare plot and their spectrum. */
#ifndef CLI_REPORT_HRV_H
#define CLI_REPORT_HRV_H

#include "variability.h"

void report_hrv(FILE *stream, const arguments *args, const variability *result);

#endif
