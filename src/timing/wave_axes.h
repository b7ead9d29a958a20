/* An accelerometer's other axes, which help to time each beat. The tracker reaches them through
 * these pointers alone, so a program with one axis links none of their code. */
#ifndef PEP_TIMING_WAVE_AXES_H
#define PEP_TIMING_WAVE_AXES_H

#include "timing/front_end.h"
#include "timing/wave_cut.h"
#include "timing/wave_template.h"

typedef struct {
    wave_cutter cutter;
    wave_matcher matcher;
    wave_average average;
    recent correlations; /* with its own template, at the joint lag */
    /* Of the current beat: */
    bool is_sound;
    float correlation[WAVE_LAGS];
} wave_axis;

typedef struct wave_axes wave_axes;
struct wave_axes {
    /* Joins the axes' correlations at each lag with the main one's. The template's first sample is
     * at tick `start`, and the match is centred `centre` ticks after it. */
    void (*join)(wave_axes *self, tick start, int centre, float *correlation);
    /* For a beat that was accepted at `lag`. Returns the variance of that lag, given the main
     * axis's alone. */
    float (*learn)(wave_axes *self, float lag, float lag_variance);
    bool has_templates; /* cleared with the main template */

    front_end front; /* in step with the main one */
    recent main_correlations;
    float main_correlation[WAVE_LAGS];
    wave_axis axes[PEP_MAX_AXES];
};

#endif
