#include "beat/qrs_beat.h"

#include "dsp/vector.h"
#include "numeric.h"

#include <math.h>

enum {
    FAULT_REACH = TICKS(48),
    LONGEST_RR_MS = 3600,
    RIVAL_WINS = 8, /* beats on time by which another shape must lead to become the usual one */
    RHYTHM_KNOWN = 3
};

static const float SAME_SHAPE = 0.8f;
static const float SAME_SHAPE_IN_NOISE = 0.7f;
/* A beat is early if it comes a fifth before its time, and that is far outside how this rhythm
 * varies. In atrial fibrillation, then, no beat is early. */
static const float EARLY_SHARE = 0.2f;
static const float EARLY_CHANGES = 3;
static const float ORIGIN_JUMP_TICKS = 2;
/* Neighbouring slopes share their noise: about this many count as one. */
static const float CORRELATED_TICKS = 3;

void pep_qrs_describer_start(qrs_describer *self, const qrs_window *window) {
    *self = (qrs_describer){.origin_moved = true};
    pep_qrs_shape_start(&self->usual, window);
}

static void place(const qrs_shape *shape, qrs_fit fit, tick centre, qrs_beat *beat) {
    const qrs_marks *marks = &shape->marks;
    const float offset = marks->r + fit.lag - QRS_MIDDLE;
    beat->r = tick_plus(centre, floor_int(offset));
    beat->r_fraction = offset - (float)floor_int(offset);
    beat->onset_ms = min_f(marks->onset - marks->r, 0) * TICK_MS;
    beat->end_ms = max_f(marks->end - marks->r, 0) * TICK_MS;
}

/* What the template does not explain of the complex is its noise. */
static void measure_error(const qrs_shape *shape, const qrs_window *window, qrs_fit fit,
                          qrs_beat *beat) {
    enum { REACH = TICKS(64), COUNT = 2 * REACH };
    float slopes[COUNT];
    pep_vector_sample_at(window->slopes, QRS_SLACK + QRS_MIDDLE - REACH + fit.lag, slopes, COUNT);
    const float *model = shape->samples + QRS_MIDDLE - REACH;
    float noise = 0;
    float bends = 0;
    for (int i = 0; i < COUNT; i++) {
        noise += square_f(slopes[i] / fit.size -
                          (model[i + QRS_SLOPE_REACH] - model[i - QRS_SLOPE_REACH]));
        bends += square_f(model[i + QRS_SLOPE_REACH] - 2 * model[i] + model[i - QRS_SLOPE_REACH]);
    }
    noise /= COUNT;
    const float *top = shape->samples + round_int(shape->marks.r);
    beat->variance_ms2 = CORRELATED_TICKS * noise / bends * (TICK_MS * TICK_MS);
    beat->peak = (sharpness){fabsf(top[-1] - 2 * top[0] + top[1]) * fit.size * (TICK_HZ * TICK_HZ),
                             sqrtf(noise) / (2 * QRS_SLOPE_REACH) * fit.size * TICK_HZ};
}

static void learn_usual(qrs_describer *self, const qrs_sighting *sighting) {
    const float r_before = self->usual.marks.r;
    pep_qrs_shape_learn(&self->usual, sighting->window, sighting->fit);
    self->origin_moved |= fabsf(self->usual.marks.r - r_before) > ORIGIN_JUMP_TICKS;
}

static qrs_fit learn_rival(qrs_describer *self, const qrs_window *window) {
    const qrs_fit fit = pep_qrs_shape_fit(&self->rival, window);
    if (fit.likeness < SAME_SHAPE) {
        self->rival_lead = 0;
        return pep_qrs_shape_start(&self->rival, window);
    }
    pep_qrs_shape_learn(&self->rival, window, fit);
    return fit;
}

/* Sets the intervals, and returns whether the beat is early. */
static bool keep_rhythm(qrs_describer *self, qrs_beat *beat) {
    const float rr_ms = ((float)ticks_between(self->previous, beat->r) +
                         (beat->r_fraction - self->previous_fraction)) *
                        TICK_MS;
    const float usual_ms = self->intervals_ms.median;
    const bool known = self->has_previous && rr_ms > 0;
    const bool early =
        known && self->intervals_ms.count >= RHYTHM_KNOWN &&
        usual_ms - rr_ms > max_f(EARLY_SHARE * usual_ms, EARLY_CHANGES * self->changes_ms.median);
    if (known && rr_ms <= LONGEST_RR_MS) {
        pep_recent_add(&self->intervals_ms, rr_ms);
        pep_recent_add(&self->changes_ms, fabsf(rr_ms - self->intervals_ms.median));
    }
    beat->rr_ms = known && rr_ms <= LONGEST_RR_MS ? rr_ms : NAN;
    beat->usual_rr_ms = self->intervals_ms.count ? self->intervals_ms.median : MS_PER_S;
    self->previous = beat->r;
    self->previous_fraction = beat->r_fraction;
    self->has_previous = true;
    return early;
}

/* The usual shape is the one that most beats have when they are not ahead of the rhythm. */
static void hold_election(qrs_describer *self, bool for_usual, const qrs_beat *beat) {
    if (!(beat->rr_ms < (1 - EARLY_SHARE / 2) * beat->usual_rr_ms)) {
        self->rival_lead = max_int(self->rival_lead + (for_usual ? -1 : 1), 0);
    }
    if (self->rival_lead >= min_int(RIVAL_WINS, self->usual.beats + 1)) {
        const qrs_shape deposed = self->usual;
        self->usual = self->rival;
        self->rival = deposed;
        self->rival_lead = 0;
        self->origin_moved = true;
    }
}

pep_beat_status pep_fault_status(const history *channel, tick centre, int reach) {
    const tick first = tick_plus(centre, -reach);
    const tick last = tick_plus(centre, reach);
    if (pep_history_has(channel, FAULT_GAP, first, last)) {
        return PEP_BEAT_GAP;
    }
    return pep_history_has(channel, FAULT_CLIPPED, first, last) ? PEP_BEAT_CLIPPED : PEP_BEAT_OK;
}

void pep_qrs_describe(qrs_describer *self, const qrs_sighting *sighting, const history *ecg,
                      qrs_beat *beat) {
    const bool is_usual =
        sighting->fit.likeness >= (sighting->clear ? SAME_SHAPE : SAME_SHAPE_IN_NOISE);
    *beat = (qrs_beat){.status = pep_fault_status(ecg, sighting->centre, FAULT_REACH)};
    if (is_usual) {
        measure_error(&self->usual, sighting->window, sighting->fit, beat);
        if (beat->status != PEP_BEAT_GAP) {
            learn_usual(self, sighting);
        }
        place(&self->usual, sighting->fit, sighting->centre, beat);
    } else {
        place(&self->rival, learn_rival(self, sighting->window), sighting->centre, beat);
    }
    const bool early = keep_rhythm(self, beat);
    if (early || (!is_usual && sighting->clear && beat->status == PEP_BEAT_OK)) {
        beat->flags = PEP_FLAG_ECTOPIC;
    }
    if (beat->status == PEP_BEAT_OK && (early || !is_usual)) {
        beat->status = beat->flags ? PEP_BEAT_ECTOPIC : PEP_BEAT_NOISY;
    }
    if (beat->status == PEP_BEAT_GAP) {
        beat->rr_ms = beat->onset_ms = beat->end_ms = NAN;
        self->has_previous = false;
    }
    beat->new_origin = self->origin_moved;
    self->origin_moved = false;
    hold_election(self, is_usual, beat);
}
