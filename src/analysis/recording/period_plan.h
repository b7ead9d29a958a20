/* Where the periods lie, by the job's settings. */
#ifndef PEP_ANALYSIS_PERIOD_PLAN_H
#define PEP_ANALYSIS_PERIOD_PLAN_H

#include "analysis.h"

typedef struct {
    const char *name;
    double from_s, to_s; /* NaN if the event that places it is missing */
} pep_stretch;

typedef struct {
    const char *label; /* or a code, or a pulse's number */
    size_t occurrence; /* from 1; 0 where there should be only one */
    double offset_s;
} pep_event_name;

/* Ties an epoch to events. With no length and a null label in `until`, it ends at the next one. */
typedef struct {
    size_t period;
    pep_event_name at, until;
    double length_s; /* or NaN */
    size_t count;    /* of the events like `at`, if the table states it; or 0 */
} pep_anchor;

/* What the heading of the table's column says that its events are. */
typedef enum { EVENTS_UNSAID, EVENTS_LABELLED, EVENTS_NUMBERED } pep_event_naming;

typedef struct {
    pep_stretch *items;
    size_t count;
    bool asked_for; /* by a setting; otherwise there is one, the whole analysis */
    pep_anchor *anchors;
    size_t anchor_count;
    pep_event_naming events_are;
} pep_period_plan;

/* Reads the epochs. Call it before the analysis runs, so that a bad file is refused at once. */
pep_period_plan pep_period_plan_read(pep_job *job);
void pep_epochs_read(pep_job *job, const char *path, pep_period_plan *list);
void pep_period_plan_add(pep_job *job, pep_period_plan *list, const char *name, double from_s,
                         double to_s);

/* After the run, once it is known what was analysed: gives each period its times. `recording` has
 * the events, and is null for a list of intervals. */
void pep_period_plan_place(pep_period_plan *list, pep_job *job, pep_stretch analysed,
                           pep_analysis *recording);

#endif
