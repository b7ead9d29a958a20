/* The running template of the second channel, and the landmark on it. */
#ifndef PEP_TIMING_WAVE_TEMPLATE_H
#define PEP_TIMING_WAVE_TEMPLATE_H

#include "beat/recent.h"
#include "timing/sensor.h"

typedef struct {
    float samples[WAVE_TICKS];
    float beats; /* the sum of their weights, up to the memory */
} wave_average;

void pep_average_add(wave_average *self, const float *samples, float weight, float memory);

/* Beats are aligned before they are added, so the template stays sharp and its landmark stays put
 * while PEP changes. The change shows in `shift`. */
typedef struct {
    const sensor_rules *rules;
    wave_average average;
    float landmark;
    float shift; /* ticks by which beats now lie later than those that it started from */
    float rr_ms;
    recent correlations, amplitudes; /* of its beats */
    float baseline_slope;            /* the mean that the high-pass took from under the landmark */
    float baseline_slope_beats;
} wave_template;

/* A beat that has been matched. */
typedef struct {
    const float *aligned;
    float correlation, amplitude, shift, baseline_slope;
} matched_beat;

/* `samples` that lie `shift` later than those that the template started from. */
wave_view pep_template_view_of(const wave_template *self, const float *samples, float shift);

static inline wave_view template_view(const wave_template *self) {
    return pep_template_view_of(self, self->average.samples, self->shift);
}

/* Starts from beats averaged as they lie after R. It has no landmark yet. */
void pep_template_start(wave_template *self, const float *samples, float beats);
void pep_template_move_landmark(wave_template *self, float place);

/* Returns false if the landmark has been lost. */
bool pep_template_learn(wave_template *self, const matched_beat *beat);

/* The landmark's place as it would be without the high-pass. */
float pep_template_true_landmark(const wave_template *self);

/* The second difference at the landmark. */
float pep_template_curvature(const wave_template *self);

/* The magnitude of the greatest second difference from the landmark to `ticks` after it. */
float pep_template_sharpest_bend(const wave_template *self, int ticks);

#endif
