#include "dsp/clip_watch.h"

#include "numeric.h"

#include <math.h>

enum {
    FULL_SCAN_EVERY = 3,  /* the range and the step need no more */
    REPEATS_AT_LIMIT = 2, /* three equal samples, at the edge of the range */
    REPEATS_ANYWHERE = 12 /* about 50 ms */
};

/* A coarse ADC flattens a round peak too, but then the signal enters the flat by a step or two. */
static const float ABRUPT_STEPS = 8;
/* Nor would a round peak, gone on at that pace for as long as it is flat, cover this much range. */
static const float ABRUPT_SHARE = 0.4f;
/* Share by which the range shrinks a scan, so that it forgets in some seconds. */
static const float RANGE_DECAY = 0.006f;
/* And the recent step grows by this, except during a flat run. */
static const float STEP_GROWTH = 2;

void pep_clip_watch_reset(clip_watch *self) {
    *self = (clip_watch){.step = INFINITY, .recent_step = INFINITY, .last = NAN};
}

static bool is_stuck(const clip_watch *self) {
    const bool at_limit = self->last <= self->low || self->last >= self->high;
    const float entry = max_f(self->changes[0], self->changes[1]);
    const bool cut_off = at_limit && self->repeats >= REPEATS_AT_LIMIT &&
                         entry * (float)self->repeats > ABRUPT_SHARE * (self->high - self->low);
    return (cut_off || self->repeats >= REPEATS_ANYWHERE) &&
           entry > ABRUPT_STEPS * self->recent_step;
}

/* Whether no sample repeats the one before. If so, takes note of the last few. */
static bool passes_quickly(clip_watch *self, const float *samples, uint32_t count,
                           uint32_t stride) {
    float last = self->last;
    const float *at = samples;
    for (; at < samples + count; at += stride) {
        if (*at == last) {
            return false;
        }
        last = *at;
    }
    at -= 3 * (size_t)stride;
    self->changes[1] = fabsf(at[stride] - at[0]);
    self->changes[0] = fabsf(last - at[stride]);
    self->last = last;
    self->repeats = 0;
    return true;
}

bool pep_clip_watch_scan(clip_watch *self, const float *samples, uint32_t count, uint32_t stride) {
    if (self->scans++ % FULL_SCAN_EVERY && passes_quickly(self, samples, count, stride)) {
        return false;
    }
    clip_watch now = *self;
    const float shrink = RANGE_DECAY * (now.high - now.low);
    now.low = isfinite(shrink) ? now.low + shrink : 0;
    now.high = isfinite(shrink) ? now.high - shrink : 0;
    bool stuck = false;
    for (uint32_t i = 0; i < count; i += stride) {
        const float change = fabsf(samples[i] - now.last);
        now.last = samples[i];
        if (change == 0) {
            now.repeats++;
            stuck |= is_stuck(&now);
        } else {
            now.repeats = 0;
            now.changes[1] = now.changes[0];
            now.changes[0] = change;
            now.recent_step = min_f(change, now.recent_step);
            now.low = min_f(now.last, now.low);
            now.high = max_f(now.last, now.high);
        }
    }
    now.step = min_f(now.recent_step, now.step);
    now.recent_step *= now.repeats ? 1 : STEP_GROWTH;
    *self = now;
    return stuck;
}
