/* Pictures as PNG. */
#ifndef CLI_PNG_H
#define CLI_PNG_H

#include "pep/picture.h"

/* The bytes of a file, for the caller to free. */
unsigned char *png_encode(const pep_image *image, size_t *size);

#endif
