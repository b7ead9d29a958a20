/* The methods of timing, behind the same three verbs. */
#ifndef CLI_METHOD_H
#define CLI_METHOD_H

#include "command.h"
#include "pep/beat.h"

typedef struct {
    const arguments *args;
    float rate_hz;
    pep_sensor sensor;
    bool invert;
    bool *inverted; /* if not null, the polarity is found from the wave and told here */
    float *comb_hz; /* gets the fundamental of the comb that is removed, if one is */
    pep_beat_callback on_beat;
    void *context;
} method_job;

typedef struct {
    const char *name;
    const option *own_options; /* refused with another method */
    void *(*start)(const method_job *job);
    /* `wave` is null without a sensor. `skipped` samples are missing before these. */
    void (*push)(void *state, uint64_t skipped, const float *ecg, const float *wave, size_t count);
    void (*finish)(void *state);
} method;

extern const option TRACKED_OPTIONS[], CLASSIC_OPTIONS[];
extern const method TRACKED_METHOD, CLASSIC_METHOD;

#endif
