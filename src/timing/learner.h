/* A learner's shapes. learner.c collects them, and learner_choice.c finds one wave through all. */
#ifndef PEP_TIMING_LEARNER_H
#define PEP_TIMING_LEARNER_H

#include "timing/choice_tuning.h"
#include "timing/wave_choice.h"

typedef struct {
    profile_shape shape;
    float
        dissent; /* of its beats, those in stretches that would choose another wave than it does */
    wave_candidates candidates; /* scored so that the best has 0 */

    /* In the tree that joins each shape to its most alike: */
    int parent;
    float links[MOST_CANDIDATES]
               [MOST_CANDIDATES]; /* score of the parent's candidate with its own */
    int chosen;
} learnt_shape;

struct pep_learner {
    pep_sensor sensor;                            /* none until the first beat */
    learnt_shape shapes[LEARNER_MOST_SHAPES + 1]; /* the last for a new one, until two are merged */
    int count;

    /* The stretch that is under way: its timed beats, and the tracker's state at the latest. */
    float stretch_beats;
    wave_template template;
    wave_choice choice;
    int64_t latest_sample;

    qrs_shape qrs; /* of the longest run of beats with one QRS */
    uint32_t qrs_beats, run_beats;
};

/* How alike two shapes are as they lie after R. */
float pep_shapes_correlation(const profile_shape *one, const profile_shape *other);

/* Sets each shape's landmark and rival. `near_ms` is as for pep_learner_profile(). */
void pep_shapes_choose(learnt_shape *shapes, int count, const sensor_rules *rules, float near_ms);

#endif
