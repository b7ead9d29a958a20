/* The input is a picture file. Only our check is run: the decoder behind it is stb's. */
#include "fuzz.h"
#include "io/image_outline.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const image_outline whole = pep_image_outline(data, size);
    const image_outline half = pep_image_outline(data, size / 2);
    PROMISE(whole.format || (!whole.width && !whole.height));
    /* The reader stops early at what is no picture, so more bytes must not change the format. */
    PROMISE(!half.format || half.format == whole.format);
    return 0;
}
