/* Tells files that are not text, so that none is parsed as such or quoted in a message. */
#ifndef PEP_IO_BINARY_H
#define PEP_IO_BINARY_H

#include "io/text_file.h"

bool pep_has_control_bytes(span head);

/* Fails, and says what the file is where its first bytes tell, unless it is text. */
pep_status pep_require_text(const text_file *file, pep_io_error *error);

#endif
