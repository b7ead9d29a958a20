#include "io/text_file.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef PEP_IO_WITHOUT_ZLIB
typedef FILE *byte_stream;
#else
#include <zlib.h>
typedef gzFile byte_stream;
#endif

enum { HEAD_SIZE = 1 << 20, UTF16_CHUNK = 1 << 12 };

typedef enum { EIGHT_BIT, UTF16_LE, UTF16_BE } encoding;

struct text_file {
    char *name;
    byte_stream stream;
    double size; /* NaN for a pipe */
    encoding encoding;
    uint32_t high_surrogate;
    bool exhausted;
    bool has_quotes; /* anywhere in the buffer; without any, no row has several lines */
    text_cursor next;
    size_t filled;
    char buffer[HEAD_SIZE + 1];
};

#ifdef PEP_IO_WITHOUT_ZLIB

static bool open_stream(text_file *file, const char *path) {
    file->stream = path ? fopen(path, "rb") : stdin;
    return file->stream != NULL;
}

static void close_stream(text_file *file) {
    if (file->stream && file->stream != stdin) {
        (void)fclose(file->stream);
    }
}

static bool is_packed(const text_file *file) {
    (void)file;
    return false;
}

static double bytes_taken(const text_file *file) {
    return (double)ftello(file->stream);
}

static pep_status read_bytes(text_file *file, void *bytes, size_t wanted, size_t *got,
                             pep_io_error *error) {
    const bool at_start = bytes_taken(file) == 0;
    *got = fread(bytes, 1, wanted, file->stream);
    if (ferror(file->stream)) {
        return FAIL(PEP_ERROR_IO, error, "%s: %s", file->name, strerror(errno));
    }
    if (at_start && *got >= 2 && !memcmp(bytes, "\x1F\x8B", 2)) {
        return FAIL(PEP_ERROR_UNSUPPORTED, error, "%s: this build reads no gzip; unpack it first",
                    file->name);
    }
    file->exhausted = *got < wanted;
    return PEP_OK;
}

#else

/* A null path is standard input. */
static bool open_stream(text_file *file, const char *path) {
    file->stream = path ? gzopen(path, "rb") : gzdopen(dup(STDIN_FILENO), "rb");
    return file->stream != NULL;
}

static void close_stream(text_file *file) {
    gzclose(file->stream);
}

static bool is_packed(const text_file *file) {
    return !gzdirect(file->stream);
}

static double bytes_taken(const text_file *file) {
    return (double)gzoffset(file->stream);
}

static pep_status read_bytes(text_file *file, void *bytes, size_t wanted, size_t *got,
                             pep_io_error *error) {
    const int count = gzread(file->stream, bytes, (unsigned)wanted);
    int problem = Z_OK;
    gzerror(file->stream, &problem);
    if (problem == Z_ERRNO) {
        return FAIL(PEP_ERROR_IO, error, "%s: %s", file->name, strerror(errno));
    }
    if (count < 0 || problem != Z_OK) {
        return MALFORMED(error, "%s: the gzip data is damaged or cut short", file->name);
    }
    *got = (size_t)count;
    file->exhausted = *got < wanted;
    return PEP_OK;
}

#endif

static void append_utf16(text_file *file, const unsigned char *bytes, size_t count) {
    const size_t high = file->encoding == UTF16_LE;
    for (size_t i = 0; i + 1 < count; i += 2) {
        uint32_t code = (uint32_t)bytes[i + high] << 8 | bytes[i + 1 - high];
        if (code >> 10 == 0xD800 >> 10) {
            file->high_surrogate = code & 0x3FFU;
            continue;
        }
        if (code >> 10 == 0xDC00 >> 10) {
            code = 0x10000 + (file->high_surrogate << 10 | (code & 0x3FFU));
        }
        file->filled += pep_utf8_encode(code, file->buffer + file->filled);
    }
}

