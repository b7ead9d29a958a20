/* An ELF file as it would lie in flash, and its functions. */
#ifndef EMULATOR_IMAGE_H
#define EMULATOR_IMAGE_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *name;
    uint32_t address, size;
} image_function;

typedef struct {
    uint8_t *file;
    size_t file_size;
    image_function *functions;
    size_t function_count;
} elf_image;

/* Copies the file's segments into `flash`. Returns null, or a static sentence on what is wrong.
 * Either way `image`, which starts as all zero, is to be freed. */
const char *image_load(elf_image *image, const char *path, uint8_t *flash, size_t flash_size);

void image_free(elf_image *image);

#endif
