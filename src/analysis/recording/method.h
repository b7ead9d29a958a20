/* The methods of timing, behind the same three verbs. */
#ifndef PEP_ANALYSIS_METHOD_H
#define PEP_ANALYSIS_METHOD_H

#include "analysis/profile/record.h"

typedef struct {
    pep_job *job;
    float rate_hz;
    pep_sensor sensor;
    pep_origin origin;
    bool invert;
    bool *inverted; /* if not null, the polarity is found from the wave and told here */
    float *comb_hz; /* gets the fundamental of the comb that is removed, or 0; NaN until it is
                       sought */
    const pep_profile *profile; /* or null */
    pep_learner *learner; /* or null; it sees the beats from `learn_from_s` up to `learn_to_s` */
    double learn_from_s, learn_to_s;
    size_t axis_count;
    pep_beat_callback on_beat;
    void *context;
} pep_timing;

typedef struct {
    const float *ecg, *wave; /* `wave` is null without a sensor */
    const float *axes[PEP_MAX_AXES];
    size_t count;
} pep_samples;

typedef struct {
    const char *name;
    const pep_rule *own_rules; /* refused with another method */
    /* The other two may follow only while the job has no error. */
    void *(*start)(const pep_timing *timing);
    /* `skipped` samples are missing before these. */
    void (*push)(void *state, uint64_t skipped, const pep_samples *samples);
    void (*finish)(void *state);
} pep_method;

extern const pep_method pep_tracked_method, pep_classic_method;

#endif
