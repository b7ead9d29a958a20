/* The methods of timing, behind the same three verbs. */
#ifndef PEP_ANALYSIS_METHOD_H
#define PEP_ANALYSIS_METHOD_H

#include "analysis/job/job.h"

typedef struct {
    pep_job *job;
    float rate_hz;
    pep_sensor sensor;
    bool invert;
    bool *inverted; /* if not null, the polarity is found from the wave and told here */
    float *comb_hz; /* gets the fundamental of the comb that is removed, if one is */
    pep_beat_callback on_beat;
    void *context;
} pep_timing;

typedef struct {
    const char *name;
    const pep_rule *own_rules; /* refused with another method */
    /* The other two may follow only while the job has no error. */
    void *(*start)(const pep_timing *timing);
    /* `wave` is null without a sensor. `skipped` samples are missing before these. */
    void (*push)(void *state, uint64_t skipped, const float *ecg, const float *wave, size_t count);
    void (*finish)(void *state);
} pep_method;

extern const pep_method pep_tracked_method, pep_classic_method;

#endif
