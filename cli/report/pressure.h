/* The report of `pep pressure`: the curves with their readings, and the estimates over time. */
#ifndef CLI_REPORT_PRESSURE_H
#define CLI_REPORT_PRESSURE_H

#include "calibration.h"

/* There may be no readings, and no beats. */
void report_pressure(FILE *stream, const arguments *args, const calibration *person,
                     const cuff_readings *readings, const rj_beats *beats);

#endif
