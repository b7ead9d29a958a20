/* Turns one channel of a feed from the impedance Z into dZ/dt, block by block and without delay. */
#ifndef PEP_ANALYSIS_DERIVATIVE_H
#define PEP_ANALYSIS_DERIVATIVE_H

#include "feed.h"

typedef struct pep_derivative pep_derivative;

/* Gives the next block as it was recorded; false at the end. */
typedef bool (*pep_block_source)(void *context, pep_block *block);

/* Of the first `channel_count` channels in a block, the one at `place` is Z. */
pep_derivative *pep_derivative_create(pep_job *job, double rate_hz, size_t channel_count,
                                      size_t place);

/* The next block, in which Z has become its fall a second, so that C is upward. That is NaN within
 * 20 ms of a gap and of either end. Valid until the next call; false at the end. */
bool pep_derivative_read(pep_derivative *self, pep_block_source source, void *context,
                         pep_block *block);

#endif
