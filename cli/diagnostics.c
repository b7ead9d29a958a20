#include "diagnostics.h"

#include "output.h"
#include "progress.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { KEPT_WARNINGS = 32, WARNING_SIZE = 1024 };

static char warnings[KEPT_WARNINGS][WARNING_SIZE];
static size_t warning_count;

void fail(int exit_status, const char *format, ...) {
    va_list values;
    va_start(values, format);
    progress_clear();
    fputs("pep: ", stderr);
    vfprintf(stderr, format, values);
    fputc('\n', stderr);
    va_end(values);
    output_discard_all();
    _Exit(exit_status);
}

void warn(const char *format, ...) {
    warning_count -= warning_count == KEPT_WARNINGS;
    char *text = warnings[warning_count++];
    va_list values;
    va_start(values, format);
    vsnprintf(text, WARNING_SIZE, format, values);
    va_end(values);
    progress_clear();
    fprintf(stderr, "pep: warning: %s\n", text);
}

const char *warning_at(size_t index) {
    return index < warning_count ? warnings[index] : NULL;
}

void require(pep_status status) {
    if (status != PEP_OK) {
        fail(EXIT_NO_RESULT, "%s", pep_status_string(status));
    }
}

void require_read(pep_status status, const pep_io_error *error) {
    if (status != PEP_OK) {
        /* The readers have no result when the call names no column, or leaves out the rate. */
        const bool wrong_call = status == PEP_ERROR_NO_RESULT || status == PEP_ERROR_ARGUMENT;
        fail(wrong_call ? EXIT_WRONG_CALL : EXIT_NO_RESULT, "%s", error->message);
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
