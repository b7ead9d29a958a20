/* What the two halves of the MATLAB reader share. */
#ifndef PEP_IO_MAT_H
#define PEP_IO_MAT_H

#include "io/byte_file.h"

/* Checks that every part of a file of version 4 to 7 is there, and is as long as it claims.
 * libmatio believes those claims, and reads zeros where a file is cut short. */
pep_status pep_mat_check_outline(byte_file *file, pep_io_error *error);

#endif
