#include "beat/recent.h"

#include "numeric.h"

#include <math.h>

void pep_recent_add(recent *self, float value) {
    float *sorted = self->sorted;
    const float leaving = self->count == RECENT_COUNT ? self->values[self->next] : INFINITY;
    self->values[self->next] = value;
    self->next = self->next + 1 == RECENT_COUNT ? 0 : self->next + 1;
    self->count += self->count < RECENT_COUNT;
    /* One pass takes the oldest out and puts the new one in. */
    float below = -INFINITY;
    for (int i = 0; i < self->count; i++) {
        const float staying = i + 1 < self->count ? sorted[i + (sorted[i] >= leaving)] : INFINITY;
        sorted[i] = clamp_f(value, below, staying);
        below = staying;
    }
    self->median = (sorted[self->count / 2] + sorted[(self->count - 1) / 2]) / 2;
}
