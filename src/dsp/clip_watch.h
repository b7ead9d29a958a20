/* Notices, without being told the ADC's range, that a channel is stuck; and finds the ADC's step.
 */
#ifndef PEP_DSP_CLIP_WATCH_H
#define PEP_DSP_CLIP_WATCH_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    float step;        /* the least change seen; infinite before any */
    float recent_step; /* the same of late: a bridged dropout makes smaller changes than the ADC */
    float last;
    float changes[2]; /* that led to `last` */
    uint32_t repeats; /* of `last` */
    uint32_t scans;
    float low, high; /* of the recent samples */
} clip_watch;

void pep_clip_watch_reset(clip_watch *self);

/* Looks at every `stride`th of `count` samples. True if the channel was stuck among them. */
bool pep_clip_watch_scan(clip_watch *self, const float *samples, uint32_t count, uint32_t stride);

#endif
