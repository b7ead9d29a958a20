/* The epochs that a table ties to events. */
#include "event_periods.h"

#include "numeric.h"

#include <math.h>

#define NO_EVENT SIZE_MAX

typedef struct {
    pep_job *job;
    const pep_period_plan *plan;
    const pep_events *events;
    bool by_number;
    const char *period; /* that is being placed */
} placing;

/* 0 unless it is a whole number from 1. */
static double ordinal_of(const char *label) {
    double number = 0;
    return label && pep_parse_number(label, &number) && number >= 1 && number == floor(number)
               ? number
               : 0;
}

/* A line of one level has a code too, but 1 and 5 are only what a digital input and TTL read. */
static bool is_a_code(const pep_events *events, const char *label) {
    const double code = ordinal_of(label);
    return pep_same_label(events->items[0].label, label) &&
           !(events->channel && (code == 1 || code == 5));
}

/* Whether the table's events are the numbers of pulses, and no labels or codes. */
static bool counts_pulses(const pep_period_plan *plan, const pep_events *events) {
    if (plan->events_are != EVENTS_UNSAID) {
        return plan->events_are == EVENTS_NUMBERED;
    }
    bool counts = events->count && pep_events_are_alike(events);
    for (size_t i = 0; counts && i < 2 * plan->anchor_count; i++) {
        const pep_event_name *name = i % 2 ? &plan->anchors[i / 2].until : &plan->anchors[i / 2].at;
        counts = !name->label || (ordinal_of(name->label) > 0 && !name->occurrence &&
                                  !is_a_code(events, name->label));
    }
    return counts;
}

static bool has_all_pulses(const placing *self) {
    double expected = 0;
    for (size_t i = 0; i < self->plan->anchor_count; i++) {
        const pep_anchor *each = &self->plan->anchors[i];
        expected = fmax(fmax(expected, (double)each->count),
                        fmax(ordinal_of(each->at.label), ordinal_of(each->until.label)));
    }
    const double found = (double)self->events->count;
    if (found != expected) {
        pep_warn(self->job, found < expected ? "missing_event" : "extra_event",
                 "the epochs count on %.0f events, and the recording has %s; none is placed by "
                 "them, since it might be shifted%s",
                 expected, pep_events_in_words(self->events, self->job),
                 found > expected ? ". If that many are right, say so in a column 'count'" : "");
    }
    return found == expected;
}

/* How often the table takes an event to occur. */
static size_t expected_count(const pep_period_plan *plan, const char *label) {
    size_t expected = 1;
    for (const pep_anchor *each = plan->anchors; each < plan->anchors + plan->anchor_count;
         each++) {
        if (pep_same_label(each->at.label, label)) {
            expected = max_size(expected, max_size(each->at.occurrence, each->count));
        }
        if (each->until.label && pep_same_label(each->until.label, label)) {
            expected = max_size(expected, each->until.occurrence);
        }
    }
    return expected;
}

typedef struct {
    size_t first, end;
} event_range;

/* Returns how many have the label. `index` gets that `occurrence` of it, if there is one. */
static size_t search(const pep_events *events, event_range range, const char *label,
                     size_t occurrence, size_t *index) {
    size_t found = 0;
    for (size_t i = range.first; i < range.end; i++) {
        if (pep_same_label(events->items[i].label, label) && ++found == occurrence) {
            *index = i;
        }
    }
    return found;
}

static void report(const placing *self, const char *label, size_t found, size_t expected,
                   const char *where) {
    pep_job *job = self->job;
    if (!found) {
        pep_warn(job, "missing_event",
                 "epoch '%s' has no times: event '%s' is missing%s. The recording has %s%s",
                 self->period, label, where, pep_events_in_words(self->events, job),
                 pep_events_labels(self->events, job));
        return;
    }
    pep_warn(job, found < expected ? "missing_event" : "extra_event",
             "epoch '%s' has no times: event '%s' occurs %zu time%s%s, and the table expects %zu%s",
             self->period, label, found, plural(found), where, expected,
             found > expected ? "; the columns 'occurrence' and 'count' say which is meant" : "");
}

