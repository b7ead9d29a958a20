#ifndef PEP_TIMING_ESTIMATOR_STATE_H
#define PEP_TIMING_ESTIMATOR_STATE_H

#include "beat/qrs_detector.h"
#include "timing/front_end.h"
#include "timing/wave_tracker.h"

/* Beats are 200 ms apart or more, and wait under half a second for their wave. */
enum { MOST_WAITING = 3 + QRS_MOST_BEATS_A_FRAME };

struct pep_estimator {
    pep_config config;
    front_end front;
    qrs_detector detector;
    qrs_shape known_qrs;   /* of the profile */
    wave_tracker *tracker; /* null without a sensor */
    qrs_beat waiting[MOST_WAITING];
    int waiting_count;
    float *ensemble_ms; /* the latest PEPs, in a ring */
    uint32_t ensemble_count, ensemble_next;
};

/* Whether its sensor gives a PEP. */
static inline bool estimator_has_landmark(const pep_estimator *estimator) {
    return estimator->tracker && estimator->config.sensor != PEP_SENSOR_PPG;
}

/* The front end of the other axes, or null. */
static inline front_end *estimator_axes(const pep_estimator *estimator) {
    return estimator->tracker && estimator->tracker->axes ? &estimator->tracker->axes->front : NULL;
}

enum { ALL_SOURCES = MOST_CHANNELS + PEP_MAX_AXES }; /* the ECG, the wave, and the other axes */

void pep_estimator_feed(pep_estimator *self, const sample_source sources[ALL_SOURCES], size_t count,
                        pep_beat_callback on_beat, void *context);

/* Goes back to sample 0 and keeps what was learnt; the tones only if `keep_tones`. */
void pep_estimator_rewind(pep_estimator *estimator, bool keep_tones);

#endif