/* A CR on its own becomes LF. One at the buffer's end must wait for what follows it. */
static void mend_line_ends(text_file *file) {
    char *const end = file->buffer + file->filled;
    *end = file->exhausted ? '\0' : '\n';
    for (char *at = file->buffer; (at = memchr(at, '\r', (size_t)(end - at))) != NULL; at++) {
        *at = at[1] == '\n' ? '\r' : '\n';
    }
    *end = '\n';
}

static pep_status fill(text_file *file, pep_io_error *error) {
    pep_status status = PEP_OK;
    while (status == PEP_OK && !file->exhausted &&
           file->filled + 2 * (size_t)UTF16_CHUNK <= HEAD_SIZE) {
        size_t got = 0;
        if (file->encoding == EIGHT_BIT) {
            status = read_bytes(file, file->buffer + file->filled, HEAD_SIZE - file->filled, &got,
                                error);
            file->filled += got;
        } else {
            unsigned char bytes[UTF16_CHUNK];
            status = read_bytes(file, bytes, sizeof bytes, &got, error);
            append_utf16(file, bytes, got);
        }
    }
    if (!pep_text_is_edf(file)) {
        mend_line_ends(file);
    }
    file->has_quotes = memchr(file->buffer, '"', file->filled) != NULL;
    return status;
}

/* By its byte-order mark, or by the zero bytes that ASCII has in UTF-16. */
static encoding encoding_of(const unsigned char start[4]) {
    if ((start[0] == 0xFF && start[1] == 0xFE) ||
        (start[0] && !start[1] && start[2] && !start[3])) {
        return UTF16_LE;
    }
    if ((start[0] == 0xFE && start[1] == 0xFF) ||
        (!start[0] && start[1] && !start[2] && start[3])) {
        return UTF16_BE;
    }
    return EIGHT_BIT;
}

static pep_status read_head(text_file *file, pep_io_error *error) {
    static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";
    unsigned char start[4] = {0};
    size_t got = 0;
    pep_status status = read_bytes(file, start, sizeof start, &got, error);
    file->encoding = got == sizeof start ? encoding_of(start) : EIGHT_BIT;
    if (file->encoding == EIGHT_BIT) {
        memcpy(file->buffer, start, got);
        file->filled = got;
    } else {
        append_utf16(file, start, got);
    }
    if (status == PEP_OK) {
        status = fill(file, error);
    }
    while (file->filled >= 3 && file->filled - file->next.offset >= 3 &&
           !memcmp(file->buffer + file->next.offset, BYTE_ORDER_MARK, 3)) {
        file->next.offset += 3;
    }
    file->filled -= file->next.offset;
    memmove(file->buffer, file->buffer + file->next.offset, file->filled);
    file->buffer[file->filled] = '\n';
    file->next.offset = 0;
    return status;
}

pep_status pep_text_open(text_file **file, const char *path, pep_io_error *error) {
    const bool is_standard_input = !strcmp(path, "-");
    text_file *opened = *file = calloc(1, sizeof *opened);
    if (!opened) {
        return OUT_OF_MEMORY(error);
    }
    opened->name = pep_string_copy(is_standard_input ? "standard input" : path);
    if (!opened->name) {
        return OUT_OF_MEMORY(error);
    }
    struct stat about;
    const bool sized = !is_standard_input && stat(path, &about) == 0 && S_ISREG(about.st_mode);
    opened->size = sized ? (double)about.st_size : (double)NAN;
    if (!open_stream(opened, is_standard_input ? NULL : path)) {
        return FAIL(PEP_ERROR_IO, error, "%s: %s", opened->name, strerror(errno));
    }
    return read_head(opened, error);
}

void pep_text_close(text_file *file) {
    if (file) {
        close_stream(file);
        free(file->name);
        free(file);
    }
}

const char *pep_text_name(const text_file *file) {
    return file->name;
}

span pep_text_head(const text_file *file) {
    return (span){file->buffer, file->buffer + file->filled};
}

static bool borders_a_cell(char c) {
    return c == ',' || c == ';' || c == '\t' || c == '|' || c == '\r' || c == '\n';
}

/* A quoted cell may hold line ends. Given the end of a row's first line, returns that of its last.
 * A quote that does not both open a cell and close it is only a character. */
