#include "batch_names.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Deeper than this, a number says as much as the folders would. */
enum { MOST_FOLDERS = 4 };

/* What some file system or shell would take amiss becomes an underscore. */
static void make_safe(char *name) {
    for (char *at = name; *at; at++) {
        if ((unsigned char)*at < ' ' || strchr("/\\:*?\"<>|", *at) ||
            (at == name && strchr(".-", *at))) {
            *at = '_';
        }
    }
}

static char *name_from_path(const char *path, int folders) {
    const char *start = path + strlen(path);
    while (start > path && (start[-1] != '/' || folders-- > 0)) {
        start--;
    }
    while (*start == '/' || !strncmp(start, "./", 2) || !strncmp(start, "../", 3)) {
        start++;
    }
    char *name = text_of("%s", *start ? start : "recording");
    for (bool packed = true; packed;) {
        char *dot = strrchr(name, '.');
        packed = dot && !strcmp(dot, ".gz") && dot > name;
        if (dot && dot > name && !strchr(dot, '/')) {
            *dot = '\0';
        }
    }
    make_safe(name);
    return name;
}

/* Letter case does not tell files apart on every disk. */
static bool clashes(const batch_item *items, size_t end, const batch_item *with) {
    for (const batch_item *other = items; other < items + end; other++) {
        if (other != with && other->name && !strcasecmp(other->name, with->name)) {
            return true;
        }
    }
    return false;
}

static void rename_item(batch_item *item, char *name) {
    free(item->name);
    item->name = name;
}

static void add_folders(batch_item *items, size_t count) {
    bool *unsettled = allocate(count, sizeof *unsettled);
    for (int folders = 0; folders <= MOST_FOLDERS; folders++) {
        for (size_t i = 0; i < count; i++) {
            unsettled[i] = !items[i].name || (unsettled[i] && clashes(items, count, &items[i]));
        }
        for (size_t i = 0; i < count; i++) {
            if (unsettled[i]) {
                rename_item(&items[i], name_from_path(items[i].files.items[0], folders));
            }
        }
    }
    free(unsettled);
}

/* From the last item back, so that the first keeps the plain name. */
static void add_numbers(batch_item *items, size_t count) {
    for (size_t i = count; i-- > 0;) {
        while (!items[i].named_by_user && clashes(items, count, &items[i])) {
            rename_item(&items[i], text_of("%s-%zu", items[i].name, i + 1));
        }
    }
}

void batch_name_items(batch_item *items, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (items[i].named_by_user) {
            make_safe(items[i].name);
            if (clashes(items, i, &items[i])) {
                fail(EXIT_NO_RESULT, "the list has two recordings named '%s'", items[i].name);
            }
        }
    }
    add_folders(items, count);
    add_numbers(items, count);
}
