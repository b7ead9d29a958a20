/* Decides which candidates are heartbeats, by their height, their shape and the rhythm. */
#ifndef PEP_BEAT_QRS_DETECTOR_H
#define PEP_BEAT_QRS_DETECTOR_H

#include "beat/qrs_beat.h"
#include "beat/qrs_envelope.h"

enum {
    /* A beat found by search-back is at most this old, so that its samples are still at hand. */
    SEARCH_BACK_TICKS = TICKS(1400),
    QRS_MOST_BEATS_A_FRAME = 2
};

typedef struct {
    qrs_envelope envelope;
    qrs_describer describer;
    qrs_window window; /* around the candidate being heard; here, as it is large for a stack */
    bool locked;       /* on to a heart; until then nothing is reported */
    recent beat_heights, other_heights;
    float usual_contrast; /* of the beats */
    int evidence;         /* for a heart, while there is no lock */
    int doubts;           /* beats in a row that were unlike the template and stood out little */
    bool has_last, has_reserve;
    qrs_candidate last;    /* the latest beat; unlocked, the candidate that the template is from */
    qrs_candidate reserve; /* the best candidate turned down since, for search-back */
} qrs_detector;

void pep_qrs_detector_reset(qrs_detector *self);

/* Keeps what was learnt, for a recording that starts again. */
void pep_qrs_detector_rewind(qrs_detector *self);

/* Takes the frame that ends before `now`, and returns the number of beats written, oldest first. */
int pep_qrs_detector_advance(qrs_detector *self, const history *ecg, tick now,
                             qrs_beat beats[QRS_MOST_BEATS_A_FRAME]);

#endif
