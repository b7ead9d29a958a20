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
    pep_qrs_shape_start(&self->dominant, window);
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
    float curvature_energy = 0;
    for (int i = 0; i < COUNT; i++) {
        noise += square_f(slopes[i] / fit.gain -
                          (model[i + QRS_SLOPE_REACH] - model[i - QRS_SLOPE_REACH]));
        curvature_energy +=
            square_f(model[i + QRS_SLOPE_REACH] - 2 * model[i] + model[i - QRS_SLOPE_REACH]);
    }
    noise /= COUNT;
    const float *top = shape->samples + round_int(shape->marks.r);
    beat->variance_ms2 = CORRELATED_TICKS * noise / curvature_energy * (TICK_MS * TICK_MS);
    beat->peak = (sharpness){fabsf(top[-1] - 2 * top[0] + top[1]) * fit.gain * (TICK_HZ * TICK_HZ),
                             sqrtf(noise) / (2 * QRS_SLOPE_REACH) * fit.gain * TICK_HZ};
}

static void learn_dominant(qrs_describer *self, const qrs_detection *detection) {
    const float r_before = self->dominant.marks.r;
    pep_qrs_shape_learn(&self->dominant, detection->window, detection->fit);
    self->origin_moved |= fabsf(self->dominant.marks.r - r_before) > ORIGIN_JUMP_TICKS;
}

static qrs_fit learn_alternate(qrs_describer *self, const qrs_window *window) {
    const qrs_fit fit = pep_qrs_shape_fit(&self->alternate, window);
    if (fit.correlation < SAME_SHAPE) {
        self->alternate_lead = 0;
        return pep_qrs_shape_start(&self->alternate, window);
    }
    pep_qrs_shape_learn(&self->alternate, window, fit);
    return fit;
}

/* Sets the intervals, and returns whether the beat is premature. */
static bool update_rhythm(qrs_describer *self, qrs_beat *beat) {
    const float rr_ms = ((float)ticks_between(self->previous, beat->r) +
                         (beat->r_fraction - self->previous_fraction)) *
                        TICK_MS;
    const float median_ms = self->intervals_ms.median;
    const bool known = self->has_previous && rr_ms > 0;
    const bool premature = known && self->intervals_ms.count >= RHYTHM_KNOWN &&
                           median_ms - rr_ms > max_f(EARLY_SHARE * median_ms,
                                                     EARLY_CHANGES * self->deviations_ms.median);
    if (known && rr_ms <= LONGEST_RR_MS) {
        pep_recent_add(&self->intervals_ms, rr_ms);
        pep_recent_add(&self->deviations_ms, fabsf(rr_ms - self->intervals_ms.median));
    }
    beat->rr_ms = known && rr_ms <= LONGEST_RR_MS ? rr_ms : NAN;
    beat->median_rr_ms = self->intervals_ms.count ? self->intervals_ms.median : MS_PER_S;
    self->previous = beat->r;
    self->previous_fraction = beat->r_fraction;
    self->has_previous = true;
    return premature;
}

/* The dominant shape is the one that most beats have when they are not ahead of the rhythm. */
static void update_dominant(qrs_describer *self, bool is_dominant, const qrs_beat *beat) {
    if (!(beat->rr_ms < (1 - EARLY_SHARE / 2) * beat->median_rr_ms)) {
        self->alternate_lead = max_int(self->alternate_lead + (is_dominant ? -1 : 1), 0);
    }
    if (self->alternate_lead >= min_int(RIVAL_WINS, self->dominant.beats + 1)) {
        const qrs_shape former = self->dominant;
        self->dominant = self->alternate;
        self->alternate = former;
        self->alternate_lead = 0;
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

void pep_qrs_describe(qrs_describer *self, const qrs_detection *detection, const history *ecg,
                      qrs_beat *beat) {
    const bool is_dominant =
        detection->fit.correlation >= (detection->high_snr ? SAME_SHAPE : SAME_SHAPE_IN_NOISE);
    *beat = (qrs_beat){.status = pep_fault_status(ecg, detection->centre, FAULT_REACH)};
    if (is_dominant) {
        measure_error(&self->dominant, detection->window, detection->fit, beat);
        if (beat->status != PEP_BEAT_GAP) {
            learn_dominant(self, detection);
        }
        place(&self->dominant, detection->fit, detection->centre, beat);
    } else {
        place(&self->alternate, learn_alternate(self, detection->window), detection->centre, beat);
    }
    const bool premature = update_rhythm(self, beat);
    if (premature || (!is_dominant && detection->high_snr && beat->status == PEP_BEAT_OK)) {
        beat->flags = PEP_FLAG_ECTOPIC;
    }
    if (beat->status == PEP_BEAT_OK && (premature || !is_dominant)) {
        beat->status = beat->flags ? PEP_BEAT_ECTOPIC : PEP_BEAT_NOISY;
    }
    if (beat->status == PEP_BEAT_GAP) {
        beat->rr_ms = beat->onset_ms = beat->end_ms = NAN;
        self->has_previous = false;
    }
    beat->new_origin = self->origin_moved;
    self->origin_moved = false;
    update_dominant(self, is_dominant, beat);
}
