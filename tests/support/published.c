#include "published.h"

#include "check.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_LINE = 1024 };

static const char *next_cell(const char *cell) {
    const char *comma = strchr(cell, ',');
    return comma ? comma + 1 : NULL;
}

/* SIZE_MAX if there is no such heading. */
static size_t position_of(const char *headings, const char *name) {
    size_t position = 0;
    for (const char *cell = headings; cell; cell = next_cell(cell), position++) {
        if (strcspn(cell, ",\r\n") == strlen(name) && strncmp(cell, name, strlen(name)) == 0) {
            return position;
        }
    }
    return SIZE_MAX;
}

static double number_at(const char *row, size_t position) {
    const char *cell = row;
    for (size_t i = 0; cell && i < position; i++) {
        cell = next_cell(cell);
    }
    return cell && strcspn(cell, ",\r\n") > 0 ? strtod(cell, NULL) : (double)NAN;
}

static column read_column(FILE *file, const char *name) {
    column result = {0};
    char line[LONGEST_LINE];
    const size_t position = fgets(line, sizeof line, file) ? position_of(line, name) : SIZE_MAX;
    while (position != SIZE_MAX && result.count < PUBLISHED_MOST_ROWS &&
           fgets(line, sizeof line, file)) {
        result.values[result.count++] = number_at(line, position);
    }
    return result;
}

column published_column(const char *table, const char *name) {
    char path[LONGEST_LINE];
    (void)snprintf(path, sizeof path, "%s/data/published/%s", PEP_SOURCE_DIR, table);
    column result = {0};
    FILE *file = fopen(path, "r");
    if (file) {
        result = read_column(file, name);
        (void)fclose(file);
    }
    if (result.count == 0 || result.count == PUBLISHED_MOST_ROWS) {
        fail_msg("cannot read the whole column %s of %s", name, path);
    }
    return result;
}
