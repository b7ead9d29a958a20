#include "io/message.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

pep_io_config pep_io_config_defaults(void) {
    return (pep_io_config){0};
}

bool pep_io_config_adopt(pep_io_config *config, const pep_io_config *given) {
    *config = given ? *given : pep_io_config_defaults();
    return config->rate_hz >= 0 && isfinite(config->rate_hz) && config->time_unit_s >= 0 &&
           isfinite(config->time_unit_s) && strchr(".,", config->decimal_mark) &&
           strchr(",;|\t ", config->delimiter);
}

static void write_from(pep_io_error *error, size_t start, const char *format, va_list arguments) {
    const size_t room = sizeof error->message - start;
    if ((size_t)vsnprintf(error->message + start, room, format, arguments) >= room) {
        size_t end = sizeof error->message - sizeof "...";
        while (end > 0 && ((unsigned char)error->message[end] & 0xC0U) == 0x80U) {
            end--; /* not in the middle of a character */
        }
        memcpy(error->message + end, "...", sizeof "...");
    }
}

void pep_io_say(pep_io_error *error, const char *format, ...) {
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        write_from(error, 0, format, arguments);
        va_end(arguments);
    }
}

void pep_io_say_more(pep_io_error *error, const char *format, ...) {
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        write_from(error, strlen(error->message), format, arguments);
        va_end(arguments);
    }
}

void pep_io_warn(const pep_io_config *config, const char *format, ...) {
    if (config->on_warning) {
        pep_io_error warning;
        va_list arguments;
        va_start(arguments, format);
        write_from(&warning, 0, format, arguments);
        va_end(arguments);
        config->on_warning(warning.message, config->context);
    }
}
