/* Stretches of a recording that each get a row of summary figures. */
#ifndef PEP_ANALYSIS_PERIODS_H
#define PEP_ANALYSIS_PERIODS_H

#include "analysis.h"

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

/* Reads the epochs. Call it before the analysis runs, so that a bad file is refused at once. */
pep_periods pep_periods_read(pep_job *job);
void pep_epochs_read(pep_job *job, const char *path, pep_periods *list);
void pep_periods_add(pep_job *job, pep_periods *list, const char *name, double from_s, double to_s);

/* After the run: makes the periods of "every", or the whole, and measures each. */
void pep_periods_complete(pep_periods *list, const pep_analysis *of);

void pep_periods_summarize(const pep_periods *list, pep_text *out);
void pep_periods_describe(const pep_periods *list, pep_fact *object);
void pep_periods_publish(const pep_periods *list, pep_job *job);

/* A period's columns, so that another table can put its own around them. `period` is one of those
 * in the summary, or null for empty cells. Both return the number of columns. */
size_t pep_period_headings(pep_column *headings);
size_t pep_period_cells(const pep_fact *period, pep_cell *cells);

#endif
