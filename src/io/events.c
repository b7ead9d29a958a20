#include "io/events.h"

#include "numeric.h"

#include <stdlib.h>

enum { MOST_EVENTS = 1000000, LONGEST_LABEL = 1024 };

/* Two files of one recording may both list its events, each by its own rounding. */
static const double SAME_TIME_S = 1e-6;

static char *copy_of_start(span text) {
    text = pep_span_trim(text);
    size_t length = min_size(span_length(text), LONGEST_LABEL);
    while (length && length < span_length(text) && (text.start[length] & 0xC0) == 0x80) {
        length--; /* not in the middle of a character */
    }
    return pep_span_copy((span){text.start, text.start + length});
}

pep_status pep_source_add_event(source *self, span label, span kind, double time_s,
                                double duration_s, pep_io_error *error) {
    event_list *events = &self->events;
    if (!(fabs(time_s) < LONGEST_RECORDING_S) || events->count == MOST_EVENTS) {
        return PEP_OK;
    }
    if (!pep_make_room(&events->items, events->count, sizeof *events->items)) {
        return OUT_OF_MEMORY(error);
    }
    pep_event *added = &events->items[events->count++];
    *added = (pep_event){.label = copy_of_start(span_length(pep_span_trim(label)) ? label : kind),
                         .kind = copy_of_start(kind),
                         .time_s = time_s,
                         .duration_s =
                             duration_s > 0 && duration_s < LONGEST_RECORDING_S ? duration_s : 0};
    if (events->count == MOST_EVENTS) {
        pep_io_warn(&self->config, "%s: any events after the first %d are left out", self->path,
                    MOST_EVENTS);
    }
    return added->label && added->kind ? PEP_OK : OUT_OF_MEMORY(error);
}

/* While they are sorted, the first reserved word numbers the events and the second their files. */
static int by_time(const void *one, const void *other) {
    const pep_event *a = one;
    const pep_event *b = other;
    if (a->time_s != b->time_s) {
        return a->time_s < b->time_s ? -1 : 1;
    }
    return (a->reserved[0] > b->reserved[0]) - (a->reserved[0] < b->reserved[0]);
}

static bool repeats_another_file(const pep_event *kept, size_t count, const pep_event *event) {
    enum { LOOKED_BACK = 64 };
    for (size_t i = count; i-- > 0 && count - i <= LOOKED_BACK;) {
        if (event->time_s - kept[i].time_s < SAME_TIME_S &&
            kept[i].reserved[1] != event->reserved[1] && !strcmp(kept[i].label, event->label)) {
            return true;
        }
    }
    return false;
}

static void sort_and_thin(event_list *events) {
    qsort(events->items, events->count, sizeof *events->items, by_time);
    size_t kept = 0;
    for (size_t i = 0; i < events->count; i++) {
        if (!repeats_another_file(events->items, kept, &events->items[i])) {
            events->items[kept++] = events->items[i];
        }
    }
    events->count = kept;
    for (size_t i = 0; i < kept; i++) {
        memset(events->items[i].reserved, 0, sizeof events->items[i].reserved);
    }
}

pep_status pep_events_merge(event_list *merged, source *const *sources, size_t count,
                            pep_io_error *error) {
    merged->count = 0;
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < sources[i]->events.count; k++) {
            if (!pep_make_room(&merged->items, merged->count, sizeof *merged->items)) {
                merged->count = 0;
                return OUT_OF_MEMORY(error);
            }
            pep_event *event = &merged->items[merged->count];
            *event = sources[i]->events.items[k];
            event->time_s += sources[i]->offset_s;
            event->reserved[0] = merged->count++;
            event->reserved[1] = i;
        }
    }
    if (merged->count) {
        sort_and_thin(merged);
    }
    return PEP_OK;
}
