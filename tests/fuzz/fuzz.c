#include "fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void broken_promise(const char *condition, const char *file, int line) {
    fprintf(stderr, "%s:%d: broken promise: %s\n", file, line, condition);
    abort();
}

input take_bytes(input *rest, size_t count) {
    const input taken = {rest->bytes, count < rest->size ? count : rest->size};
    rest->bytes += taken.size;
    rest->size -= taken.size;
    return taken;
}

uint8_t take_byte(input *rest) {
    return rest->size ? *take_bytes(rest, 1).bytes : 0;
}

uint8_t *exact_copy(input part) {
    uint8_t *copy = malloc(part.size ? part.size : 1);
    PROMISE(copy);
    return memcpy(copy, part.bytes, part.size);
}

void write_file(const char *name, input content) {
    remove(name); /* some file systems wait for the disk when a file is overwritten */
    FILE *stream = fopen(name, "wb");
    PROMISE(stream);
    PROMISE(fwrite(content.bytes, 1, content.size, stream) == content.size);
    PROMISE(fclose(stream) == 0);
}

void check_text(const char *text) {
    PROMISE(text && strlen(text) <= 4 * (size_t)PEP_IO_MAX_LINE);
}

static void check_warning(const char *message, void *context) {
    (void)context;
    check_text(message);
}

pep_io_config reader_config(uint8_t choice) {
    static const char *const TIME_COLUMNS[] = {NULL, NULL, "none", "1"};
    pep_io_config config = pep_io_config_defaults();
    config.rate_hz = choice & 1U ? 250 : 0;
    config.time_column = TIME_COLUMNS[choice >> 1U & 3U];
    config.time_unit_s = (choice >> 1U & 3U) == 1 ? 1e-3 : 0;
    config.delimiter = "\0,; "[choice >> 3U & 3U];
    config.decimal_mark = choice & 32U ? ',' : '\0';
    config.on_warning = check_warning;
    return config;
}

bool succeeded(pep_status status, const pep_io_error *error) {
    PROMISE(status == PEP_OK || (*error->message && memchr(error->message, 0, sizeof *error)));
    return status == PEP_OK;
}
