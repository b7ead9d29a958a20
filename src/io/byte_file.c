#include "io/byte_file.h"

#include "io/inflater.h"
#include "io/os_file.h"
#include "numeric.h"
#include "switches.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

enum { START_SIZE = 4096, LEAST_LOAD = 1 << 14, MOST_COPIED_GIB = 16 };

struct byte_file {
    char *name;
    FILE *stream;
    bool is_regular;
    uint64_t size;  /* of a regular file */
    uint64_t taken; /* from the stream */
    inflater *gzip; /* or null */
    int problem;    /* the first errno */
    bool big_endian;
    size_t start_size, start_given;
    char start[START_SIZE];
    /* What was last read at a place; before that, the packed start that `gzip` has yet to take. */
    uint64_t window_at;
    size_t window_size;
    uint8_t window[BYTES_AT_ONCE];
};

bool pep_is_file(const char *path) {
    return pep_file_facts(path).is_regular;
}

static size_t take_from_stream(byte_file *file, void *bytes, size_t wanted) {
    const size_t got = fread(bytes, 1, wanted, file->stream);
    file->problem = !file->problem && ferror(file->stream) ? errno : file->problem;
    file->taken += got;
    return got;
}

static size_t supply_packed(void *context, void *bytes, size_t wanted) {
    byte_file *file = context;
    const size_t waiting = file->window_size;
    memcpy(bytes, file->window, waiting);
    file->window_size = 0;
    return waiting ? waiting : take_from_stream(file, bytes, wanted);
}

static pep_status take(byte_file *file, void *bytes, size_t wanted, size_t *got,
                       pep_io_error *error) {
    *got =
        file->gzip ? pep_inflate(file->gzip, bytes, wanted) : take_from_stream(file, bytes, wanted);
    if (!file->problem && file->gzip && *got < wanted && !pep_inflater_ended(file->gzip)) {
        return MALFORMED(error, "%s: the gzip data is damaged or cut short", file->name);
    }
    return pep_bytes_status(file, error);
}

/* A file of bare samples may start with any two bytes, so the method and the flags must fit too. */
static bool starts_as_gzip(const byte_file *file) {
    return pep_span_starts_with(pep_bytes_start(file), "\x1F\x8B\x08") && !(file->start[3] & 0xE0);
}

static pep_status read_start(byte_file *file, pep_io_error *error) {
    const pep_status status = take(file, file->start, START_SIZE, &file->start_size, error);
    if (status != PEP_OK || !starts_as_gzip(file)) {
        return status;
    }
    file->gzip = pep_inflater_create(supply_packed, file);
    if (!file->gzip) {
        return PEP_WITH_ZLIB ? OUT_OF_MEMORY(error) : LEFT_OUT(error, file->name, "gzip", "zlib");
    }
    memcpy(file->window, file->start, file->start_size);
    file->window_size = file->start_size;
    return take(file, file->start, START_SIZE, &file->start_size, error);
}

pep_status pep_bytes_open(byte_file **file, const char *path, pep_io_error *error) {
    const bool is_standard_input = !strcmp(path, "-");
    byte_file *opened = *file = calloc(1, sizeof *opened);
    if (!opened) {
        return OUT_OF_MEMORY(error);
    }
    opened->name = pep_string_copy(is_standard_input ? "standard input" : path);
    if (!opened->name) {
        return OUT_OF_MEMORY(error);
    }
    const file_facts facts = is_standard_input ? (file_facts){0} : pep_file_facts(path);
    opened->is_regular = facts.is_regular;
    opened->size = facts.is_regular ? facts.size : 0;
    opened->stream = is_standard_input ? pep_standard_input() : pep_file_open(path);
    if (!opened->stream) {
        return FAIL(PEP_ERROR_IO, error, "%s: %s", opened->name, strerror(errno));
    }
    return read_start(opened, error);
}

static void close_stream(byte_file *file) {
    if (file->stream && file->stream != stdin) {
        (void)fclose(file->stream);
    }
    pep_inflater_free(file->gzip);
    file->gzip = NULL;
}

void pep_bytes_close(byte_file *file) {
    if (file) {
        close_stream(file);
        free(file->name);
        free(file);
    }
}

const char *pep_bytes_name(const byte_file *file) {
    return file->name;
}

span pep_bytes_start(const byte_file *file) {
    return (span){file->start, file->start + file->start_size};
}

bool pep_bytes_are_plain(const byte_file *file) {
    return file->is_regular && !file->gzip;
}

pep_status pep_bytes_read(byte_file *file, void *bytes, size_t wanted, size_t *got,
                          pep_io_error *error) {
    const size_t from_start = min_size(wanted, file->start_size - file->start_given);
    memcpy(bytes, file->start + file->start_given, from_start);
    file->start_given += from_start;
    const pep_status status =
        take(file, (char *)bytes + from_start, wanted - from_start, got, error);
    *got += from_start;
    return status;
}

