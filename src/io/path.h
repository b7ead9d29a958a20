/* The parts of a path. Windows sets folders apart with either slash, and has drive letters. */
#ifndef PEP_IO_PATH_H
#define PEP_IO_PATH_H

#include <stdbool.h>
#include <string.h>

/* Not FILENAME_MAX, which on Windows is 260: too few for a deep folder with its names in UTF-8. */
enum { PATH_BYTES = 4096 };

#ifdef _WIN32
#define FOLDER_MARKS "/\\"
#define HAS_DRIVE_LETTERS true
#else
#define FOLDER_MARKS "/"
#define HAS_DRIVE_LETTERS false
#endif

static inline bool is_folder_mark(char c) {
    return c && strchr(FOLDER_MARKS, c);
}

static inline size_t drive_length(const char *path) {
    return HAS_DRIVE_LETTERS && path[0] && path[1] == ':' ? 2 : 0;
}

static inline bool is_absolute_path(const char *path) {
    return is_folder_mark(path[0]) || drive_length(path);
}

/* The length of a path up to its file's name. */
static inline size_t folder_length(const char *path) {
    size_t length = strlen(path);
    while (length > drive_length(path) && !is_folder_mark(path[length - 1])) {
        length--;
    }
    return length;
}

static inline const char *without_folders(const char *path) {
    return path + folder_length(path);
}

#endif
