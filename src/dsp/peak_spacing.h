/* SciPy's `distance` rule: from the highest peak down, each one that is left removes its
 * neighbours. */
#ifndef PEP_DSP_PEAK_SPACING_H
#define PEP_DSP_PEAK_SPACING_H

#include <stddef.h>
#include <stdint.h>

/* Keeps in `tops`, which are rising sample numbers, those that the rule leaves, and returns their
 * number. `ranks` and `dropped` are scratch for `count` items. */
size_t pep_peaks_keep_distance(const float *samples, uint32_t *tops, size_t count, double distance,
                               uint64_t *ranks, unsigned char *dropped);

#endif
