/* Walks through the chunks of an XDF file, and through the samples in them. */
#include "switches.h"

#if PEP_WITH_EXPAT

#include "io/formats/xdf.h"

#include "numeric.h"

enum { SIGNATURE_SIZE = 4 };

xdf_cursor pep_xdf_first_cursor(void) {
    return (xdf_cursor){.chunk.end = SIGNATURE_SIZE};
}

/* A length is a byte that gives its size, and then itself. */
static bool take_length(byte_file *file, uint64_t *at, uint64_t end, uint64_t *length) {
    const uint64_t size = pep_bytes_unsigned(file, *at, 1);
    if ((size != 1 && size != 4 && size != 8) || *at + 1 + size > end) {
        return false;
    }
    *length = pep_bytes_unsigned(file, *at + 1, (size_t)size);
    *at += 1 + size;
    return true;
}

bool pep_xdf_next_chunk(byte_file *file, xdf_chunk *chunk, uint64_t *length) {
    const uint64_t end = pep_bytes_size(file);
    uint64_t at = chunk->end;
    if (!take_length(file, &at, end, length) || *length < 2 || *length > end - at) {
        return false;
    }
    const bool has_stream = *length >= 6;
    *chunk = (xdf_chunk){has_stream ? pep_bytes_unsigned(file, at, 2) : 0,
                         pep_bytes_unsigned(file, at + 2, 4), at + 6, at + *length};
    return true;
}

static bool skip_values(const xdf_stream *stream, xdf_chunk *chunk) {
    uint64_t size = stream->width * number_size(stream->type);
    for (size_t i = 0; stream->type == NO_NUMBER && i < stream->width; i++) {
        chunk->at += size;
        if (!take_length(stream->file, &chunk->at, chunk->end, &size) ||
            size > chunk->end - chunk->at) {
            return false;
        }
    }
    chunk->at += size;
    return chunk->at <= chunk->end;
}

/* A sample without a stamp comes one period after the one before. */
bool pep_xdf_next_sample(const xdf_stream *stream, xdf_cursor *cursor) {
    xdf_chunk *chunk = &cursor->chunk;
    for (uint64_t length = 0; !cursor->left;) {
        if (!pep_xdf_next_chunk(stream->file, chunk, &length)) {
            return false;
        }
        if (chunk->tag == XDF_SAMPLES && chunk->stream == stream->id &&
            !take_length(stream->file, &chunk->at, chunk->end, &cursor->left)) {
            cursor->left = 1;
            return false;
        }
    }
    const uint64_t stamp_size = pep_bytes_unsigned(stream->file, chunk->at++, 1);
    cursor->stamp_s = stamp_size
                          ? pep_bytes_number(stream->file, chunk->at, FLOAT_64)
                          : cursor->stamp_s + (stream->stated_hz > 0 ? 1 / stream->stated_hz : 0);
    cursor->values_at = chunk->at += stamp_size;
    if ((stamp_size && stamp_size != 8) || !(fabs(cursor->stamp_s) < LONGEST_RECORDING_S) ||
        !skip_values(stream, chunk)) {
        return false;
    }
    cursor->left--;
    return true;
}

pep_status pep_xdf_check_walk(const xdf_stream *stream, const xdf_cursor *cursor,
                              pep_io_error *error) {
    return cursor->left ? MALFORMED(error, "%s: byte %.0f: a chunk of samples is damaged",
                                    pep_bytes_name(stream->file), (double)cursor->chunk.at)
                        : pep_bytes_status(stream->file, error);
}

double pep_xdf_time(const xdf_stream *stream, const xdf_cursor *cursor) {
    return pep_xdf_recorder_time(&stream->clock, cursor->values_at, cursor->stamp_s);
}

span pep_xdf_label(const xdf_stream *stream, const xdf_cursor *cursor, char room[32]) {
    uint64_t at = cursor->values_at;
    if (stream->type != NO_NUMBER) {
        return pep_span_of_number(pep_bytes_number(stream->file, at, stream->type), room);
    }
    uint64_t size = 0;
    take_length(stream->file, &at, cursor->chunk.end, &size);
    return pep_bytes_text(stream->file, at, size < BYTES_AT_ONCE ? (size_t)size : BYTES_AT_ONCE);
}

#endif
