#include "trigger_levels.h"

#include <math.h>

enum { MOST_STAYS = 200000 };

/* An analogue line picks up its neighbours, so a step must pass this share of its range. That is
 * never more than the second figure, to tell code 1 from 0 beside a code of 255. */
static const double CROSSTALK_FRACTION = 0.04, MOST_CROSSTALK = 0.4;
static const double DIGITAL_TOLERANCE = 1e-3;
/* An interpolated edge overshoots by up to 7 % of its step. */
static const double OVERSHOOT_FRACTION = 0.15;
/* An edge begins where it has gone this share of its way, at the least. */
static const double ONSET_FRACTION = 0.25;

typedef struct {
    double first, end, sum, count;
} stretch;

typedef struct {
    const pep_trigger_trace *trace;
    pep_levels found;
    double settling; /* the samples for which a level must hold */
    stretch held;    /* the latest samples that are alike */
    bool has_settled;
    /* Of the way from the last stay to `held`. */
    double onset, onset_distance, farthest, farthest_distance;
} walk;

static void add_stay(walk *self, double first, double end, double level, bool is_sure) {
    const pep_trigger_trace *trace = self->trace;
    if (self->found.count == MOST_STAYS) {
        pep_fail(trace->job, "%s: '%s' changes over %d times, so it is no trigger; check --events",
                 trace->channel->path, pep_channel_label(trace->job, trace->channel), MOST_STAYS);
        return;
    }
    PUSH(trace->job, self->found.items, self->found.count,
         (pep_stay){first / trace->rate_hz, end / trace->rate_hz, level, is_sure});
}

static double held_level(const walk *self) {
    return self->held.sum / self->held.count;
}

/* Before the first stay, the line is taken to come from zero. */
static double last_level(const walk *self) {
    return self->found.items ? self->found.items[self->found.count - 1].level : 0;
}

static void note_on_the_way(walk *self, double at, double value) {
    const double distance = fabs(value - last_level(self));
    if (ONSET_FRACTION * distance > self->onset_distance) {
        self->onset = at;
        self->onset_distance = distance;
    }
    if (distance > self->farthest_distance) {
        self->farthest = value;
        self->farthest_distance = distance;
    }
}

/* Whether the way to `level` went well beyond both of its ends. On an analogue line, so short a
 * pulse is told from a spike of noise only by its height. */
static bool passed_a_pulse(const walk *self, double level) {
    const pep_trigger_trace *trace = self->trace;
    const double from = last_level(self);
    const double beyond =
        fmax(self->farthest - fmax(from, level), fmin(from, level) - self->farthest);
    const double least = self->found.is_digital
                             ? fmax(OVERSHOOT_FRACTION * fabs(level - from), 0.5)
                             : ((double)trace->greatest - (double)trace->least) / 2;
    return self->farthest_distance > 0 && beyond > fmax(least, self->found.tolerance) &&
           (self->found.count || self->found.is_digital);
}

static void settle(walk *self) {
    const double level = held_level(self);
    if (passed_a_pulse(self, level)) {
        const bool is_sure = self->found.is_digital && self->trace->own_steps < 1.001 &&
                             self->farthest == floor(self->farthest);
        add_stay(self, self->onset, self->held.first, self->farthest, is_sure);
        self->onset = self->held.first;
    } else {
        note_on_the_way(self, self->held.first, level);
    }
    if (!self->found.count || fabs(level - last_level(self)) > self->found.tolerance) {
        add_stay(self, self->found.count ? self->onset : 0, self->held.end, level, true);
    }
    self->has_settled = true;
    self->onset_distance = self->farthest_distance = 0;
}

/* A stay that noise has broken takes the level of its longest part. */
static void leave(walk *self) {
    pep_stay *last = self->found.items ? &self->found.items[self->found.count - 1] : NULL;
    if (self->has_settled && last) {
        const double rate_hz = self->trace->rate_hz;
        last->to_s = self->held.end / rate_hz;
        if (2 * self->held.count / rate_hz >= last->to_s - last->from_s) {
            last->level = held_level(self);
        }
    } else if (self->held.count > 0) {
        note_on_the_way(self, self->held.first, held_level(self));
    }
    self->has_settled = false;
}

static void step(walk *self, double first, double count, double value) {
    if (self->held.count == 0 || fabs(value - held_level(self)) > self->found.tolerance) {
        leave(self);
        self->held = (stretch){first, first, 0, 0};
    }
    self->held.end = first + count;
    self->held.sum += count * value;
    self->held.count += count;
    if (!self->has_settled && self->held.count >= self->settling) {
        settle(self);
    }
}

/* A column that is mostly empty has a code where an event is, and rests in between. */
static bool is_sparse(const pep_trigger_trace *trace) {
    return trace->present < trace->end / 20;
}

static void step_over(walk *self, int64_t first, int64_t end) {
    const double rate_hz = self->trace->rate_hz;
    if (end > first && is_sparse(self->trace)) {
        step(self, (double)first, (double)(end - first), 0);
    } else if ((double)(end - first) > fmax(self->found.gap_s * rate_hz, self->settling)) {
        self->found.gap_s = (double)(end - first) / rate_hz;
        self->found.gap_at_s = (double)first / rate_hz;
    }
}

pep_levels pep_trigger_levels(const pep_trigger_trace *trace) {
    const double noise = is_sparse(trace) ? 0 : pep_trigger_trace_noise(trace);
    const double range = (double)trace->greatest - (double)trace->least;
    walk self = {.trace = trace, .settling = ceil(trace->own_steps - 0.001) + 1};
    self.found.is_digital = noise == 0 && !trace->has_fractions;
    self.found.tolerance = self.found.is_digital
                               ? DIGITAL_TOLERANCE
                               : fmax(2 * noise, fmin(CROSSTALK_FRACTION * range, MOST_CROSSTALK));
    int64_t next = 0;
    for (size_t i = 0; pep_ok(trace->job) && i < trace->run_count; i++) {
        const pep_run run = pep_trigger_trace_run(trace, i);
        step_over(&self, next, run.first);
        step(&self, (double)run.first, run.count, (double)run.value);
        next = run.first + run.count;
    }
    step_over(&self, next, trace->end);
    leave(&self);
    return self.found;
}
