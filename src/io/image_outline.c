#include "switches.h"

#if PEP_WITH_IMAGES

#include "io/image_outline.h"

#include <string.h>
#include <zlib.h>

static uint32_t big_endian(const uint8_t *bytes, size_t count) {
    uint32_t value = 0;
    for (size_t i = 0; i < count; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

static uint32_t little_endian(const uint8_t *bytes, size_t count) {
    uint32_t value = 0;
    for (size_t i = count; i > 0; i--) {
        value = value << 8 | bytes[i - 1];
    }
    return value;
}

/* A chunk is its length, its type, its data, and a checksum of the type and data. */
static image_state walk_png(const uint8_t *bytes, size_t size, image_outline *outline) {
    enum { SIGNATURE = 8, WORD = 4, OVERHEAD = 3 * WORD, WIDTH_AT = 16, HEIGHT_AT = 20 };
    if (size >= HEIGHT_AT + WORD) {
        outline->width = big_endian(bytes + WIDTH_AT, WORD);
        outline->height = big_endian(bytes + HEIGHT_AT, WORD);
    }
    for (size_t at = SIGNATURE; at + OVERHEAD <= size;) {
        const uint32_t length = big_endian(bytes + at, WORD);
        const uint8_t *type = bytes + at + WORD;
        if (length > size - at - OVERHEAD) {
            break;
        }
        if ((at == SIGNATURE && memcmp(type, "IHDR", WORD) != 0) ||
            crc32(0, type, WORD + length) != big_endian(type + WORD + length, WORD)) {
            return IMAGE_DAMAGED;
        }
        if (memcmp(type, "IEND", WORD) == 0) {
            return IMAGE_WHOLE;
        }
        at += OVERHEAD + (size_t)length;
    }
    return IMAGE_CUT_OFF;
}

/* Segments are skipped by their length, since one may hold a thumbnail with an end of its own. */
static image_state walk_jpeg(const uint8_t *bytes, size_t size, image_outline *outline) {
    enum { MARK = 0xFF, FRAME = 0xC0, PROGRESSIVE = 0xC2, RESTART = 0xD0, END = 0xD9 };
    enum { HEIGHT_AT = 5, WIDTH_AT = 7 };
    for (size_t at = 0; at + 2 <= size; at++) {
        const uint8_t code = bytes[at + 1];
        if (bytes[at] != MARK || code < FRAME || code == MARK || (code >= RESTART && code < END)) {
            continue;
        }
        if (code == END) {
            return IMAGE_WHOLE;
        }
        if (at + WIDTH_AT + 2 > size) {
            break;
        }
        if (code <= PROGRESSIVE && outline->width == 0) {
            outline->height = big_endian(bytes + at + HEIGHT_AT, 2);
            outline->width = big_endian(bytes + at + WIDTH_AT, 2);
        }
        at += 1 + (size_t)big_endian(bytes + at + 2, 2);
    }
    return IMAGE_CUT_OFF;
}

static image_state walk_bmp(const uint8_t *bytes, size_t size, image_outline *outline) {
    enum { PIXELS_AT = 10, HEADER_AT = 14, WIDTH_AT = 18, OLD_HEADER = 12, PACKING_AT = 30 };
    if (size <= PACKING_AT) {
        return IMAGE_CUT_OFF;
    }
    const size_t field = little_endian(bytes + HEADER_AT, 4) == OLD_HEADER ? 2 : 4;
    const uint8_t *sides = bytes + WIDTH_AT;
    const uint32_t height = little_endian(sides + field, field);
    outline->width = little_endian(sides, field);
    outline->height = height > INT32_MAX ? 0U - height : height; /* negative: top row first */
    if (field == 4 && (bytes[PACKING_AT] == 1 || bytes[PACKING_AT] == 2)) {
        return IMAGE_WHOLE; /* run-length coded: the decoder refuses it by name */
    }
    const uint64_t row_bits = (uint64_t)outline->width * little_endian(sides + 2 * field + 2, 2);
    const uint64_t row_bytes = (row_bits + 31) / 32 * 4;
    const size_t start = little_endian(bytes + PIXELS_AT, 4);
    const bool fits =
        start <= size && (row_bytes == 0 || (size - start) / row_bytes >= outline->height);
    return fits ? IMAGE_WHOLE : IMAGE_CUT_OFF;
}

image_outline pep_image_outline(const uint8_t *bytes, size_t size) {
    static const struct {
        const char *name, *signature;
        image_state (*walk)(const uint8_t *bytes, size_t size, image_outline *outline);
    } FORMATS[] = {{"PNG", "\x89PNG\r\n\x1A\n", walk_png},
                   {"JPEG", "\xFF\xD8\xFF", walk_jpeg},
                   {"BMP", "BM", walk_bmp}};
    image_outline outline = {0};
    for (size_t i = 0; i < sizeof FORMATS / sizeof *FORMATS; i++) {
        const size_t length = strlen(FORMATS[i].signature);
        if (size >= length && memcmp(bytes, FORMATS[i].signature, length) == 0) {
            outline.format = FORMATS[i].name;
            outline.state = FORMATS[i].walk(bytes, size, &outline);
        }
    }
    return outline;
}

#endif
