#include "guarded.h"

#include "check.h"

#include <stdlib.h>
#include <string.h>

/* A block is: offset, header, guard, buffer, guard. */
enum {
    HEADER_BYTES = 16,
    GUARD_BYTES = 64,
    GUARD = 0xFE,    /* as a float, huge: a read beyond the end spoils the result too */
    UNWRITTEN = 0xFF /* as a float, NaN */
};

typedef struct {
    size_t size, offset;
} header;

void *guarded_new_at(size_t size, size_t offset) {
    const header about = {size, offset};
    unsigned char *block = malloc(offset + HEADER_BYTES + GUARD_BYTES + size + GUARD_BYTES);
    if (!block) {
        abort();
    }
    unsigned char *buffer = block + offset + HEADER_BYTES + GUARD_BYTES;
    memcpy(block + offset, &about, sizeof about);
    memset(buffer - GUARD_BYTES, GUARD, GUARD_BYTES);
    memset(buffer, UNWRITTEN, size);
    memset(buffer + size, GUARD, GUARD_BYTES);
    return buffer;
}

void *guarded_new(size_t size) {
    return guarded_new_at(size, 0);
}

static void assert_intact(const unsigned char *guard) {
    for (size_t i = 0; i < GUARD_BYTES; i++) {
        assert_int_equal(guard[i], GUARD);
    }
}

void guarded_free(void *buffer) {
    unsigned char *front_guard = (unsigned char *)buffer - GUARD_BYTES;
    assert_intact(front_guard);
    header about;
    memcpy(&about, front_guard - HEADER_BYTES, sizeof about);
    assert_intact(front_guard + GUARD_BYTES + about.size);
    free(front_guard - HEADER_BYTES - about.offset);
}
