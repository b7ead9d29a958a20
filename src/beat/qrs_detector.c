#include "beat/qrs_detector.h"

#include "numeric.h"
#include "pep/beat.h"

enum {
    T_WAVE_TICKS = TICKS(360),      /* a small peak this soon after a beat is its T wave */
    LONGEST_RR_TICKS = TICKS(3600), /* 20 a minute, with room for variation */
    LOST_TICKS = TICKS(8000),
    ENOUGH_EVIDENCE = 7, /* faint complexes alike, beyond those unlike, that show a heart */
    CONTRAST_MEMORY_BEATS = 8,
    CLIPPING_REACH = TICKS(96),
    MOST_DOUBTS = 8
};

/* Where the threshold lies between the other peaks' height and the beats'. */
static const float THRESHOLD_SHARE = 0.22f;
static const float SEARCH_BACK_SHARE = 0.5f; /* of that threshold */
static const float OVERDUE_RR = 1.35f;
static const float DUE_RR = 0.6f;
static const float LESSER_SHARE =
    0.6f; /* a peak under this share of the beat before it may be its T wave */

/* Contrasts: the less a candidate's shape and timing speak for it, the more it must stand out.
 * Noise alone hardly ever reaches the first. */
static const float CLEAR = 5;
static const float NOISE_PEAK = 3.5f;
static const float DISTINCT = 3;
static const float FAINT = 2.5f;
static const float BARELY = 1.9f;
/* Likenesses. Noise alone reaches the first hardly ever. */
static const float TWIN = 0.9f;
static const float SIMILAR = 0.8f;

typedef struct {
    qrs_detector *detector;
    const history *ecg;
    qrs_beat *beats;
    int count;
    qrs_fit fit;
} hearing;

void pep_qrs_detector_reset(qrs_detector *self) {
    *self = (qrs_detector){0};
    pep_qrs_detector_rewind(self);
}

void pep_qrs_detector_rewind(qrs_detector *self) {
    pep_qrs_envelope_init(&self->envelope);
    self->has_last = self->has_reserve = self->describer.has_previous = false;
}

static void examine(hearing *trial, const qrs_candidate *candidate) {
    pep_qrs_window_read(&trial->detector->window, trial->ecg, candidate->at);
    trial->fit = pep_qrs_shape_fit(&trial->detector->describer.usual, &trial->detector->window);
}

/* The candidate must have been examined. */
static void accept(hearing *trial, const qrs_candidate *candidate, uint32_t flags) {
    qrs_detector *self = trial->detector;
    qrs_beat *beat = &trial->beats[trial->count++];
    const qrs_sighting sighting = {&trial->detector->window, trial->fit, candidate->at,
                                   candidate->contrast >= CLEAR};
    pep_qrs_describe(&self->describer, &sighting, trial->ecg, beat);
    beat->flags |= flags;
    pep_recent_add(&self->beat_heights, candidate->height);
    self->usual_contrast +=
        (min_f(candidate->contrast, 4 * CLEAR) - self->usual_contrast) / CONTRAST_MEMORY_BEATS;
    self->doubts = sighting.clear || trial->fit.likeness >= SIMILAR ? 0 : self->doubts + 1;
    self->locked = self->doubts < MOST_DOUBTS;
    self->last = *candidate;
    self->has_last = self->locked;
    self->has_reserve = false;
}

static void start_seeking(hearing *trial, const qrs_candidate *candidate) {
    qrs_detector *self = trial->detector;
    pep_qrs_describer_start(&self->describer, &trial->detector->window);
    self->last = *candidate;
    self->has_last = true;
    self->evidence = 1;
}

/* A heart shows itself by complexes that are alike, with none larger between them: two if they
 * stand well out of the noise, else several. */
static void seek_heart(hearing *trial, const qrs_candidate *candidate) {
    qrs_detector *self = trial->detector;
    const bool fresh =
        self->has_last && ticks_between(self->last.at, candidate->at) <= LONGEST_RR_TICKS;
    if (fresh && candidate->height < LESSER_SHARE * self->last.height) {
        return;
    }
    examine(trial, candidate);
    if (!fresh || candidate->height > 2 * self->last.height) {
        start_seeking(trial, candidate);
        return;
    }
    if (trial->fit.likeness < SIMILAR) {
        if (self->evidence-- == 0) { /* one miss is allowed, for bigeminy */
            start_seeking(trial, candidate);
        }
        return;
    }
    self->evidence += candidate->contrast >= BARELY;
    if (min_f(candidate->contrast, self->last.contrast) >= CLEAR ||
        self->evidence >= ENOUGH_EVIDENCE) {
        self->beat_heights = self->other_heights = (recent){0};
        self->doubts = 0;
        self->usual_contrast = candidate->contrast;
        pep_recent_add(&self->beat_heights, self->last.height);
        accept(trial, candidate, 0);
    } else {
        pep_qrs_shape_learn(&self->describer.usual, &trial->detector->window, trial->fit);
        self->last = *candidate;
    }
}

