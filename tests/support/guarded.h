/* Buffers that notice a write beyond either end, on targets without a sanitizer too.
 * They start full of NaN, so that a result which depends on unwritten memory shows. */
#ifndef PEP_TESTS_GUARDED_H
#define PEP_TESTS_GUARDED_H

#include <stddef.h>

enum { GUARDED_ALIGNMENTS = 16 };

/* Exactly `size` bytes, starting `offset` bytes (under GUARDED_ALIGNMENTS) off malloc's alignment.
 */
void *guarded_new_at(size_t size, size_t offset);

/* The same, aligned for any type. */
void *guarded_new(size_t size);

/* Fails the test if a guard has changed. */
void guarded_free(void *buffer);

#endif
