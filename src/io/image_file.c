#include "switches.h"

#if PEP_WITH_IMAGES

#include "pep/image_file.h"

#include "io/image_outline.h"
#include "io/message.h"
#include "io/os_file.h"

#include <errno.h>
#include <inttypes.h>
#include <stb_image.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    RGB = 3,
    RGBA = 4,
    FIRST_READ = 1 << 20,
    MOST_MEBIBYTES = 256 /* twice the largest picture, uncompressed at 16 bits a channel */
};

struct pep_image_file {
    uint8_t *pixels; /* the decoder's */
    size_t width, height;
};

typedef struct {
    uint8_t *bytes;
    size_t size;
} content;

/* Stops early at what is no picture, which may be a long recording given by mistake. */
static pep_status read_stream(FILE *stream, const char *path, content *read, pep_io_error *error) {
    for (size_t room = FIRST_READ; room <= (size_t)MOST_MEBIBYTES << 20; room *= 2) {
        uint8_t *grown = realloc(read->bytes, room);
        if (!grown) {
            return OUT_OF_MEMORY(error);
        }
        read->bytes = grown;
        read->size += fread(grown + read->size, 1, room - read->size, stream);
        if (ferror(stream)) {
            return FAIL(PEP_ERROR_IO, error, "%s: %s", path, strerror(errno));
        }
        if (read->size < room || !pep_image_outline(grown, read->size).format) {
            return PEP_OK;
        }
    }
    return MALFORMED(error, "%s: a picture file must be under %d MiB", path, MOST_MEBIBYTES);
}

static pep_status read_file(const char *path, content *read, pep_io_error *error) {
    FILE *stream = pep_file_open(path);
    if (!stream) {
        return FAIL(PEP_ERROR_IO, error, "%s: %s", path, strerror(errno));
    }
    const pep_status status = read_stream(stream, path, read, error);
    (void)fclose(stream);
    return status;
}

static pep_status check(const char *path, content read, pep_io_error *error) {
    const image_outline outline = pep_image_outline(read.bytes, read.size);
    if (!outline.format) {
        return MALFORMED(error, "%s: %s", path,
                         read.size ? "not a PNG, JPEG or BMP picture" : "the file is empty");
    }
    if (outline.width > PEP_IMAGE_MAX_SIDE || outline.height > PEP_IMAGE_MAX_SIDE ||
        outline.width * outline.height > PEP_IMAGE_MAX_PIXELS) {
        return MALFORMED(error,
                         "%s: the picture is too large: it declares %" PRIu32 " x %" PRIu32
                         " pixels, and the limits are %d a side and %d in all",
                         path, outline.width, outline.height, PEP_IMAGE_MAX_SIDE,
                         PEP_IMAGE_MAX_PIXELS);
    }
    if (outline.state == IMAGE_CUT_OFF) {
        return MALFORMED(error, "%s: the %s file is cut off after %zu bytes", path, outline.format,
                         read.size);
    }
    if (outline.state == IMAGE_DAMAGED) {
        return MALFORMED(error, "%s: the %s file is damaged", path, outline.format);
    }
    if (outline.width == 0 || outline.height == 0) {
        return MALFORMED(error, "%s: the %s file declares no pixels, or is of a kind not read",
                         path, outline.format);
    }
    return PEP_OK;
}

/* From RGBA to RGB, in place. */
static void lay_over_black(uint8_t *pixels, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const unsigned alpha = pixels[RGBA * i + RGB];
        for (size_t channel = 0; channel < RGB; channel++) {
            const unsigned scaled = pixels[RGBA * i + channel] * alpha;
            pixels[RGB * i + channel] = (uint8_t)((scaled + UINT8_MAX / 2) / UINT8_MAX);
        }
    }
}

static pep_status decode(const char *path, content read, pep_image_file **file,
                         pep_io_error *error) {
    int width = 0;
    int height = 0;
    uint8_t *pixels =
        stbi_load_from_memory(read.bytes, (int)read.size, &width, &height, NULL, RGBA);
    if (!pixels) {
        const char *reason = stbi_failure_reason();
        return MALFORMED(error, "%s: the picture cannot be decoded (%s); save it again as PNG",
                         path, reason ? reason : "damaged");
    }
    *file = malloc(sizeof **file);
    if (!*file) {
        stbi_image_free(pixels);
        return OUT_OF_MEMORY(error);
    }
    **file = (pep_image_file){pixels, (size_t)width, (size_t)height};
    lay_over_black(pixels, (size_t)width * (size_t)height);
    return PEP_OK;
}

pep_status pep_image_file_open(pep_image_file **file, const char *path, pep_io_error *error) {
    if (file) {
        *file = NULL;
    }
    if (!file || !path) {
        return BAD_CALL(error);
    }
    content read = {0};
    pep_status status = read_file(path, &read, error);
    if (status == PEP_OK) {
        status = check(path, read, error);
    }
    if (status == PEP_OK) {
        status = decode(path, read, file, error);
    }
    free(read.bytes);
    return status;
}

pep_image pep_image_file_pixels(const pep_image_file *file) {
    if (!file) {
        return (pep_image){0};
    }
    return (pep_image){file->pixels, file->width, file->height, RGB * file->width};
}

void pep_image_file_close(pep_image_file *file) {
    if (file) {
        stbi_image_free(file->pixels);
        free(file);
    }
}

#endif
