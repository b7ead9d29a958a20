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

/* What the steps share while one frame is processed. */
typedef struct {
    qrs_detector *detector;
    const history *ecg;
    qrs_beat *beats;
    int count;
    qrs_fit fit; /* of the candidate last correlated */
} frame_context;

void pep_qrs_detector_reset(qrs_detector *self) {
    *self = (qrs_detector){0};
    pep_qrs_detector_rewind(self);
}

void pep_qrs_detector_rewind(qrs_detector *self) {
    pep_qrs_envelope_init(&self->envelope);
    self->has_last = self->has_rejected = self->describer.has_previous = false;
}

static void correlate(frame_context *frame, const qrs_candidate *candidate) {
    pep_qrs_window_read(&frame->detector->window, frame->ecg, candidate->at);
    frame->fit = pep_qrs_shape_fit(&frame->detector->describer.dominant, &frame->detector->window);
}

/* The candidate must have been correlated. */
static void accept(frame_context *frame, const qrs_candidate *candidate, uint32_t flags) {
    qrs_detector *self = frame->detector;
    qrs_beat *beat = &frame->beats[frame->count++];
    const qrs_detection detection = {&frame->detector->window, frame->fit, candidate->at,
                                     candidate->snr >= CLEAR};
    pep_qrs_describe(&self->describer, &detection, frame->ecg, beat);
    beat->flags |= flags;
    pep_recent_add(&self->signal_peaks, candidate->height);
    self->mean_snr += (min_f(candidate->snr, 4 * CLEAR) - self->mean_snr) / CONTRAST_MEMORY_BEATS;
    self->weak_beats =
        detection.high_snr || frame->fit.correlation >= SIMILAR ? 0 : self->weak_beats + 1;
    self->locked = self->weak_beats < MOST_DOUBTS;
    self->last = *candidate;
    self->has_last = self->locked;
    self->has_rejected = false;
}

static void restart_acquisition(frame_context *frame, const qrs_candidate *candidate) {
    qrs_detector *self = frame->detector;
    pep_qrs_describer_start(&self->describer, &frame->detector->window);
    self->last = *candidate;
    self->has_last = true;
    self->acquisition_score = 1;
}

/* Locks on to complexes that correlate with each other and have no larger one between them: two if
 * their SNR is high, else several. */
static void acquire(frame_context *frame, const qrs_candidate *candidate) {
    qrs_detector *self = frame->detector;
    const bool has_reference =
        self->has_last && ticks_between(self->last.at, candidate->at) <= LONGEST_RR_TICKS;
    if (has_reference && candidate->height < LESSER_SHARE * self->last.height) {
        return;
    }
    correlate(frame, candidate);
    if (!has_reference || candidate->height > 2 * self->last.height) {
        restart_acquisition(frame, candidate);
        return;
    }
    if (frame->fit.correlation < SIMILAR) {
        if (self->acquisition_score-- == 0) { /* one mismatch is allowed, for bigeminy */
            restart_acquisition(frame, candidate);
        }
        return;
    }
    self->acquisition_score += candidate->snr >= BARELY;
    if (min_f(candidate->snr, self->last.snr) >= CLEAR ||
        self->acquisition_score >= ENOUGH_EVIDENCE) {
        self->signal_peaks = self->noise_peaks = (recent){0};
        self->weak_beats = 0;
        self->mean_snr = candidate->snr;
        pep_recent_add(&self->signal_peaks, self->last.height);
        accept(frame, candidate, 0);
    } else {
        pep_qrs_shape_learn(&self->describer.dominant, &frame->detector->window, frame->fit);
        self->last = *candidate;
    }
}

static float threshold_of(const qrs_detector *self) {
    const float noise_level = min_f(self->noise_peaks.median, self->signal_peaks.median);
    return noise_level + THRESHOLD_SHARE * (self->signal_peaks.median - noise_level);
}

static float median_rr_ticks(const qrs_detector *self) {
    const recent *intervals = &self->describer.intervals_ms;
    return intervals->count ? intervals->median / TICK_MS : (float)TICK_HZ;
}

/* In an ECG that has been clean, a peak of low SNR belongs to a burst of noise, unless it has the
 * beats' shape and height. And the edge of a clipped run has a QRS's energy but not its shape. */
