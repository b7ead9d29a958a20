/* Errors and warnings of the readers. */
#ifndef PEP_IO_MESSAGE_H
#define PEP_IO_MESSAGE_H

#include "pep/io.h"

#if defined(__GNUC__) && !defined(_WIN32)
#define PRINTF_LIKE(format_at) __attribute__((format(printf, format_at, (format_at) + 1)))
#else
#define PRINTF_LIKE(format_at)
#endif

PRINTF_LIKE(2) void pep_io_say(pep_io_error *error, const char *format, ...);
PRINTF_LIKE(2) void pep_io_say_more(pep_io_error *error, const char *format, ...);
PRINTF_LIKE(2) void pep_io_warn(const pep_io_config *config, const char *format, ...);

#define FAIL(status, error, ...) (pep_io_say(error, __VA_ARGS__), (pep_status)(status))
#define MALFORMED(error, ...) FAIL(PEP_ERROR_FORMAT, error, __VA_ARGS__)
#define OUT_OF_MEMORY(error) FAIL(PEP_ERROR_MEMORY, error, "out of memory")
#define LEFT_OUT(error, path, format, library)                                                     \
    FAIL(PEP_ERROR_UNSUPPORTED, error, "%s: this build reads no %s, as it was made without %s",    \
         path, format, library)
#define BAD_CALL(error) FAIL(PEP_ERROR_ARGUMENT, error, "%s: an argument is invalid", __func__)

/* Copies `given`, or the defaults for null. False if it is invalid. */
bool pep_io_config_adopt(pep_io_config *config, const pep_io_config *given);

#endif
