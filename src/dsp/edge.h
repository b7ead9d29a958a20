/* A signal continued beyond its ends. */
#ifndef PEP_DSP_EDGE_H
#define PEP_DSP_EDGE_H

#include "pep/fir.h"

static inline bool edge_is_known(pep_edge edge) {
    return (unsigned)edge <= PEP_EDGE_REFLECT;
}

/* Sample `index` of a signal of `count` samples, one or more. */
static inline float edge_sample(const float *samples, size_t count, ptrdiff_t index,
                                pep_edge edge) {
    const ptrdiff_t length = (ptrdiff_t)count;
    if (index >= 0 && index < length) {
        return samples[index];
    }
    if (edge == PEP_EDGE_ZERO) {
        return 0;
    }
    if (edge == PEP_EDGE_HOLD) {
        return samples[index < 0 ? 0 : length - 1];
    }
    const ptrdiff_t folded = (index < 0 ? -1 - index : index) % (2 * length);
    return samples[folded < length ? folded : 2 * length - 1 - folded];
}

#endif
