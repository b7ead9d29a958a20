/* From version 5 on, a file is a row of elements: a type, a size and a body. That of a matrix is
 * elements again: flags, dimensions, a name, and then its numbers, cells or fields. */
#include "switches.h"

#if PEP_WITH_MATIO

#include "io/formats/mat.h"

#include "io/inflater.h"
#include "numeric.h"

enum { HEADER_SIZE = 128, ORDER_AT = 126, TAG_SIZE = 8, MOST_DEPTH = 32, MOST_DIMENSIONS = 16 };
enum { INT8 = 1, MATRIX = 14, COMPRESSED = 15 }; /* types of element */
enum { CELL_CLASS = 1, STRUCT_CLASS, CHAR_CLASS = 4, SPARSE_CLASS };
enum { FUNCTION_CLASS = 16, OPAQUE_CLASS };

typedef struct {
    byte_range range;
    inflater *unpacker; /* or null */
    bool big_endian;
    uint64_t taken;
} element_stream;

typedef struct {
    uint64_t type, size;
    uint8_t start[4 * MOST_DIMENSIONS]; /* of its body */
} element;

static bool take(element_stream *stream, void *bytes, size_t size) {
    stream->taken += size;
    return size == (stream->unpacker ? pep_inflate(stream->unpacker, bytes, size)
                                     : pep_bytes_supply(&stream->range, bytes, size));
}

static bool skip(element_stream *stream, uint64_t size) {
    uint8_t bytes[4096];
    if (!stream->unpacker) {
        stream->taken += size;
        stream->range.at += size;
        return stream->range.at <= stream->range.end;
    }
    for (; size > sizeof bytes; size -= sizeof bytes) {
        if (!take(stream, bytes, sizeof bytes)) {
            return false;
        }
    }
    return take(stream, bytes, (size_t)size);
}

static uint64_t word_of(const element_stream *stream, const uint8_t *bytes) {
    return unsigned_at(bytes, 4, stream->big_endian);
}

/* Leaves a matrix's body to be read. A body of up to four bytes may stand in its tag. */
static bool take_element(element_stream *stream, uint64_t end, element *found) {
    uint8_t tag[TAG_SIZE];
    if (stream->taken + TAG_SIZE > end || !take(stream, tag, TAG_SIZE)) {
        return false;
    }
    *found = (element){word_of(stream, tag), word_of(stream, tag + 4), {0}};
    if (found->type >> 16) {
        *found = (element){found->type & 0xFFFFU, found->type >> 16, {0}};
        memcpy(found->start, tag + 4, 4);
        return found->size <= 4 && found->type != MATRIX;
    }
    if (found->size > end - stream->taken || found->type == MATRIX) {
        return found->size <= end - stream->taken;
    }
    const size_t kept =
        found->size < sizeof found->start ? (size_t)found->size : sizeof found->start;
    const uint64_t padded = (found->size + 7) / 8 * 8;
    const uint64_t stored = padded < end - stream->taken ? padded : end - stream->taken;
    return take(stream, found->start, kept) && skip(stream, stored - kept);
}

/* Of one number of that type of element; 0 if it holds none. */
static double size_of_type(uint64_t type) {
    static const uint8_t SIZES[] = {0, 1, 1, 2, 2, 4, 4, 4, 0, 8, 0, 0, 8, 8, 0, 0, 1, 2, 4};
    return type < COUNT_OF(SIZES) ? SIZES[type] : 0;
}

/* Reads the flags, the dimensions and the name. Gives the number of its items, or NaN. */
static double take_shape(element_stream *stream, uint64_t end, uint64_t *class) {
    element flags;
    element dimensions;
    element name;
    if (!take_element(stream, end, &flags) || flags.size != 8 || flags.type == MATRIX) {
        return (double)NAN;
    }
    *class = word_of(stream, flags.start) & 0xFFU;
    if (*class == OPAQUE_CLASS) {
        /* An object of MATLAB's own has a name in place of its dimensions. */
        return take_element(stream, end, &name) && name.type == INT8 ? 0 : (double)NAN;
    }
    if (!take_element(stream, end, &dimensions) || size_of_type(dimensions.type) != 4 ||
        dimensions.size < 8 || dimensions.size % 4 || dimensions.size > sizeof dimensions.start ||
        !take_element(stream, end, &name) || size_of_type(name.type) != 1) {
        return (double)NAN;
    }
    double count = 1;
    for (size_t at = 0; at < dimensions.size; at += 4) {
        count *= (double)word_of(stream, dimensions.start + at);
    }
    return count;
}

/* A matrix that is being read, and the inner ones that it has yet to show. */
typedef struct {
    uint64_t end;
    double missing;
} open_matrix;

