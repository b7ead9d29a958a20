/* The samples of a recording as they were read, so that it can be gone through again without a
 * second parse, even if it came from a pipe. Memory does not grow with its length. */
#ifndef PEP_ANALYSIS_SAMPLE_STORE_H
#define PEP_ANALYSIS_SAMPLE_STORE_H

#include "feed.h"

typedef struct pep_sample_store pep_sample_store;

/* For the channels selected in `feed`. Those in the caller's memory are not copied, unless the
 * blocks are `derived` from them. */
pep_sample_store *pep_sample_store_create(const pep_feed *feed, size_t channel_count, bool derived);
void pep_sample_store_add(pep_sample_store *store, const pep_block *block);

/* Block `index`, valid until the next call on the store. False past the last. */
bool pep_sample_store_block(pep_sample_store *store, size_t index, pep_block *block);

/* Copies `count` samples from `first` on. What is missing is NaN. */
void pep_sample_store_read(pep_sample_store *store, size_t channel, int64_t first, size_t count,
                           float *copy);

#endif