static bool is_artefact(const frame_context *frame, const qrs_candidate *candidate) {
    const qrs_detector *self = frame->detector;
    const float correlation = frame->fit.correlation;
    if (candidate->snr < min_f(NOISE_PEAK, self->mean_snr / 4)) {
        return correlation < TWIN || !within(candidate->height / self->signal_peaks.median,
                                             LESSER_SHARE, 1 / LESSER_SHARE);
    }
    return correlation < TWIN &&
           pep_history_has(frame->ecg, FAULT_CLIPPED, candidate->at - CLIPPING_REACH,
                           candidate->at + CLIPPING_REACH);
}

/* Whether a candidate is a beat without search-back. If so, it has been correlated. */
static bool is_beat(frame_context *frame, const qrs_candidate *candidate, int since_last) {
    const qrs_detector *self = frame->detector;
    const bool above_threshold = candidate->height >= threshold_of(self);
    const bool on_time = (float)since_last >= DUE_RR * median_rr_ticks(self);
    if (!above_threshold && !(on_time && candidate->snr >= CLEAR)) {
        return false;
    }
    correlate(frame, candidate);
    const float correlation = frame->fit.correlation;
    if (is_artefact(frame, candidate)) {
        return false;
    }
    if (!above_threshold) { /* the amplitude may have dropped */
        return correlation >= TWIN;
    }
    if (since_last < T_WAVE_TICKS && candidate->height < LESSER_SHARE * self->last.height) {
        return correlation >= TWIN;
    }
    return correlation >= SIMILAR ||
           candidate->snr >= (on_time && since_last >= T_WAVE_TICKS ? FAINT : DISTINCT);
}

static void reject(qrs_detector *self, const qrs_candidate *candidate, int since_last) {
    const bool eligible = since_last >= T_WAVE_TICKS && candidate->snr >= BARELY &&
                          candidate->height >= SEARCH_BACK_SHARE * threshold_of(self);
    if (eligible && (!self->has_rejected || candidate->height > self->best_rejected.height)) {
        self->best_rejected = *candidate;
        self->has_rejected = true;
    }
    pep_recent_add(&self->noise_peaks, candidate->height);
}

static int ticks_since_last(const qrs_detector *self, tick at) {
    return self->has_last ? ticks_between(self->last.at, at) : LONGEST_RR_TICKS;
}

/* `horizon` is the tick up to which candidates have been classified. */
static void search_back(frame_context *frame, tick horizon, tick now) {
    qrs_detector *self = frame->detector;
    if (!self->has_rejected) {
        return;
    }
    if (ticks_between(self->best_rejected.at, now) > SEARCH_BACK_TICKS) {
        self->has_rejected = false;
    } else if ((float)ticks_since_last(self, horizon) > OVERDUE_RR * median_rr_ticks(self)) {
        const qrs_candidate best_rejected = self->best_rejected;
        self->has_rejected = false;
        correlate(frame, &best_rejected);
        if ((frame->fit.correlation >= SIMILAR || best_rejected.snr >= FAINT) &&
            !is_artefact(frame, &best_rejected)) {
            accept(frame, &best_rejected, PEP_FLAG_SEARCH_BACK);
        }
    }
}

static void classify(frame_context *frame, const qrs_candidate *candidate) {
    qrs_detector *self = frame->detector;
    const int since_last = ticks_since_last(self, candidate->at);
    if (!self->locked) {
        acquire(frame, candidate);
    } else if (is_beat(frame, candidate, since_last)) {
        accept(frame, candidate, 0);
    } else {
        reject(self, candidate, since_last);
    }
}

int pep_qrs_detector_advance(qrs_detector *self, const history *ecg, tick now,
                             qrs_beat beats[QRS_MOST_BEATS_A_FRAME]) {
    frame_context frame = {.detector = self, .ecg = ecg, .beats = beats};
    if (ecg->faults[FAULT_GAP][history_frame_of(now - ENVELOPE_DELAY_TICKS)]) {
        self->describer.has_previous = false; /* a beat may have been missed */
        self->has_last = self->has_last && ticks_since_last(self, now) < LONGEST_RR_TICKS;
    }
    qrs_candidate candidate;
    const bool found = pep_qrs_envelope_advance(&self->envelope, ecg, now, &candidate);
    search_back(&frame, found ? candidate.at : now - ENVELOPE_DELAY_TICKS, now);
    if (found) {
        classify(&frame, &candidate);
    }
    if (ticks_since_last(self, now) > LOST_TICKS) {
        self->locked = self->has_last = self->has_rejected = false;
    }
    return frame.count;
}
