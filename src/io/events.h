/* The events of one file, and those of a recording's files in order of time. */
#ifndef PEP_IO_EVENTS_H
#define PEP_IO_EVENTS_H

#include "io/source.h"

/* `time_s` counts as the source's samples do. An event without a label gets its kind for one, and
 * one without a time is passed over. */
pep_status pep_source_add_event(source *self, span label, span kind, double time_s,
                                double duration_s, pep_io_error *error);

/* Replaces `merged`, whose strings stay the sources'. Each source's times move by its offset. */
pep_status pep_events_merge(event_list *merged, source *const *sources, size_t count,
                            pep_io_error *error);

#endif