static float threshold_of(const qrs_detector *self) {
    const float others = min_f(self->other_heights.median, self->beat_heights.median);
    return others + THRESHOLD_SHARE * (self->beat_heights.median - others);
}

static float usual_rr_ticks(const qrs_detector *self) {
    const recent *intervals = &self->describer.intervals_ms;
    return intervals->count ? intervals->median / TICK_MS : (float)TICK_HZ;
}

/* In an ECG that has been clean, a faint peak belongs to a burst of noise, unless it has the beats'
 * shape and size. And the edge of a clipped run has a QRS's energy but not its shape. */
static bool is_artefact(const hearing *trial, const qrs_candidate *candidate) {
    const qrs_detector *self = trial->detector;
    const float likeness = trial->fit.likeness;
    if (candidate->contrast < min_f(NOISE_PEAK, self->usual_contrast / 4)) {
        return likeness < TWIN || !within(candidate->height / self->beat_heights.median,
                                          LESSER_SHARE, 1 / LESSER_SHARE);
    }
    return likeness < TWIN &&
           pep_history_has(trial->ecg, FAULT_CLIPPED, candidate->at - CLIPPING_REACH,
                           candidate->at + CLIPPING_REACH);
}

/* Whether a candidate is a beat at first sight. Leaves it examined if so. */
static bool is_beat(hearing *trial, const qrs_candidate *candidate, int since) {
    const qrs_detector *self = trial->detector;
    const bool tall = candidate->height >= threshold_of(self);
    const bool due = (float)since >= DUE_RR * usual_rr_ticks(self);
    if (!tall && !(due && candidate->contrast >= CLEAR)) {
        return false;
    }
    examine(trial, candidate);
    const float likeness = trial->fit.likeness;
    if (is_artefact(trial, candidate)) {
        return false;
    }
    if (!tall) { /* the amplitude may have dropped */
        return likeness >= TWIN;
    }
    if (since < T_WAVE_TICKS && candidate->height < LESSER_SHARE * self->last.height) {
        return likeness >= TWIN;
    }
    return likeness >= SIMILAR ||
           candidate->contrast >= (due && since >= T_WAVE_TICKS ? FAINT : DISTINCT);
}

static void turn_down(qrs_detector *self, const qrs_candidate *candidate, int since) {
    const bool plausible = since >= T_WAVE_TICKS && candidate->contrast >= BARELY &&
                           candidate->height >= SEARCH_BACK_SHARE * threshold_of(self);
    if (plausible && (!self->has_reserve || candidate->height > self->reserve.height)) {
        self->reserve = *candidate;
        self->has_reserve = true;
    }
    pep_recent_add(&self->other_heights, candidate->height);
}

static int ticks_since_last(const qrs_detector *self, tick at) {
    return self->has_last ? ticks_between(self->last.at, at) : LONGEST_RR_TICKS;
}

/* `horizon` is the tick up to which candidates have been heard. */
static void search_back(hearing *trial, tick horizon, tick now) {
    qrs_detector *self = trial->detector;
    if (!self->has_reserve) {
        return;
    }
    if (ticks_between(self->reserve.at, now) > SEARCH_BACK_TICKS) {
        self->has_reserve = false;
    } else if ((float)ticks_since_last(self, horizon) > OVERDUE_RR * usual_rr_ticks(self)) {
        const qrs_candidate reserve = self->reserve;
        self->has_reserve = false;
        examine(trial, &reserve);
        if ((trial->fit.likeness >= SIMILAR || reserve.contrast >= FAINT) &&
            !is_artefact(trial, &reserve)) {
            accept(trial, &reserve, PEP_FLAG_SEARCH_BACK);
        }
    }
}

static void hear(hearing *trial, const qrs_candidate *candidate) {
    qrs_detector *self = trial->detector;
    const int since = ticks_since_last(self, candidate->at);
    if (!self->locked) {
        seek_heart(trial, candidate);
    } else if (is_beat(trial, candidate, since)) {
        accept(trial, candidate, 0);
    } else {
        turn_down(self, candidate, since);
    }
}

int pep_qrs_detector_advance(qrs_detector *self, const history *ecg, tick now,
                             qrs_beat beats[QRS_MOST_BEATS_A_FRAME]) {
    hearing trial = {.detector = self, .ecg = ecg, .beats = beats};
    if (ecg->faults[FAULT_GAP][history_frame_of(now - ENVELOPE_DELAY_TICKS)]) {
        self->describer.has_previous = false; /* a beat may have been missed */
        self->has_last = self->has_last && ticks_since_last(self, now) < LONGEST_RR_TICKS;
    }
    qrs_candidate candidate;
    const bool found = pep_qrs_envelope_advance(&self->envelope, ecg, now, &candidate);
    search_back(&trial, found ? candidate.at : now - ENVELOPE_DELAY_TICKS, now);
    if (found) {
        hear(&trial, &candidate);
    }
    if (ticks_since_last(self, now) > LOST_TICKS) {
        self->locked = self->has_last = self->has_reserve = false;
    }
    return trial.count;
}
