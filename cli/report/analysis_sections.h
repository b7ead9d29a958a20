/* The sections of the analysis's report, and what they draw on. analysis_report.c has their order.
 */
#ifndef CLI_REPORT_ANALYSIS_SECTIONS_H
#define CLI_REPORT_ANALYSIS_SECTIONS_H

#include "analysis_excerpts.h"
#include "analysis_gaps.h"
#include "page.h"
#include "periods.h"

typedef struct {
    FILE *stream;
    const analysis *job;
    const cJSON *facts; /* what --json prints, so that the two cannot differ */
    const period_list *periods;
    const excerpts *excerpts;
    const gap_map *gaps;
} analysis_page;

/* A section that has nothing to show writes nothing. */
typedef void analysis_section(const analysis_page *page);

analysis_section section_summary, section_trends, section_periods, section_median_beat,
    section_strips, section_declined;

static inline column_summary column_of(const analysis_page *page, const char *name) {
    return beat_store_summary(page->job->beats, beat_store_all(page->job->beats), name);
}

/* The plots between these lie close and share the last one's x label and caption. `kind` is a class
 * in analysis.css. */
static inline void stack_begin(const analysis_page *page, const char *kind) {
    fprintf(page->stream, "<div class=\"stack %s\">\n", kind);
}

static inline void stack_end(const analysis_page *page) {
    fputs("</div>\n", page->stream);
}

#endif
