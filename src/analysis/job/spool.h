/* Bytes that are appended and read back. They gather in memory, and go on to a temporary file
 * whenever that is full. So a short recording touches no disk, and a long one takes no more memory
 * and is written in large pieces, which costs the system least. */
#ifndef PEP_ANALYSIS_SPOOL_H
#define PEP_ANALYSIS_SPOOL_H

#include "pep/analysis.h"

typedef struct pep_spool pep_spool;

pep_spool *pep_spool_create(pep_job *job, size_t most_in_memory); /* which is not 0 */
void pep_spool_free(pep_spool *spool);

/* Returns where they start. */
uint64_t pep_spool_append(pep_spool *spool, const void *bytes, size_t size);

/* What cannot be read is zero, and the job has the error. */
void pep_spool_read(pep_spool *spool, uint64_t offset, void *bytes, size_t size);

#endif