double pep_bytes_progress(const byte_file *file) {
    return file->is_regular ? (double)file->taken / (double)file->size : (double)NAN;
}

static pep_status copy_to(byte_file *file, FILE *copy, pep_io_error *error) {
    file->size = 0;
    for (size_t got = BYTES_AT_ONCE; got == BYTES_AT_ONCE; file->size += got) {
        const pep_status status = pep_bytes_read(file, file->window, BYTES_AT_ONCE, &got, error);
        if (status != PEP_OK) {
            return status;
        }
        if (!copy || fwrite(file->window, 1, got, copy) != got || fflush(copy) != 0) {
            return FAIL(PEP_ERROR_IO, error, "%s: cannot unpack it to a temporary file: %s",
                        file->name, strerror(errno));
        }
        if (file->size >> 30 >= MOST_COPIED_GIB) {
            return MALFORMED(error, "%s: over %d GiB must be given as a plain file", file->name,
                             MOST_COPIED_GIB);
        }
    }
    return PEP_OK;
}

pep_status pep_bytes_make_seekable(byte_file *file, pep_io_error *error) {
    if (pep_bytes_are_plain(file)) {
        return PEP_OK;
    }
    FILE *copy = pep_scratch_file();
    const pep_status status = copy_to(file, copy, error);
    close_stream(file);
    file->stream = copy;
    file->is_regular = false;
    return status;
}

uint64_t pep_bytes_size(const byte_file *file) {
    return file->size;
}

pep_status pep_bytes_status(const byte_file *file, pep_io_error *error) {
    return file->problem ? FAIL(PEP_ERROR_IO, error, "%s: %s", file->name, strerror(file->problem))
                         : PEP_OK;
}

void pep_bytes_set_big_endian(byte_file *file, bool big_endian) {
    file->big_endian = big_endian;
}

static bool load_window(byte_file *file, uint64_t offset, size_t size) {
    if (file->problem || size > BYTES_AT_ONCE || offset > file->size ||
        size > file->size - offset) {
        return false;
    }
    file->window_at = offset;
    file->window_size = pep_seek(file->stream, offset)
                            ? take_from_stream(file, file->window, max_size(size, LEAST_LOAD))
                            : 0;
    if (file->window_size < size && !file->problem) {
        file->problem = EIO; /* it has shrunk since it was opened */
    }
    return !file->problem;
}

const uint8_t *pep_bytes_at(byte_file *file, uint64_t offset, size_t size) {
    const uint64_t into = offset - file->window_at;
    if (into <= file->window_size && size <= file->window_size - into) {
        return file->window + into;
    }
    return load_window(file, offset, size) ? file->window : NULL;
}

span pep_bytes_text(byte_file *file, uint64_t offset, size_t size) {
    const char *start = (const char *)pep_bytes_at(file, offset, size);
    const char *zero = start ? memchr(start, 0, size) : NULL;
    return start ? pep_span_trim((span){start, zero ? zero : start + size}) : span_of("");
}

double pep_bytes_number(byte_file *file, uint64_t offset, number_type type) {
    const uint8_t *bytes = pep_bytes_at(file, offset, number_size(type));
    return bytes ? number_at(bytes, type, file->big_endian) : (double)NAN;
}

/* As many at a time as the window holds. */
void pep_bytes_samples(byte_file *file, sample_run run, float *samples, size_t count) {
    const size_t size = number_size(run.type);
    for (size_t done = 0, part = 0; done < count; done += part, run.at += part * run.stride) {
        const uint8_t *bytes = pep_bytes_at(file, run.at, size);
        const uint64_t beyond = bytes ? file->window_at + file->window_size - run.at - size : 0;
        part = min_size(count - done, (size_t)(beyond / run.stride) + 1);
        if (!bytes) {
            samples[done] = NAN;
        } else if (run.type == SIGNED_16 && !file->big_endian) {
            convert_samples(bytes, &run, SIGNED_16, false, samples + done, part);
        } else {
            convert_samples(bytes, &run, run.type, file->big_endian, samples + done, part);
        }
    }
}

uint64_t pep_bytes_unsigned(byte_file *file, uint64_t offset, size_t size) {
    const uint8_t *bytes = pep_bytes_at(file, offset, size);
    return bytes ? unsigned_at(bytes, size, file->big_endian) : 0;
}

size_t pep_bytes_supply(void *range, void *bytes, size_t wanted) {
    byte_range *rest = range;
    const uint64_t end = rest->end < rest->file->size ? rest->end : rest->file->size;
    const uint64_t left = rest->at < end ? end - rest->at : 0;
    const size_t size = min_size(left < wanted ? (size_t)left : wanted, BYTES_AT_ONCE);
    const uint8_t *found = pep_bytes_at(rest->file, rest->at, size);
    if (!found) {
        return 0;
    }
    memcpy(bytes, found, size);
    rest->at += size;
    return size;
}
