#include "job.h"

#include <stdlib.h>
#include <string.h>

typedef union {
    struct {
        pep_pool link;
        void (*close)(void *object);
    } about;
    long double alignment;
} header;

static void link_after(pep_pool *older, pep_pool *added) {
    *added = (pep_pool){older, older->newer};
    added->older->newer = added->newer->older = added;
}

void pep_pool_init(pep_pool *pool) {
    *pool = (pep_pool){pool, pool};
}

static void free_block(header *block) {
    if (block->about.close) {
        block->about.close(block + 1);
    }
    free(block);
}

void pep_pool_free(pep_pool *pool) {
    for (pep_pool *link = pool->older, *older; link != pool; link = older) {
        older = link->older;
        free_block((header *)(void *)link);
    }
}

static bool fits(size_t count, size_t item_size) {
    return !item_size || count < (SIZE_MAX - sizeof(header)) / item_size;
}

static void *run_out(pep_job *job) {
    pep_fail_with(job, PEP_ERROR_MEMORY, "out of memory");
    return NULL;
}

void *pep_allocate(pep_job *job, size_t count, size_t item_size) {
    header *block = fits(count, item_size) ? calloc(1, sizeof *block + count * item_size) : NULL;
    if (!block) {
        return run_out(job);
    }
    link_after(job->pool.older, &block->about.link);
    return block + 1;
}

void *pep_allocate_closing(pep_job *job, size_t size, void (*close)(void *object)) {
    header *object = pep_allocate(job, 1, size);
    if (object) {
        object[-1].about.close = close;
    }
    return object;
}

void *pep_resize(pep_job *job, void *memory, size_t count, size_t item_size) {
    if (!memory) {
        return pep_allocate(job, count, item_size);
    }
    header *block = fits(count, item_size)
                        ? realloc((header *)memory - 1, sizeof *block + count * item_size)
                        : NULL;
    if (!block) {
        return run_out(job);
    }
    pep_pool *link = &block->about.link;
    link->older->newer = link->newer->older = link;
    return block + 1;
}

void pep_release(const void *memory) {
    if (memory) {
        header *block = (header *)memory - 1;
        const pep_pool link = block->about.link;
        link.older->newer = link.newer;
        link.newer->older = link.older;
        free_block(block);
    }
}

bool pep_grow(pep_job *job, void *items_at, size_t count, size_t item_size) {
    if (count & (count - 1)) { /* the room is always a power of two */
        return true;
    }
    void *items = NULL;
    memcpy((void *)&items, items_at, sizeof items);
    items = pep_resize(job, items, count ? 2 * count : 1, item_size);
    if (items) {
        memcpy(items_at, (void *)&items, sizeof items);
    }
    return items != NULL;
}
