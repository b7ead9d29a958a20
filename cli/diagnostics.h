/* Errors and warnings. An error ends the program, after removing its unfinished files. */
#ifndef CLI_DIAGNOSTICS_H
#define CLI_DIAGNOSTICS_H

#include "pep/base.h"

#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#define NO_RETURN __attribute__((noreturn))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

enum { EXIT_NO_RESULT = 1, EXIT_WRONG_CALL = 2 };

NO_RETURN PRINTF_LIKE(2) void fail(int exit_status, const char *format, ...);
PRINTF_LIKE(1) void warn(const char *format, ...);

/* These end the program unless the call succeeded. */
void require(pep_status status);
void require_valid(const char *problem);

/* Zeroed memory, and a resized array; never null. */
void *allocate(size_t count, size_t item_size);
void *resize(void *items, size_t count, size_t item_size);

/* `items`, with room for one more after the first `count`. */
void *grow(void *items, size_t count, size_t item_size);

/* A new string. */
PRINTF_LIKE(1) char *text_of(const char *format, ...);

static inline const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

#endif
