/* A plot whose x axis is the whole analysis, with its periods, gaps and relearns behind the data.
 */
#ifndef PEP_REPORT_TIMELINE_H
#define PEP_REPORT_TIMELINE_H

#include "report/plot.h"
#include "sections.h"

/* The seconds in the x axis's unit. */
double pep_timeline_unit_s(const analysis_page *page);

/* Only the last plot of a stack needs the legend of what lies behind. */
plot pep_timeline_begin(const analysis_page *page, const char *title, plot_axis y,
                        bool with_legend);

#endif
