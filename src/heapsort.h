/* Sorting without qsort, which may allocate and recurse. */
#ifndef PEP_HEAPSORT_H
#define PEP_HEAPSORT_H

#include <stddef.h>

/* Defines `static void name(type *items, size_t count)`, which sorts upward by `<`. */
#define DEFINE_HEAPSORT(name, type)                                                                \
    static void name##_sift(type items[], size_t root, size_t count) {                             \
        const type sinking = items[root];                                                          \
        for (size_t child = 2 * root + 1; child < count; child = 2 * root + 1) {                   \
            child += child + 1 < count && items[child] < items[child + 1];                         \
            if (!(sinking < items[child])) {                                                       \
                break;                                                                             \
            }                                                                                      \
            items[root] = items[child];                                                            \
            root = child;                                                                          \
        }                                                                                          \
        items[root] = sinking;                                                                     \
    }                                                                                              \
    static void name(type items[], size_t count) {                                                 \
        for (size_t root = count / 2; root-- > 0;) {                                               \
            name##_sift(items, root, count);                                                       \
        }                                                                                          \
        while (count-- > 1) {                                                                      \
            const type greatest = items[0];                                                        \
            items[0] = items[count];                                                               \
            items[count] = greatest;                                                               \
            name##_sift(items, 0, count);                                                          \
        }                                                                                          \
    }

#endif
