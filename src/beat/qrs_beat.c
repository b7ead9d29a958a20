#include "beat/qrs_beat.h"

#include "beat/qrs_detector_tuning.h"
#include "beat/qrs_shape_tuning.h"
#include "dsp/vector.h"
#include "numeric.h"

#include <math.h>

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
    enum { COUNT = 2 * QRS_RESIDUAL_RADIUS_TICKS };
    float slopes[COUNT];
    pep_vector_sample_at(window->slopes,
                         QRS_MAX_LAG_TICKS + QRS_MIDDLE - QRS_RESIDUAL_RADIUS_TICKS + fit.lag,
                         slopes, COUNT);
    const float *model = shape->samples + QRS_MIDDLE - QRS_RESIDUAL_RADIUS_TICKS;
    float noise = 0;
    float curvature_energy = 0;
    for (int i = 0; i < COUNT; i++) {
        const float before = model[i - QRS_SLOPE_RADIUS_TICKS];
        const float after = model[i + QRS_SLOPE_RADIUS_TICKS];
        noise += square_f(slopes[i] / fit.gain - (after - before));
        curvature_energy += square_f(after - 2 * model[i] + before);
    }
    noise /= COUNT;
    const float *top = shape->samples + round_int(shape->marks.r);
    beat->variance_ms2 =
        QRS_NOISE_CORRELATION_TICKS * noise / curvature_energy * (TICK_MS * TICK_MS);
    beat->peak = (sharpness){fabsf(top[-1] - 2 * top[0] + top[1]) * fit.gain * (TICK_HZ * TICK_HZ),
                             sqrtf(noise) / (2 * QRS_SLOPE_RADIUS_TICKS) * fit.gain * TICK_HZ};
}

static void learn_dominant(qrs_describer *self, const qrs_detection *detection) {
    const float r_before = self->dominant.marks.r;
    pep_qrs_shape_learn(&self->dominant, detection->window, detection->fit);
    self->origin_moved |= fabsf(self->dominant.marks.r - r_before) > QRS_ORIGIN_JUMP_TICKS;
}

static qrs_fit learn_alternate(qrs_describer *self, const qrs_window *window) {
    const qrs_fit fit = pep_qrs_shape_fit(&self->alternate, window);
    if (fit.correlation < QRS_SAME_SHAPE_CORRELATION) {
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
    const bool premature =
        known && self->intervals_ms.count >= QRS_RHYTHM_MIN_INTERVALS &&
        median_ms - rr_ms > max_f(QRS_PREMATURE_RR_FRACTION * median_ms,
                                  QRS_PREMATURE_DEVIATION_RATIO * self->deviations_ms.median);
    if (known && rr_ms <= QRS_MAX_RR_MS) {
        pep_recent_add(&self->intervals_ms, rr_ms);
        pep_recent_add(&self->deviations_ms, fabsf(rr_ms - self->intervals_ms.median));
    }
    beat->rr_ms = known && rr_ms <= QRS_MAX_RR_MS ? rr_ms : NAN;
    beat->median_rr_ms = self->intervals_ms.count ? self->intervals_ms.median : QRS_DEFAULT_RR_MS;
    self->previous = beat->r;
    self->previous_fraction = beat->r_fraction;
    self->has_previous = true;
    return premature;
}

/* The dominant shape is the one that most beats have when they are not ahead of the rhythm. */
static void update_dominant(qrs_describer *self, bool is_dominant, const qrs_beat *beat) {
    if (!(beat->rr_ms < (1 - QRS_DOMINANT_EARLY_RR_FRACTION) * beat->median_rr_ms)) {
        self->alternate_lead = max_int(self->alternate_lead + (is_dominant ? -1 : 1), 0);
    }
    if (self->alternate_lead >= min_int(QRS_DOMINANT_LEAD_BEATS, self->dominant.beats + 1)) {
        const qrs_shape former = self->dominant;
        self->dominant = self->alternate;
        self->alternate = former;
        self->alternate_lead = 0;
        self->origin_moved = true;
    }
}

pep_beat_status pep_fault_status(const history *channel, tick centre, int radius) {
    const tick first = tick_plus(centre, -radius);
    const tick last = tick_plus(centre, radius);
    if (pep_history_has(channel, FAULT_GAP, first, last)) {
        return PEP_BEAT_GAP;
    }
    return pep_history_has(channel, FAULT_CLIPPED, first, last) ? PEP_BEAT_CLIPPED : PEP_BEAT_OK;
}

void pep_qrs_describe(qrs_describer *self, const qrs_detection *detection, const history *ecg,
                      qrs_beat *beat) {
    const bool is_dominant =
        detection->fit.correlation >=
        (detection->high_snr ? QRS_SAME_SHAPE_CORRELATION : QRS_SAME_SHAPE_NOISY_CORRELATION);
    *beat = (qrs_beat){.status = pep_fault_status(ecg, detection->centre, QRS_FAULT_RADIUS_TICKS)};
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
