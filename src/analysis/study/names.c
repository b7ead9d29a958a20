/* Names for the recordings of a study, so that no two write the same file. */
#include "plan.h"

#include "io/path.h"

#include <string.h>

/* Deeper than this, a number says as much as the folders would. */
enum { MOST_FOLDERS = 4 };

/* What some file system or shell would take amiss becomes an underscore. */
static char *safe_copy(pep_job *job, const char *text) {
    char *name = pep_allocate(job, strlen(text) + 1, 1);
    for (size_t i = 0; name && text[i]; i++) {
        const bool unsafe = (unsigned char)text[i] < ' ' || strchr("/\\:*?\"<>|", text[i]) ||
                            (i == 0 && strchr(".-", text[i]));
        name[i] = (char)(unsafe ? '_' : text[i]);
    }
    return name;
}

/* The length of `name` without its ending, or two if the last is ".gz". */
static size_t stem_length(const char *name) {
    size_t length = strlen(name);
    for (bool packed = true; packed;) {
        size_t dot = length;
        while (dot > 0 && !is_folder_mark(name[dot]) && (name[dot] != '.' || dot == length)) {
            dot--;
        }
        packed =
            dot > 0 && length - dot == strlen(".gz") && !strncmp(name + dot, ".gz", length - dot);
        length = dot > 0 && name[dot] == '.' ? dot : length;
    }
    return length;
}

static char *name_from_path(pep_job *job, const char *path, int folders) {
    const char *start = path + strlen(path);
    while (start > path + drive_length(path) && (!is_folder_mark(start[-1]) || folders-- > 0)) {
        start--;
    }
    while (strspn(start, ".") <= 2 && is_folder_mark(start[strspn(start, ".")])) {
        start++; /* past "/", "./" and "../" */
    }
    start = *start ? start : "recording";
    char *name = safe_copy(job, start);
    if (name) {
        name[stem_length(start)] = '\0';
    }
    return name;
}

/* Letter case does not tell files apart on every disk. */
static bool clashes(const pep_study_item *items, size_t end, const pep_study_item *with) {
    for (const pep_study_item *other = items; other < items + end; other++) {
        if (other != with && other->name && pep_same_word(other->name, with->name)) {
            return true;
        }
    }
    return false;
}

static void add_folders(pep_job *job, pep_study_item *items, size_t count) {
    bool *unsettled = pep_allocate(job, count, sizeof *unsettled);
    for (int folders = 0; pep_ok(job) && folders <= MOST_FOLDERS; folders++) {
        for (size_t i = 0; i < count; i++) {
            unsettled[i] = !items[i].name || (unsettled[i] && clashes(items, count, &items[i]));
        }
        for (size_t i = 0; i < count; i++) {
            if (unsettled[i]) {
                items[i].name = name_from_path(job, items[i].files.items[0], folders);
            }
        }
    }
}

/* NAME.html must not be one of the study's own pages. */
static void spare_study_pages(pep_job *job, pep_study_item *items, size_t count) {
    for (size_t i = 0; pep_ok(job) && i < count; i++) {
        if (!pep_same_word(items[i].name, "study") && !pep_same_word(items[i].name, "review")) {
            continue;
        }
        if (items[i].named_by_user) {
            pep_fail(job,
                     "the report of '%s' would replace a page of the study; rename it in the list",
                     items[i].name);
        }
        items[i].name = pep_format(job, "%s-%zu", items[i].name, i + 1);
    }
}

/* From the last item back, so that the first keeps the plain name. */
static void add_numbers(pep_job *job, pep_study_item *items, size_t count) {
    for (size_t i = count; i-- > 0;) {
        while (pep_ok(job) && !items[i].named_by_user && clashes(items, count, &items[i])) {
            items[i].name = pep_format(job, "%s-%zu", items[i].name, i + 1);
        }
    }
}

void pep_study_name_items(pep_job *job, pep_study_item *items, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (items[i].named_by_user) {
            items[i].name = safe_copy(job, items[i].name);
            if (pep_ok(job) && clashes(items, i, &items[i])) {
                pep_fail(job, "the list has two recordings named '%s'", items[i].name);
            }
        }
    }
    add_folders(job, items, count);
    if (pep_setting_given(job, "reports")) {
        spare_study_pages(job, items, count);
    }
    add_numbers(job, items, count);
}

void pep_study_name_people(pep_job *job, pep_study_item *items, size_t count) {
    for (size_t i = 0; i < count; i++) {
        items[i].name = safe_copy(job, items[i].person);
        items[i].named_by_user = false;
    }
    add_numbers(job, items, count);
}
