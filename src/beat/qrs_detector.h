/* Decides which candidates are heartbeats, by their height, signal-to-noise ratio (SNR),
 * correlation with the QRS template, and timing. */
#ifndef PEP_BEAT_QRS_DETECTOR_H
#define PEP_BEAT_QRS_DETECTOR_H

#include "beat/qrs_beat.h"
#include "beat/qrs_envelope.h"

enum { QRS_MOST_BEATS_A_FRAME = 2 }; /* one by search-back, and the frame's own candidate */

typedef struct {
    qrs_envelope envelope;
    qrs_describer describer;
    const qrs_shape *known; /* the person's own, from a profile; or null. A reset keeps it */
    qrs_window window;      /* around the current candidate; here, as it is large for a stack */
    bool locked;            /* false during acquisition, when nothing is reported */
    recent signal_peaks, noise_peaks; /* heights of accepted and of rejected candidates */
    float mean_snr;                   /* of the beats */
    int acquisition_score; /* candidates that matched the template, less those that did not */
    int weak_beats;        /* in a row, with neither a high SNR nor the template's shape */
    bool has_last, has_rejected;
    qrs_candidate last;          /* the latest beat; during acquisition, the latest match */
    qrs_candidate best_rejected; /* the highest since that beat, for search-back */
} qrs_detector;

void pep_qrs_detector_reset(qrs_detector *self);

/* Keeps what was learnt, for a recording that starts again. */
void pep_qrs_detector_rewind(qrs_detector *self);

/* Takes the frame that ends before `now`, and returns the number of beats written, oldest first. */
int pep_qrs_detector_advance(qrs_detector *self, const history *ecg, tick now,
                             qrs_beat beats[QRS_MOST_BEATS_A_FRAME]);

#endif
