/* All that the libraries ask of the operating system's files. Paths are UTF-8 on Windows too.
 * pep::analysis has a copy of this code where it cannot reach pep::io's. */
#ifndef PEP_IO_OS_FILE_H
#define PEP_IO_OS_FILE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    bool exists;     /* if not, errno says why */
    bool is_regular; /* and so no folder, pipe or device */
    uint64_t size;
    uint64_t device, number; /* which tell it from other files; the number is 0 if unknown */
} file_facts;

file_facts pep_file_facts(const char *path);

/* Both give the bytes as they are. The first gives null, with errno, on failure. */
FILE *pep_file_open(const char *path);
FILE *pep_standard_input(void);

/* A file in TMPDIR, or else in the system's folder for them, that vanishes when it is closed. Null,
 * with errno, if there can be none. */
FILE *pep_scratch_file(void);

bool pep_seek(FILE *file, uint64_t offset);

#endif
