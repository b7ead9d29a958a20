#include "diagnostics.h"

#include "os/output.h"
#include "progress.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

__attribute__((format(printf, 2, 0))) static void tell(const char *lead, const char *format,
                                                       va_list values) {
    progress_clear();
    fputs(lead, stderr);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): the caller has started it */
    vfprintf(stderr, format, values);
    fputc('\n', stderr);
}

void fail(int exit_status, const char *format, ...) {
    va_list values;
    va_start(values, format);
    tell("pep: ", format, values);
    va_end(values);
    output_discard_all();
    _Exit(exit_status);
}

void warn(const char *format, ...) {
    va_list values;
    va_start(values, format);
    tell("pep: warning: ", format, values);
    va_end(values);
}

void require(pep_status status) {
    if (status != PEP_OK) {
        fail(EXIT_NO_RESULT, "%s", pep_status_string(status));
    }
}

void require_valid(const char *problem) {
    if (problem) {
        fail(EXIT_WRONG_CALL, "%s", problem);
    }
}

static void *require_memory(void *memory) {
    if (!memory) {
        fail(EXIT_NO_RESULT, "out of memory");
    }
    return memory;
}

void *allocate(size_t count, size_t item_size) {
    return require_memory(calloc(count ? count : 1, item_size));
}

void *resize(void *items, size_t count, size_t item_size) {
    const bool fits = count < SIZE_MAX / item_size;
    return require_memory(fits ? realloc(items, (count ? count : 1) * item_size) : NULL);
}

void *grow(void *items, size_t count, size_t item_size) {
    const bool full = (count & (count - 1)) == 0; /* the room is always a power of two */
    return full ? resize(items, 2 * count, item_size) : items;
}

char *text_of(const char *format, ...) {
    va_list values;
    va_start(values, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, values) + 1;
    va_end(values);
    char *text = allocate(size, 1);
    va_start(values, format);
    vsnprintf(text, size, format, values);
    va_end(values);
    return text;
}
