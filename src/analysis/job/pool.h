/* A job's memory. What is not released sooner is freed with the job. A call that finds no memory
 * records that as the job's error. */
#ifndef PEP_ANALYSIS_POOL_H
#define PEP_ANALYSIS_POOL_H

#include "pep/analysis.h"

/* The blocks form a ring, of which the job holds one link. */
typedef struct pep_pool {
    struct pep_pool *older, *newer;
} pep_pool;

void pep_pool_init(pep_pool *pool);
void pep_pool_free(pep_pool *pool);

/* Zeroed memory, or null. */
void *pep_allocate(pep_job *job, size_t count, size_t item_size);

/* The same, for an object that holds a file: `close` gets it before it is freed. */
void *pep_allocate_closing(pep_job *job, size_t size, void (*close)(void *object));

/* `memory` may be null, which resizing takes as empty. Null if it fails, and the old block stays.
 */
void *pep_resize(pep_job *job, void *memory, size_t count, size_t item_size);
void pep_release(const void *memory);

/* Makes room for one more after the first `count`, in the array whose pointer is at `items_at`. */
bool pep_grow(pep_job *job, void *items_at, size_t count, size_t item_size);

#define PUSH(job, items, count, ...)                                                               \
    do {                                                                                           \
        if (pep_grow(job, (void *)&(items), count, sizeof *(items))) {                             \
            (items)[count] = __VA_ARGS__;                                                          \
            (count)++;                                                                             \
        }                                                                                          \
    } while (0)

#endif
