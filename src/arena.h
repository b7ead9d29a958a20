/* Carves a caller's buffer into arrays.
 *
 * An arena without memory only counts. So one function lays out an object for both its _size and
 * its _init, and the two cannot disagree. */
#ifndef PEP_ARENA_H
#define PEP_ARENA_H

#include <stddef.h>
#include <stdint.h>

enum { ARENA_ALIGNMENT = 16 }; /* enough for any scalar, and for 128-bit vectors */

typedef struct {
    unsigned char *base;
    size_t used; /* SIZE_MAX once it has overflowed */
} arena;

static inline arena arena_counting(void) {
    return (arena){NULL, 0};
}

static inline arena arena_in(void *memory) {
    const size_t misalignment = (uintptr_t)memory % ARENA_ALIGNMENT;
    return (arena){(unsigned char *)memory + (ARENA_ALIGNMENT - misalignment) % ARENA_ALIGNMENT, 0};
}

#ifdef __clang_analyzer__ /* it cannot see that an arena which was counted first never gives null  \
                           */
void *arena_take(arena *from, size_t count, size_t item_size);
#else
static inline void *arena_take(arena *from, size_t count, size_t item_size) {
    const size_t limit = SIZE_MAX / 2;
    if (from->used > limit || count > (limit - from->used) / item_size) {
        from->used = SIZE_MAX;
        return NULL;
    }
    void *items = from->base ? from->base + from->used : NULL;
    from->used += (count * item_size + ARENA_ALIGNMENT - 1) / ARENA_ALIGNMENT * ARENA_ALIGNMENT;
    return items;
}
#endif

#define ARENA_ARRAY(from, type, count) ((type *)arena_take(from, count, sizeof(type)))

/* The bytes that a buffer of any alignment needs; 0 if no buffer could be that large. */
static inline size_t arena_size(const arena *counted) {
    return counted->used == SIZE_MAX ? 0 : counted->used + ARENA_ALIGNMENT;
}

#endif
