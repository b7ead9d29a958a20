/* The report of pep analyze. */
#ifndef CLI_REPORT_ANALYSIS_REPORT_H
#define CLI_REPORT_ANALYSIS_REPORT_H

#include "periods.h"

typedef struct analysis_report analysis_report;

/* Becomes the observer of `job`, which has yet to run and must stay where it is. */
analysis_report *analysis_report_begin(analysis *job);

/* After the run: writes the page, and frees `report`. */
void analysis_report_finish(analysis_report *report, const period_list *periods, FILE *stream);

#endif
