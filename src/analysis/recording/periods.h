/* Stretches of a recording that each get a row of summary figures. */
#ifndef PEP_ANALYSIS_PERIODS_H
#define PEP_ANALYSIS_PERIODS_H

#include "analysis.h"
#include "period_plan.h"

typedef struct {
    const char *name;
    double from_s, to_s;

    size_t beats;
    double heart_rate_bpm;
    pep_column_summary pep, rival;
    double u95_ms; /* the median beat's */
} pep_period;

typedef struct {
    pep_period *items;
    size_t count;
    bool asked_for; /* by a setting; otherwise there is one, the whole analysis */
} pep_periods;

/* Measures each period of the plan. */
void pep_periods_complete(pep_periods *list, const pep_period_plan *plan, const pep_analysis *of);

void pep_periods_summarize(const pep_periods *list, pep_text *out);
void pep_periods_describe(const pep_periods *list, pep_fact *object);
void pep_periods_publish(const pep_periods *list, pep_job *job);

/* A period's columns, so that another table can put its own around them. `period` is one of those
 * in the summary, or null for empty cells. Both return the number of columns. */
size_t pep_period_headings(pep_column *headings);
size_t pep_period_cells(const pep_fact *period, pep_cell *cells);

#endif
