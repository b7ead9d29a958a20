/* A running template of the QRS, and each complex's correlation with it and lag behind it. */
#ifndef PEP_BEAT_QRS_SHAPE_H
#define PEP_BEAT_QRS_SHAPE_H

#include "beat/qrs_shape_tuning.h"
#include "dsp/history.h"

enum { QRS_MIDDLE = QRS_TICKS / 2, QRS_WINDOW_TICKS = QRS_TICKS + 2 * QRS_MAX_LAG_TICKS };

/* The smoothed ECG around a candidate, which is at index QRS_MAX_LAG_TICKS + QRS_MIDDLE. */
typedef struct {
    float samples[QRS_WINDOW_TICKS];
    float slopes[QRS_WINDOW_TICKS];
} qrs_window;

/* Places in a complex of QRS_TICKS samples. */
typedef struct {
    float r, onset, end;
    float sign; /* of the R lobe */
} qrs_marks;

typedef struct {
    float samples[QRS_TICKS]; /* scaled so that its slopes have unit energy */
    qrs_marks marks;
    int beats;
} qrs_shape;

typedef struct {
    float correlation; /* of the slopes; 0 without a template */
    float lag;         /* ticks by which the complex is later than the template */
    float gain;        /* of the complex, as a multiple of the template */
} qrs_fit;

void pep_qrs_window_read(qrs_window *window, const history *ecg, tick centre);

qrs_fit pep_qrs_shape_fit(const qrs_shape *self, const qrs_window *window);

/* Makes the complex in `window` a template of one beat, and returns its fit to that. */
qrs_fit pep_qrs_shape_start(qrs_shape *self, const qrs_window *window);

void pep_qrs_shape_learn(qrs_shape *self, const qrs_window *window, qrs_fit fit);

/* In qrs_marks.c. R is chosen anew, or follows the lobe that it was on. */
void pep_qrs_marks_choose(const float *complex, qrs_marks *marks);
void pep_qrs_marks_follow(const float *complex, qrs_marks *marks);

#endif
