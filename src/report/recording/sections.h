/* The sections of a recording's page, and what they draw on. recording.c has their order.
 */
#ifndef PEP_REPORT_SECTIONS_H
#define PEP_REPORT_SECTIONS_H

#include "analysis/recording/periods.h"
#include "excerpts.h"
#include "gaps.h"
#include "report/page.h"

typedef struct {
    pep_text *html;
    const pep_analysis *recording;
    const pep_fact *facts; /* the summary, so that the two cannot differ */
    const pep_periods *periods;
    const excerpts *excerpts;
    const gap_map *gaps;
} analysis_page;

/* A section that has nothing to show writes nothing. */
typedef void analysis_section(const analysis_page *page);

analysis_section pep_section_summary, pep_section_trends, pep_section_periods, pep_section_measures,
    pep_section_changes, pep_section_ensembles, pep_section_median_beat, pep_section_strips,
    pep_section_declined;

static inline double number_in(const pep_fact *record, const char *path) {
    return pep_fact_number(pep_fact_find(record, path));
}

/* Never null. */
static inline const char *text_in(const pep_fact *record, const char *path) {
    const char *text = pep_fact_text(pep_fact_find(record, path));
    return text ? text : "";
}

/* As in the beats table. */
static inline const char *status_of(const pep_beat_row *row) {
    return row->review == DROPPED ? pep_decision_word(DROPPED)
                                  : pep_beat_status_string(row->beat.status);
}

static inline pep_column_summary column_of(const analysis_page *page, const char *name) {
    return pep_beat_store_summary(page->recording->beats,
                                  pep_beat_store_all(page->recording->beats), name);
}

/* The plots between these lie close and share the last one's x label and caption. `kind` is a class
 * in recording.css. */
static inline void stack_begin(const analysis_page *page, const char *kind) {
    pep_text_add(page->html, "<div class=\"stack %s\">\n", kind);
}

static inline void stack_end(const analysis_page *page) {
    pep_text_put(page->html, "</div>\n");
}

#endif
