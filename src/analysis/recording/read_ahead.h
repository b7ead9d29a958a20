/* Reads a recording on a second thread, while the first analyses what has been read. The job gets
 * the same blocks, warnings and error, in the same order, as if it had read them itself. */
#ifndef PEP_ANALYSIS_READ_AHEAD_H
#define PEP_ANALYSIS_READ_AHEAD_H

#include "analysis/job/job.h"

typedef struct pep_read_ahead pep_read_ahead;

/* Nothing else may use `files` until it has ended or is stopped. `*listener` is the job that gets
 * their warnings, which this replaces while it reads. Null after an error. */
pep_read_ahead *pep_read_ahead_start(pep_job **listener, pep_recording *files,
                                     size_t channel_count);

/* The next block, valid until the one after; it is empty at the end. Returns pep_ok(). Not to be
 * called after the end or an error. */
bool pep_read_ahead_next(pep_read_ahead *self, pep_block *block);

/* Frees it, and drops what has not been handed out. `self` may be null. */
void pep_read_ahead_stop(pep_read_ahead *self);

#endif
