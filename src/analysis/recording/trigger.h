/* The pulses of a trigger channel, and their codes. */
#ifndef PEP_ANALYSIS_TRIGGER_H
#define PEP_ANALYSIS_TRIGGER_H

#include "events.h"

/* Adds an event for each pulse of `events->trace`, which has been read to its end. */
void pep_trigger_find_pulses(pep_events *events);

#endif
