#include "study_table.h"

#include <inttypes.h>
#include <math.h>
#include <sys/stat.h>

study_table study_table_open(const arguments *args, const char *path, int newest_version) {
    return (study_table){path, table_open(args, path), newest_version};
}

void study_table_close(study_table *file) {
    pep_table_close(file->table);
}

bool study_table_next(const study_table *file) {
    if (!table_next(file->table)) {
        return false;
    }
    const double version = study_table_number(file, "format_version");
    if (version > file->newest_version) {
        fail(EXIT_NO_RESULT,
             "%s: line %" PRIu64 ": format_version is %g, but pep %s reads only up to %d; "
             "use a newer pep",
             file->path, pep_table_line(file->table), version, pep_version(), file->newest_version);
    }
    return true;
}

bool study_table_has(const study_table *file, const char *name) {
    size_t column = 0;
    return table_has(file->table, name, &column);
}

void study_table_require(const study_table *file, const char *name, const char *kind) {
    if (!study_table_has(file, name)) {
        study_table_next(file); /* a newer format is the likelier cause, and has its own message */
        fail(EXIT_NO_RESULT, "%s has no column %s, so it is not %s", file->path, name, kind);
    }
}

double study_table_number(const study_table *file, const char *name) {
    size_t column = 0;
    return table_has(file->table, name, &column) ? table_number(file->table, column) : (double)NAN;
}

const char *study_table_text(const study_table *file, const char *name) {
    size_t column = 0;
    return table_has(file->table, name, &column) ? pep_table_text(file->table, column) : NULL;
}

void study_table_fail(const study_table *file, const char *cause) {
    fail(EXIT_NO_RESULT, "%s: line %" PRIu64 ": %s", file->path, pep_table_line(file->table),
         cause);
}

void require_distinct_files(const char *const *paths, size_t count) {
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            struct stat one;
            struct stat other;
            if (!stat(paths[i], &one) && !stat(paths[j], &other) && one.st_dev == other.st_dev &&
                one.st_ino == other.st_ino) {
                fail(EXIT_WRONG_CALL, "%s and %s are the same file", paths[j], paths[i]);
            }
        }
    }
}
