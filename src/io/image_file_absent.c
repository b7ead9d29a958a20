/* Takes the place of image_file.c in a build without stb. */
#include "switches.h"

#if !PEP_WITH_IMAGES

#include "pep/image_file.h"

#include "io/message.h"

pep_status pep_image_file_open(pep_image_file **file, const char *path, pep_io_error *error) {
    if (!file || !path) {
        return BAD_CALL(error);
    }
    *file = NULL;
    return LEFT_OUT(error, path, "pictures", "stb");
}

pep_image pep_image_file_pixels(const pep_image_file *file) {
    (void)file;
    return (pep_image){0};
}

void pep_image_file_close(pep_image_file *file) {
    (void)file;
}

#endif
