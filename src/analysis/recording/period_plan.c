#include "period_plan.h"

#include "event_periods.h"

#include <math.h>

enum { MOST_PERIODS = 1000000 };

/* A shorter rest joins the last even period. Its few beats would pass for a period like the others.
 */
static const double LEAST_LAST_PERIOD_FRACTION = 0.25;

void pep_period_plan_add(pep_job *job, pep_period_plan *list, const char *name, double from_s,
                         double to_s) {
    if (list->count == MOST_PERIODS) {
        pep_refuse(job, "there are more periods than the limit of %d", MOST_PERIODS);
    }
    PUSH(job, list->items, list->count, (pep_stretch){name, from_s, to_s});
}

pep_period_plan pep_period_plan_read(pep_job *job) {
    const char *epochs = pep_setting_text(job, "epochs");
    const bool every = pep_setting_given(job, "every");
    const bool events = pep_setting_given(job, "events");
    pep_period_plan list = {.asked_for = epochs || every || events};
    if (every && (epochs || events)) {
        pep_refuse(job, "give --every or --%s, not both", epochs ? "epochs" : "events");
    } else if (epochs) {
        pep_epochs_read(job, epochs, &list);
    }
    return list;
}

static void add_even_periods(pep_job *job, pep_period_plan *list, const pep_stretch *of,
                             double every_s) {
    const double last_start_s = fmax(of->to_s - LEAST_LAST_PERIOD_FRACTION * every_s, of->from_s);
    while (pep_ok(job) && of->from_s + (double)list->count * every_s <= last_start_s) {
        const double next_s = of->from_s + (double)(list->count + 1) * every_s;
        pep_period_plan_add(job, list, pep_format(job, "%zu", list->count + 1),
                            of->from_s + (double)list->count * every_s,
                            next_s <= last_start_s ? next_s : of->to_s);
    }
}

static void place_by_events(pep_period_plan *list, pep_job *job, pep_stretch analysed,
                            pep_analysis *recording) {
    if (list->count && !list->anchor_count) {
        pep_warn(job, "unused_events",
                 "--events is not used, as every epoch has its own times; a table places them by "
                 "events with the columns event, offset_s and length_s");
        return;
    }
    if (!recording) {
        pep_refuse(job, "a list of intervals has no events; give the epochs from_s and to_s");
        return;
    }
    pep_events_find(&recording->events, recording->feed);
    if (pep_ok(job) && list->anchor_count) {
        pep_periods_at_anchors(list, recording, analysed);
    } else if (pep_ok(job)) {
        pep_periods_between_events(list, recording, analysed);
    }
}

void pep_period_plan_place(pep_period_plan *list, pep_job *job, pep_stretch analysed,
                           pep_analysis *recording) {
    if (list->anchor_count || pep_setting_given(job, "events")) {
        place_by_events(list, job, analysed, recording);
    }
    for (size_t i = 0; i < list->count; i++) {
        const pep_stretch *each = &list->items[i];
        if (each->from_s < analysed.from_s || each->to_s > analysed.to_s + 1) {
            pep_warn(job, "epoch_outside",
                     "epoch '%s' reaches outside what was analysed, %.1f to %.1f s", each->name,
                     analysed.from_s, analysed.to_s);
        }
    }
    if (pep_setting_given(job, "every")) {
        add_even_periods(job, list, &analysed, pep_setting_number(job, "every", 0));
    } else if (!list->asked_for) {
        pep_period_plan_add(job, list, analysed.name, analysed.from_s, analysed.to_s);
    }
}
