#include "roles.h"

#include "pep/study.h"
#include "pep/table.h"
#include "request.h"

#include <stdio.h>
#include <string.h>

/* The first that a table has decides. Our own results have a version, and are no input. */
static const struct {
    const char *column, *role;
} TELLING_COLUMNS[] = {{"format_version", ROLE_OTHER},
                       {"file", "list"},
                       {"files", "list"},
                       {"file1", "list"},
                       {"path", "list"},
                       {"from_s", "epochs"},
                       {"start_s", "epochs"},
                       {"from", "epochs"},
                       {"start", "epochs"},
                       {"offset_s", "epochs"},
                       {"length_s", "epochs"},
                       {NULL, NULL}};

static const struct {
    const char *text, *role;
} TELLING_STARTS[] = {{"\"pep corrections\"", "corrections"},
                      {"\"pep profile\"", "profile"},
                      {"<!DOCTYPE html>", ROLE_OTHER},
                      {NULL, NULL}};

static const char *role_by_start(const char *path) {
    char start[256] = "";
    FILE *file = fopen(path, "rb");
    if (file) {
        (void)fread(start, 1, sizeof start - 1, file);
        (void)fclose(file);
    }
    size_t i = 0;
    while (TELLING_STARTS[i].text && !strstr(start, TELLING_STARTS[i].text)) {
        i++;
    }
    return TELLING_STARTS[i].role;
}

static const char *role_by_columns(const char *path) {
    pep_table *table = NULL;
    size_t i = 0, column = 0;
    if (pep_table_open(&table, path, NULL, NULL) != PEP_OK) {
        return NULL;
    }
    while (TELLING_COLUMNS[i].column &&
           pep_table_find(table, TELLING_COLUMNS[i].column, &column, NULL) != PEP_OK) {
        i++;
    }
    pep_table_close(table);
    return TELLING_COLUMNS[i].role;
}

const char *role_by_content(const char *path) {
    const char *role = role_by_start(path);
    role = role ? role : role_by_columns(path);
    return role ? role : ROLE_RECORDING;
}

static void guess_again(const char *path, const char *role) {
    given_file *file = NULL;
    for (size_t i = 0; (file = request_file_at(i)) != NULL; i++) {
        file->role = file->is_guessed && !strcmp(file->path, path) ? role : file->role;
    }
}

/* Sets aside the files that a header names. Returns whether two recordings start with a channel of
 * one name, as those of a study do, and the files of one recording do not. */
static bool open_recordings(void) {
    char first_name[256] = "";
    size_t opened = 0;
    bool alike = false;
    const given_file *file = NULL;
    for (size_t i = 0; (file = request_file_at(i)) != NULL; i++) {
        pep_recording *recording = NULL;
        if (!has_role(file, ROLE_RECORDING) ||
            pep_recording_open(&recording, &file->path, 1, NULL, NULL) != PEP_OK) {
            continue;
        }
        for (size_t k = 1; pep_recording_file(recording, k); k++) {
            guess_again(pep_recording_file(recording, k), ROLE_OTHER);
        }
        if (!strcmp(pep_recording_file(recording, 0), file->path)) {
            const char *name = pep_recording_channel(recording, 0)->name;
            alike |= opened && !strcmp(first_name, name);
            if (!opened++) {
                (void)snprintf(first_name, sizeof first_name, "%s", name);
            }
        } else {
            guess_again(file->path, ROLE_OTHER);
        }
        pep_recording_close(recording);
    }
    return alike;
}

pep_job *listed_study(void) {
    const given_file *list = request_first("list");
    pep_job *study = list ? pep_job_create("batch") : NULL;
    if (list) {
        pep_job_set(study, "list", list->path);
        pep_study_plan(study);
    }
    return study;
}

/* The list alone then says which recordings are the study's. */
static void follow_list(const pep_job *study) {
    given_file *file = NULL;
    for (size_t i = 0; (file = request_file_at(i)) != NULL; i++) {
        file->role = file->is_guessed && has_role(file, ROLE_RECORDING) ? ROLE_OTHER : file->role;
    }
    for (size_t i = 1; pep_job_input(study, i); i++) { /* the first is the list itself */
        guess_again(pep_job_input(study, i), ROLE_LISTED);
    }
}

const char *guess_roles(void) {
    given_file *file = NULL;
    for (size_t i = 0; (file = request_file_at(i)) != NULL; i++) {
        file->role = file->is_guessed ? role_by_content(file->path) : file->role;
    }
    pep_job *study = listed_study();
    const bool is_study = open_recordings() || study;
    if (study) {
        follow_list(study);
    }
    pep_job_free(study);
    for (size_t i = 0; (file = request_file_at(i)) != NULL; i++) {
        page_role(file->path, file->role);
    }
    return is_study ? "batch" : "analyze";
}
