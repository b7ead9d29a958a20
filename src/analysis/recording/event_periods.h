/* Periods that events place. One whose event is in doubt gets no times, and is never shifted. */
#ifndef PEP_ANALYSIS_EVENT_PERIODS_H
#define PEP_ANALYSIS_EVENT_PERIODS_H

#include "period_plan.h"

/* Adds a period from each event to the next, as far as it lies in what was analysed. */
void pep_periods_between_events(pep_period_plan *list, const pep_analysis *of,
                                pep_stretch analysed);

/* Gives times to the epochs that have an anchor. */
void pep_periods_at_anchors(pep_period_plan *list, const pep_analysis *of, pep_stretch analysed);

#endif
