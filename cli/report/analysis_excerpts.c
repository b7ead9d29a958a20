#include "analysis_excerpts.h"

#include "pep/classic.h"
#include "pep/estimator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BEATS = 256, MOST_STRIPS = 32 };

static const double STRIP_S = STRIP_MS / 1000.0;
static const double LEAD_S = 0.4; /* a strip shows this much of each side of its beats */
static const double SPARE_S = 20; /* more than a beat's lag, or a segment's margins, and a strip */
static const double LOOK_BACK_S = 7; /* a strip that ends with its beat, and the filter's reach */

static excerpt_set set_create(size_t room, size_t length_ms) {
    const size_t length = length_ms / TRACE_STEP_MS + 1;
    return (excerpt_set){.room = room,
                         .length = length,
                         .step = 1,
                         .from_s = allocate(room, sizeof(double)),
                         .traces = allocate(room * MOST_SIGNALS * length, sizeof(float))};
}

static void set_empty(excerpt_set *set) {
    set->count = set->offered = 0;
    set->step = 1;
}

float *excerpt_trace(const excerpt_set *set, size_t index, const shown_signal *signal) {
    return set->traces + (index * MOST_SIGNALS + signal->place) * set->length;
}

static void set_thin_out(excerpt_set *set) {
    const size_t values = MOST_SIGNALS * set->length;
    set->count /= 2;
    set->step *= 2;
    for (size_t i = 1; i < set->count; i++) {
        set->from_s[i] = set->from_s[2 * i];
        memcpy(set->traces + i * values, set->traces + 2 * i * values, values * sizeof(float));
    }
}

static void offer(const excerpts *self, excerpt_set *set, double from_s) {
    if (set->offered++ % set->step) {
        return;
    }
    if (set->count == set->room) {
        set_thin_out(set); /* the room is even, so this one is on the new step too */
    }
    for (size_t i = 0; i < self->signals.count; i++) {
        const shown_signal *signal = &self->signals.items[i];
        signal_trace(signal, &self->held, from_s, set->length,
                     excerpt_trace(set, set->count, signal));
    }
    set->from_s[set->count++] = from_s;
}

static void offer_beat(excerpts *self, const beat_row *row) {
    const bool timed = row->beat.status == PEP_BEAT_OK;
    if (timed && !self->has_timed) {
        set_empty(&self->beats);
        self->has_timed = true;
    }
    if (timed == self->has_timed) {
        offer(self, &self->beats, row->t_r_s + BEAT_FROM_MS / 1000.0);
    }
}

/* Declined beats tell most beside timed ones, so an even mix scores highest. */
static size_t score_of_mix(size_t timed, size_t declined) {
    return declined + 4 * (timed < declined ? timed : declined);
}

static void offer_strip(excerpts *self, double first_r_s) {
    const analysis *job = self->job;
    const double from_s = fmax(fmin(first_r_s - LEAD_S, job->to_s - STRIP_S), job->from_s);
    size_t timed = 0;
    size_t declined = 0;
    for (; self->next_strip < beat_store_all(job->beats).end; self->next_strip++) {
        const beat_row *row = beat_store_row(job->beats, self->next_strip);
        if (timed + declined && row->t_r_s > from_s + STRIP_S - LEAD_S) {
            break;
        }
        *(row->beat.status == PEP_BEAT_OK ? &timed : &declined) += 1;
    }
    offer(self, &self->strips, from_s);
    if (score_of_mix(timed, declined) > self->declined_score) {
        self->declined_score = score_of_mix(timed, declined);
        set_empty(&self->declined);
        offer(self, &self->declined, from_s);
    }
}

static void offer_beats_before(excerpts *self, double time_s) {
    for (; self->next_beat < beat_store_all(self->job->beats).end; self->next_beat++) {
        const beat_row row = *beat_store_row(self->job->beats, self->next_beat);
        if (row.t_r_s >= time_s) {
            return;
        }
        offer_beat(self, &row);
        if (self->next_beat == self->next_strip) {
            offer_strip(self, row.t_r_s);
        }
    }
}

excerpts excerpts_begin(const analysis *job) {
    return (excerpts){.job = job,
                      .signals = signals_of(job),
                      .beats = set_create(MOST_BEATS, BEAT_LENGTH_MS),
                      .strips = set_create(MOST_STRIPS, STRIP_MS),
                      .declined = set_create(1, STRIP_MS)};
}

/* How long the method may keep a beat to itself. */
static double holding_s(const analysis *job) {
    return job->method == &CLASSIC_METHOD
               ? (double)pep_classic_config_defaults((float)job->rate_hz).segment_s
               : PEP_PRIME_S;
}

void excerpts_add(excerpts *self, const pep_block *block) {
    const double rate_hz = self->job->rate_hz;
    const double settled_s = (double)self->held.end / rate_hz - holding_s(self->job) - SPARE_S;
    offer_beats_before(self, settled_s);
    held_drop_before(&self->held, (int64_t)((settled_s - LOOK_BACK_S) * rate_hz));
    held_add(&self->held, block, self->signals.count);
}

void excerpts_finish(excerpts *self) {
    offer_beats_before(self, HUGE_VAL);
    held_drop_before(&self->held, INT64_MAX);
}

void excerpts_free(excerpts *self) {
    const excerpt_set *const sets[] = {&self->beats, &self->strips, &self->declined};
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        free(sets[i]->from_s);
        free(sets[i]->traces);
    }
    held_drop_before(&self->held, INT64_MAX);
    signals_free(&self->signals);
}
