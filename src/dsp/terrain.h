/* Walks along a signal in logarithmic time.
 *
 * Prominence and width both walk away from a peak until the signal leaves some range. Sample by
 * sample that is quadratic on a long slope. So the least and greatest values of blocks of 16, 256,
 * ... samples are kept, and a walk strides over every block that cannot stop it. */
#ifndef PEP_DSP_TERRAIN_H
#define PEP_DSP_TERRAIN_H

#include "arena.h"

enum { TERRAIN_LEVELS = 8 }; /* samples, then blocks of up to 16^7 */

typedef struct {
    float low, high; /* `high` is NaN if a sample is */
} terrain_block;

typedef struct {
    const float *samples;
    size_t count;
    terrain_block *blocks[TERRAIN_LEVELS]; /* level 0 is unused: that is `samples` */
} terrain;

terrain pep_terrain_lay_out(arena *memory, size_t count);

void pep_terrain_survey(terrain *land, const float *samples);

/* The lowest sample met on the way from `peak` to `limit`, before any that is higher than the peak.
 * Of equals, the nearest. */
size_t pep_terrain_base(const terrain *land, size_t peak, size_t limit);

/* The first sample on the way from `peak` to `base` that is not above `level`, or else `base`. */
size_t pep_terrain_descend(const terrain *land, size_t peak, size_t base, double level);

#endif
