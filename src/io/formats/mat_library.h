/* libmatio, loaded when a MATLAB file is opened. With HDF5 it brings dozens of libraries, which
 * would slow every start of a program that linked to it. */
#ifndef PEP_IO_MAT_LIBRARY_H
#define PEP_IO_MAT_LIBRARY_H

#include "pep/io.h"

#include <matio.h>

typedef struct {
    int (*set_log)(const char *program, void (*log)(int level, char *message));
    mat_t *(*open)(const char *path, int mode);
    int (*close)(mat_t *mat);
    enum mat_ft (*version)(mat_t *mat);
    matvar_t *(*next_outline)(mat_t *mat);
    matvar_t *(*read_whole)(mat_t *mat, const char *name);
    int (*read_slab)(mat_t *mat, matvar_t *variable, void *slab, int *start, int *stride,
                     int *edge);
    int (*read_row)(mat_t *mat, matvar_t *variable, void *row, int start, int stride, int edge);
    matvar_t *(*cell)(matvar_t *variable, int index);
    void (*discard)(matvar_t *variable);
} mat_library;

/* `path` is the file that needs it, for the message. */
pep_status pep_mat_library_load(mat_library *library, const char *path, pep_io_error *error);

#endif
