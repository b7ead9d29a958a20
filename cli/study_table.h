/* What the readers of pep's own tables share: beats, pairs and labels. */
#ifndef CLI_STUDY_TABLE_H
#define CLI_STUDY_TABLE_H

#include "input.h"

typedef struct {
    const char *path;
    pep_table *table;
    int newest_version;
} study_table;

study_table study_table_open(const arguments *args, const char *path, int newest_version);
void study_table_close(study_table *file);

/* Moves to the next row, as table_next(). Fails if its format_version is newer than we know. */
bool study_table_next(const study_table *file);

bool study_table_has(const study_table *file, const char *name);

/* Fails unless there is such a column. `kind` is what the file should be: "a labels file". */
void study_table_require(const study_table *file, const char *name, const char *kind);

/* A cell of the current row. Without such a column, NaN and null. */
double study_table_number(const study_table *file, const char *name);
const char *study_table_text(const study_table *file, const char *name);

/* Ends the program, naming the file and the current line. */
NO_RETURN void study_table_fail(const study_table *file, const char *cause);

/* Fails if two of the paths lead to one file, whose rows would count twice. */
void require_distinct_files(const char *const *paths, size_t count);

#endif
