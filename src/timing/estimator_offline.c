/* What the estimator adds for recordings that are all at hand. Firmware links none of it. */
#include "timing/estimator_state.h"

#include "timing/front_end_tuning.h"

static const landmark_finder FINDERS[] = {[PEP_SENSOR_BCG] = pep_bcg_landmarks,
                                          [PEP_SENSOR_SCG] = pep_scg_landmarks,
                                          [PEP_SENSOR_ICG] = pep_icg_landmarks,
                                          [PEP_SENSOR_PPG] = pep_ppg_landmarks};

pep_status pep_estimator_enable_landmarks(pep_estimator *estimator) {
    if (!estimator) {
        return PEP_ERROR_ARGUMENT;
    }
    if (estimator->tracker) {
        estimator->tracker->find_others = FINDERS[estimator->config.sensor];
    }
    return PEP_OK;
}

typedef struct {
    const float *ecg, *wave;
    size_t count;
} opening;

static void ignore_beat(const pep_beat *beat, void *context) {
    (void)beat;
    (void)context;
}

static bool tones_ready(const pep_estimator *self) {
    return (float)self->front.now >= PRIMING_TONES_S * TICK_HZ;
}

static bool qrs_ready(const pep_estimator *self) {
    return self->detector.locked && self->detector.describer.dominant.beats >= PRIMING_QRS_BEATS;
}

static bool wave_ready(const pep_estimator *self) {
    return !self->tracker || (self->tracker->has_template &&
                              self->tracker->template.average.beats >= PRIMING_WAVE_BEATS);
}

/* Plays the opening until `is_ready`, so that what is learnt is of the very start. */
static void prime_until(pep_estimator *self, const opening *samples,
                        bool (*is_ready)(const pep_estimator *)) {
    const size_t step = samples_in(PRIMING_STEP_S, self->config.rate_hz);
    for (size_t first = 0; first < samples->count && !is_ready(self); first += step) {
        pep_estimator_push(self, samples->ecg + first, self->tracker ? samples->wave + first : NULL,
                           min_size(step, samples->count - first), ignore_beat, NULL);
    }
    pep_estimator_skip(self, samples_in(PRIMING_DRAIN_S, self->config.rate_hz), ignore_beat, NULL);
    pep_estimator_rewind(self, true);
}

pep_status pep_estimator_prime(pep_estimator *estimator, const float *ecg, const float *wave,
                               size_t count) {
    if (!estimator || (count && (!ecg || (estimator->tracker && !wave)))) {
        return PEP_ERROR_ARGUMENT;
    }
    if (pep_front_end_samples(&estimator->front) > 0) {
        return PEP_ERROR_STATE;
    }
    const opening samples = {ecg, wave,
                             min_size(count, samples_in(PEP_PRIME_S, estimator->config.rate_hz))};
    /* Each stage learns from what the one before has made of the samples. */
    prime_until(estimator, &samples, tones_ready);
    pep_qrs_detector_reset(&estimator->detector);
    prime_until(estimator, &samples, qrs_ready);
    if (estimator->tracker) {
        pep_tracker_forget(estimator->tracker, false);
        prime_until(estimator, &samples, wave_ready);
        pep_tracker_rewind(estimator->tracker);
    }
    return PEP_OK;
}

pep_status pep_analyze(const pep_config *config, const float *ecg, const float *wave, size_t count,
                       pep_beat_callback on_beat, void *context, void *memory, size_t size) {
    pep_estimator *estimator = NULL;
    pep_status status =
        on_beat ? pep_estimator_init(&estimator, memory, size, config) : PEP_ERROR_ARGUMENT;
    if (status == PEP_OK) {
        pep_estimator_enable_landmarks(estimator);
        status = pep_estimator_prime(estimator, ecg, wave, count);
    }
    if (status == PEP_OK) {
        pep_estimator_push(estimator, ecg, wave, count, on_beat, context);
        status = pep_estimator_flush(estimator, on_beat, context);
    }
    return status;
}
