/* The median of the last few values: a level that one odd beat cannot move. */
#ifndef PEP_BEAT_RECENT_H
#define PEP_BEAT_RECENT_H

#include "dsp/vector.h"

enum { RECENT_COUNT = 7 };

typedef struct {
    float values[RECENT_COUNT];
    float median; /* 0 while empty */
    int count, next;
} recent;

static inline void recent_add(recent *self, float value) {
    self->values[self->next] = value;
    self->next = (self->next + 1) % RECENT_COUNT;
    self->count += self->count < RECENT_COUNT;
    self->median = pep_vector_median(self->values, self->count);
}

#endif
