#include "io/os_file.h"

#ifndef _WIN32

#include "io/path.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

file_facts pep_file_facts(const char *path) {
    struct stat about;
    if (stat(path, &about) != 0) {
        return (file_facts){0};
    }
    return (file_facts){true, S_ISREG(about.st_mode), (uint64_t)about.st_size,
                        (uint64_t)about.st_dev, (uint64_t)about.st_ino};
}

FILE *pep_file_open(const char *path) {
    return fopen(path, "rb");
}

FILE *pep_standard_input(void) {
    return stdin;
}

FILE *pep_scratch_file(void) {
#ifdef __wasm__
    return tmpfile(); /* which the program supplies */
#else
    const char *folder = getenv("TMPDIR");
    char path[PATH_BYTES];
    snprintf(path, sizeof path, "%s/pep-XXXXXX", folder && *folder ? folder : "/tmp");
    const int descriptor = mkstemp(path);
    if (descriptor < 0) {
        return NULL;
    }
    unlink(path);
    FILE *file = fdopen(descriptor, "w+b");
    if (!file) {
        close(descriptor);
    }
    return file;
#endif
}

bool pep_seek(FILE *file, uint64_t offset) {
    return fseeko(file, (off_t)offset, SEEK_SET) == 0;
}

#endif
