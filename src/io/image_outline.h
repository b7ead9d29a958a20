/* What the structure of a picture file says, without decoding it. The decoder fills in missing
 * pixels and ignores checksums, so a broken file must be caught before it gets there. */
#ifndef PEP_IO_IMAGE_OUTLINE_H
#define PEP_IO_IMAGE_OUTLINE_H

#include "pep/base.h"

typedef enum { IMAGE_WHOLE, IMAGE_CUT_OFF, IMAGE_DAMAGED } image_state;

typedef struct {
    const char *format; /* "PNG", "JPEG" or "BMP"; null for anything else */
    image_state state;
    uint32_t width, height; /* as declared; 0 if the file ends before that */
} image_outline;

image_outline pep_image_outline(const uint8_t *bytes, size_t size);

#endif
