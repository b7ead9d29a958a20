/* tmpfile(), which WASI lacks, in memory. pep::io unpacks a gzipped EDF or .acq file into one. */
#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *bytes;
    size_t size, room, at;
} memory_file;

static ssize_t read_bytes(void *cookie, char *bytes, size_t wanted) {
    memory_file *file = cookie;
    const size_t count = wanted < file->size - file->at ? wanted : file->size - file->at;
    memcpy(bytes, file->bytes + file->at, count);
    file->at += count;
    return (ssize_t)count;
}

static ssize_t write_bytes(void *cookie, const char *bytes, size_t count) {
    memory_file *file = cookie;
    const size_t end = file->at + count;
    if (end > file->room) {
        char *larger = realloc(file->bytes, end + end / 2);
        if (!larger) {
            return -1;
        }
        file->bytes = larger;
        file->room = end + end / 2;
    }
    memcpy(file->bytes + file->at, bytes, count);
    file->at = end;
    file->size = end > file->size ? end : file->size;
    return (ssize_t)count;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): fopencookie() prescribes the type */
static int seek(void *cookie, off_t *offset, int whence) {
    memory_file *file = cookie;
    if (whence != SEEK_SET || *offset < 0 || (uint64_t)*offset > file->size) {
        errno = EINVAL;
        return -1;
    }
    file->at = (size_t)*offset;
    return 0;
}

static int release(void *cookie) {
    free(((memory_file *)cookie)->bytes);
    free(cookie);
    return 0;
}

FILE *tmpfile(void) {
    const cookie_io_functions_t calls = {read_bytes, write_bytes, seek, release};
    memory_file *file = calloc(1, sizeof *file);
    FILE *stream = file ? fopencookie(file, "w+", calls) : NULL;
    if (!stream) {
        free(file);
    }
    return stream;
}
