/* The parts of a study's page. */
#ifndef PEP_REPORT_STUDY_SECTIONS_H
#define PEP_REPORT_STUDY_SECTIONS_H

#include "analysis/study/outcome.h"
#include "analysis/study/result.h"
#include "report/page.h"

/* The first conditions of one sensor: as many as a page can show side by side. */
typedef struct {
    const pep_study_result *study;
    const pep_condition *conditions;
    size_t count;
} study_panel;

enum { PANEL_MOST_CONDITIONS = 24 };

static inline bool panel_has(const study_panel *panel, size_t measure, bool as_change) {
    for (const pep_condition *each = panel->conditions; each < panel->conditions + panel->count;
         each++) {
        if ((as_change ? each->changes : each->values)[measure].people) {
            return true;
        }
    }
    return false;
}

/* A measure in each person and in the group: its course, and its change if there is one. */
void pep_study_courses(pep_text *html, const study_panel *panel, size_t measure);

/* The recordings that need a look, and why; then the warnings that are about none of them. */
void pep_study_looks(pep_text *html, const pep_study_result *study);

#endif