/* An occurrence counts on all the others being there, just as a pulse's number does. */
static size_t find(const placing *self, const pep_event_name *name, bool reports) {
    if (self->by_number) {
        return (size_t)ordinal_of(name->label) - 1;
    }
    const size_t expected = name->occurrence ? expected_count(self->plan, name->label) : 1;
    size_t index = NO_EVENT;
    const size_t found = search(self->events, (event_range){0, self->events->count}, name->label,
                                max_size(name->occurrence, 1), &index);
    if (found != expected && reports) {
        report(self, name->label, found, expected, "");
    }
    return found == expected ? index : NO_EVENT;
}

/* The end of one of several blocks lies before the next block has begun. */
static size_t find_in_block(const placing *self, const pep_anchor *anchor, size_t start) {
    event_range block = {start + 1, self->events->count};
    size_t last = block.end - 1;
    search(self->events, block, anchor->at.label, 1, &last);
    block.end = last + 1;
    size_t index = NO_EVENT;
    const size_t found = search(self->events, block, anchor->until.label, 1, &index);
    if (found != 1) {
        report(self, anchor->until.label, found, 1, " in its block");
    }
    return found == 1 ? index : NO_EVENT;
}

/* Without the event of the next row, it would run on through that row's period. */
static double open_end_s(const placing *self, const pep_anchor *anchor, size_t start) {
    const pep_anchor *next = anchor + 1;
    const pep_anchor *end = self->plan->anchors + self->plan->anchor_count;
    while (next < end && pep_same_label(next->at.label, anchor->at.label) &&
           next->at.occurrence == anchor->at.occurrence) {
        next++;
    }
    if (next < end && find(self, &next->at, false) == NO_EVENT) {
        pep_warn(self->job, "missing_event",
                 "epoch '%s' has no times: it lasts until the next event, and '%s' is in doubt",
                 self->period, next->at.label);
        return (double)NAN;
    }
    return pep_events_next_s(self->events, start) + anchor->until.offset_s;
}

static double end_s(const placing *self, const pep_anchor *anchor, size_t start) {
    const pep_moment *events = self->events->items;
    if (!isnan(anchor->length_s)) {
        return events[start].time_s + anchor->at.offset_s + anchor->length_s;
    }
    if (!anchor->until.label) {
        return open_end_s(self, anchor, start);
    }
    const size_t end = anchor->at.occurrence && !anchor->until.occurrence
                           ? find_in_block(self, anchor, start)
                           : find(self, &anchor->until, true);
    return end == NO_EVENT ? (double)NAN : events[end].time_s + anchor->until.offset_s;
}

static void place(placing *self, const pep_anchor *anchor, double last_s) {
    pep_stretch *period = &self->plan->items[anchor->period];
    self->period = period->name;
    const size_t start = find(self, &anchor->at, true);
    if (start == NO_EVENT) {
        return;
    }
    const double from_s = self->events->items[start].time_s + anchor->at.offset_s;
    double to_s = end_s(self, anchor, start);
    if (isinf(to_s)) {
        to_s = from_s < last_s ? last_s : self->events->end_s;
    }
    if (to_s > from_s) {
        *period = (pep_stretch){period->name, from_s, to_s};
    } else if (!isnan(to_s)) {
        pep_warn(self->job, "missing_event",
                 "epoch '%s' has no times: it would end at %.1f s, and start at %.1f s",
                 period->name, to_s, from_s);
    }
}

void pep_periods_at_anchors(pep_period_plan *list, const pep_analysis *of, pep_stretch analysed) {
    placing self = {of->job, list, &of->events, counts_pulses(list, &of->events), NULL};
    if (!of->events.count) {
        pep_warn(of->job, "missing_event", "no epoch is placed by an event: the recording has %s%s",
                 pep_events_in_words(&of->events, of->job),
                 of->events.channel ? "" : "; --events names a trigger channel");
    } else if (!self.by_number || has_all_pulses(&self)) {
        for (size_t i = 0; i < list->anchor_count; i++) {
            place(&self, &list->anchors[i], analysed.to_s);
        }
    }
}
