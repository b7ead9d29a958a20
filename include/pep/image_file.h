/** @file
 * Pictures from PNG, JPEG and BMP files. Part of `pep::io`.
 */
#ifndef PEP_IMAGE_FILE_H
#define PEP_IMAGE_FILE_H

#include "pep/io.h"
#include "pep/picture.h"

PEP_BEGIN_DECLS

/** A decoded picture. */
typedef struct pep_image_file pep_image_file;

/** Reads a picture, whose format is told by its content. What is transparent shows black.
 * @param file  Gets the picture, or null on failure.
 * @param path  The file.
 * @param error Gets the reason for a failure.
 * @return #PEP_ERROR_FORMAT if the file is cut off or damaged, or declares more than
 * #PEP_IMAGE_MAX_SIDE or #PEP_IMAGE_MAX_PIXELS. The size is checked before decoding. */
PEP_API pep_status pep_image_file_open(pep_image_file **file, const char *path,
                                       pep_io_error *error);

/** A view of the pixels, valid until the file is closed; all zero for null. */
PEP_API pep_image pep_image_file_pixels(const pep_image_file *file);

/** Frees @p file, which may be null. */
PEP_API void pep_image_file_close(pep_image_file *file);

PEP_END_DECLS

#endif
