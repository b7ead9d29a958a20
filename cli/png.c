#include "png.h"

#include "diagnostics.h"

#include <stb_image_write.h>
#include <string.h>

typedef struct {
    unsigned char *bytes;
    size_t size;
} encoded;

static void append(void *context, void *bytes, int count) {
    encoded *png = context;
    unsigned char *grown = resize(png->bytes, png->size + (size_t)count, 1);
    memcpy(grown + png->size, bytes, (size_t)count);
    *png = (encoded){grown, png->size + (size_t)count};
}

unsigned char *png_encode(const pep_image *image, size_t *size) {
    enum { CHANNELS = 3 };
    encoded png = {0};
    if (!stbi_write_png_to_func(append, &png, (int)image->width, (int)image->height, CHANNELS,
                                image->rgb, (int)image->stride)) {
        fail(EXIT_NO_RESULT, "out of memory");
    }
    *size = png.size;
    return png.bytes;
}
