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
    float rr_ms, usual_rr_ms, onset_ms, end_ms;
    float variance_ms2; /* of R */
    sharpness peak;
    bool new_origin; /* R is on another lobe than before, so times from it do not compare */
} qrs_beat;

typedef struct {
    qrs_shape usual, rival;
    int rival_lead;
    recent intervals_ms, changes_ms;
    bool has_previous;
    bool origin_moved;
    tick previous;
    float previous_fraction;
} qrs_describer;

typedef struct {
    const qrs_window *window;
    qrs_fit fit; /* to the usual shape */
    tick centre;
    bool clear; /* it stands well out of the noise */
} qrs_sighting;

/* Gap, clipped or ok, by the faults within `reach` ticks of `centre`. */
pep_beat_status pep_fault_status(const history *channel, tick centre, int reach);

/* Forgets everything, and takes the complex in `window` for the usual shape. */
void pep_qrs_describer_start(qrs_describer *self, const qrs_window *window);

void pep_qrs_describe(qrs_describer *self, const qrs_sighting *sighting, const history *ecg,
                      qrs_beat *beat);

#endif
