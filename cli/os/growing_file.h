/* A text file that grows by whole lines, and is therefore of use however the program ends. */
#ifndef CLI_GROWING_FILE_H
#define CLI_GROWING_FILE_H

#include <stdint.h>
#include <stdio.h>

/* It must not move while open. */
typedef struct {
    FILE *lines; /* takes what the next growing_file_save() appends; null unless open */
    int error;   /* the errno of the first failure, after which nothing more is written */

    int descriptor;
    uint64_t saved;
    char *pending;
    size_t pending_size;
} growing_file;

/* Never replaces a file. */
void growing_file_create(growing_file *file, const char *path);

/* Hands the lines to the system. These two do nothing to a file that is not open. */
void growing_file_save(growing_file *file);
void growing_file_close(growing_file *file);

#endif
