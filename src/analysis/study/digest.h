/* A part's outcome as text, which can cross from one process to another. */
#ifndef PEP_ANALYSIS_DIGEST_H
#define PEP_ANALYSIS_DIGEST_H

#include "analysis/job/job.h"

/* A record of `job`'s with the part's "summary" and "review", or else its "error", and the "codes"
 * of its warnings. Null if `digest` is none. */
const pep_fact *pep_digest_read(pep_job *job, const char *digest);

#endif
