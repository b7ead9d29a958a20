/* What the ECG says of a detected beat: its times, its error, and whether it is a normal one. */
#ifndef PEP_BEAT_QRS_BEAT_H
#define PEP_BEAT_QRS_BEAT_H

#include "beat/qrs_shape.h"
#include "beat/recent.h"
#include "pep/beat.h"

/* An extremum, as the terms of uncertainty.h need it. */
typedef struct {
    float curvature;   /* units per second squared */
    float noise_slope; /* units per second */
} sharpness;

typedef struct {
    tick r;
    float r_fraction; /* 0 up to 1 */
    pep_beat_status status;
    uint32_t flags;
    float rr_ms, median_rr_ms, onset_ms, end_ms;
    float variance_ms2; /* of R */
    sharpness peak;
    bool new_origin; /* R is on another lobe than before, so times from it do not compare */
} qrs_beat;

typedef struct {
    qrs_shape dominant;  /* the template of normal beats */
    qrs_shape alternate; /* and of the latest other shape */
    int alternate_lead;  /* beats by which that has lately outnumbered the dominant one */
    recent intervals_ms, deviations_ms; /* RR, and its distance from the median */
    bool has_previous;
    bool origin_moved;
    tick previous;
    float previous_fraction;
} qrs_describer;

typedef struct {
    const qrs_window *window;
    qrs_fit fit; /* to the dominant shape */
    tick centre;
    bool high_snr;
} qrs_detection;

/* Gap, clipped or ok, by the faults within `radius` ticks of `centre`. */
pep_beat_status pep_fault_status(const history *channel, tick centre, int radius);

/* Forgets everything, and takes the complex in `window` for the dominant shape. */
void pep_qrs_describer_start(qrs_describer *self, const qrs_window *window);

void pep_qrs_describe(qrs_describer *self, const qrs_detection *detection, const history *ecg,
                      qrs_beat *beat);

#endif