static bool open_next(element_stream *stream, uint64_t size, open_matrix *opened) {
    uint64_t class = 0;
    *opened = (open_matrix){stream->taken + size, 0};
    const double count = size ? take_shape(stream, opened->end, &class) : 0;
    element first;
    element names;
    if (isnan(count) || class > OPAQUE_CLASS) {
        return false;
    }
    if (class == STRUCT_CLASS) {
        if (!take_element(stream, opened->end, &first) ||
            !take_element(stream, opened->end, &names) || first.type == MATRIX ||
            names.type == MATRIX) {
            return false;
        }
        opened->missing =
            count * floor((double)names.size / fmax((double)word_of(stream, first.start), 1));
    } else if (class == CELL_CLASS || class == FUNCTION_CLASS) {
        opened->missing = count;
    } else if (class >= CHAR_CLASS && class != SPARSE_CLASS && count > 0) {
        /* Some writers give an empty text one character, and no bytes. */
        const double stored = class == CHAR_CLASS && count == 1 ? 0 : count;
        return take_element(stream, opened->end, &first) && size_of_type(first.type) > 0 &&
               (double)first.size >= stored * size_of_type(first.type);
    }
    return true;
}

static bool is_whole_variable(element_stream *stream) {
    open_matrix open[MOST_DEPTH] = {{UINT64_MAX, 1}};
    size_t depth = 0;
    do {
        element next;
        if (stream->taken == open[depth].end) {
            if (open[depth--].missing > 0) {
                return false;
            }
        } else if (!take_element(stream, open[depth].end, &next) ||
                   (next.type != MATRIX && (!depth || open[depth].missing > 0))) {
            return false;
        } else if (next.type == MATRIX) {
            open[depth++].missing--;
            if (depth == MOST_DEPTH || !open_next(stream, next.size, &open[depth])) {
                return false;
            }
        }
    } while (depth);
    return true;
}

static pep_status damaged(const byte_file *file, uint64_t at, pep_io_error *error) {
    return MALFORMED(error,
                     "%s: byte %.0f: a MATLAB variable is damaged, or is not as long as it claims",
                     pep_bytes_name(file), (double)at);
}

static pep_status check_variable(element_stream stream, pep_io_error *error) {
    byte_file *file = stream.range.file;
    const uint64_t at = stream.range.at;
    if (pep_bytes_unsigned(file, at, 4) == COMPRESSED) {
        stream.range.at += TAG_SIZE;
        stream.unpacker = pep_inflater_create(pep_bytes_supply, &stream.range);
        if (!stream.unpacker) {
            return PEP_WITH_ZLIB
                       ? OUT_OF_MEMORY(error)
                       : LEFT_OUT(error, pep_bytes_name(file), "compressed MATLAB", "zlib");
        }
    }
    bool is_whole = stream.range.end <= pep_bytes_size(file) && is_whole_variable(&stream);
    if (stream.unpacker) {
        skip(&stream, TAG_SIZE); /* any padding, and then the checksum */
        is_whole = is_whole && pep_inflater_ended(stream.unpacker);
        pep_inflater_free(stream.unpacker);
    }
    return is_whole ? PEP_OK : damaged(file, at, error);
}

/* A variable of version 4 is five words, a name and its numbers. The first word's tens are their
 * type, and the fourth word is 1 if they are complex. */
static pep_status check_old_file(byte_file *file, pep_io_error *error) {
    static const uint8_t SIZES[] = {8, 4, 4, 2, 2, 1};
    for (uint64_t at = 0; at < pep_bytes_size(file);) {
        const uint64_t type = pep_bytes_unsigned(file, at, 4) / 10;
        double words[5];
        for (size_t i = 0; i < 5; i++) {
            words[i] = pep_bytes_number(file, at + 4 * i, UNSIGNED_32);
        }
        const double item_size =
            type < COUNT_OF(SIZES) && words[3] <= 1 ? (1 + words[3]) * SIZES[type] : (double)NAN;
        const double size = 20 + words[4] + words[1] * words[2] * item_size;
        if (!(size <= (double)(pep_bytes_size(file) - at))) {
            return damaged(file, at, error);
        }
        at += (uint64_t)size;
    }
    return PEP_OK;
}

pep_status pep_mat_check_outline(byte_file *file, pep_io_error *error) {
    if (!pep_span_starts_with(pep_bytes_start(file), "MATLAB")) {
        return check_old_file(file, error);
    }
    if (pep_bytes_size(file) < HEADER_SIZE) {
        return MALFORMED(error, "%s: the file ends inside its MATLAB header", pep_bytes_name(file));
    }
    if (pep_span_starts_with(pep_bytes_start(file), "MATLAB 7.3")) {
        return PEP_OK; /* it is HDF5, which knows its own length */
    }
    const bool big_endian = pep_bytes_unsigned(file, ORDER_AT, 1) == 'M';
    pep_bytes_set_big_endian(file, big_endian);
    pep_status status = PEP_OK;
    for (uint64_t at = HEADER_SIZE, end = 0; status == PEP_OK && at < pep_bytes_size(file);
         at = end) {
        end = at + TAG_SIZE + pep_bytes_unsigned(file, at + 4, 4);
        status = check_variable((element_stream){{file, at, end}, NULL, big_endian, 0}, error);
    }
    return status;
}

#endif