static const char *end_of_row(const text_file *file, const char *start, const char *end) {
    const char *const filled = file->buffer + file->filled;
    const char *const reach = filled - start > PEP_IO_MAX_LINE ? start + PEP_IO_MAX_LINE : filled;
    for (const char *at = start; at < end; at++) {
        if (*at != '"' || (at > start && !borders_a_cell(at[-1]))) {
            continue;
        }
        const char *closing = pep_closing_quote(at, reach);
        if (!closing && reach == filled && !file->exhausted) {
            return filled; /* it may be in what has yet to be read */
        }
        if (closing && borders_a_cell(closing[1])) {
            at = closing;
            end = at > end ? memchr(at, '\n', (size_t)(filled - at) + 1) : end;
        }
    }
    return end;
}

bool pep_text_peek(const text_file *file, text_cursor *cursor, span *line) {
    if (cursor->offset >= file->filled) {
        return false;
    }
    const char *start = file->buffer + cursor->offset;
    const char *const first_end = memchr(start, '\n', file->filled - cursor->offset + 1);
    const char *const end = file->has_quotes ? end_of_row(file, start, first_end) : first_end;
    if ((end == file->buffer + file->filled && !file->exhausted) || end - start > PEP_IO_MAX_LINE) {
        return false;
    }
    *cursor = (text_cursor){(size_t)(end - file->buffer) + 1, cursor->line + 1};
    for (const char *at = first_end; at < end; at++) {
        cursor->line += *at == '\n';
    }
    *line = (span){start, end > start && end[-1] == '\r' ? end - 1 : end};
    return true;
}

void pep_text_seek(text_file *file, text_cursor cursor) {
    file->next = cursor;
}

pep_status pep_text_read(text_file *file, span *line, pep_io_error *error) {
    while (!pep_text_peek(file, &file->next, line)) {
        const size_t rest = file->next.offset < file->filled ? file->filled - file->next.offset : 0;
        if (rest > PEP_IO_MAX_LINE) {
            return MALFORMED(error, "%s: line %" PRIu64 " is longer than the limit of %d bytes",
                             file->name, file->next.line + 1, PEP_IO_MAX_LINE);
        }
        if (file->exhausted) {
            *line = (span){NULL, NULL};
            break;
        }
        memmove(file->buffer, file->buffer + file->filled - rest, rest);
        file->filled = rest;
        file->next.offset = 0;
        const pep_status status = fill(file, error);
        if (status != PEP_OK) {
            return status;
        }
    }
    return PEP_OK;
}

uint64_t pep_text_line(const text_file *file) {
    return file->next.line;
}

bool pep_text_ends_abruptly(const text_file *file) {
    return file->next.offset > file->filled;
}

bool pep_text_is_edf(const text_file *file) {
    enum { HEADER_SIZE = 256, DATE_AT = 168 };
    const char *date = file->buffer + DATE_AT;
    return file->next.line == 0 && file->filled >= HEADER_SIZE && date[2] == '.' &&
           date[5] == '.' && !memchr(file->buffer, '\n', HEADER_SIZE) &&
           (!memcmp(file->buffer, "0       ", 8) || !memcmp(file->buffer, "\377BIOSEMI", 8));
}

bool pep_text_is_plain_file(const text_file *file) {
    return !isnan(file->size) && !is_packed(file);
}

pep_status pep_text_copy_bytes(text_file *file, FILE *copy, pep_io_error *error) {
    pep_status status = PEP_OK;
    while (status == PEP_OK && file->filled) {
        if (fwrite(file->buffer, 1, file->filled, copy) != file->filled || fflush(copy) != 0) {
            return FAIL(PEP_ERROR_IO, error, "%s: cannot unpack it to a temporary file: %s",
                        file->name, strerror(errno));
        }
        status = read_bytes(file, file->buffer, HEAD_SIZE, &file->filled, error);
    }
    return status;
}

double pep_text_progress(const text_file *file) {
    return bytes_taken(file) / file->size;
}
