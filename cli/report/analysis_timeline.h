/* A plot whose x axis is the whole analysis, with its periods, gaps and relearns behind the data.
 */
#ifndef CLI_REPORT_ANALYSIS_TIMELINE_H
#define CLI_REPORT_ANALYSIS_TIMELINE_H

#include "analysis_sections.h"
#include "plot.h"

/* The seconds in the x axis's unit. */
double timeline_unit_s(const analysis_page *page);

/* Only the last plot of a stack needs the legend of what lies behind. */
plot timeline_begin(const analysis_page *page, const char *title, plot_axis y, bool with_legend);

#endif
