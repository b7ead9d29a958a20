#include "switches.h"

#if PEP_WITH_CJSON

#include "json_file.h"

#include "io/os_file.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static size_t largest_of(const pep_stored_format *format) {
    return format->largest ? format->largest : 65536;
}

static void read_text(const pep_json_file *file, char *text) {
    FILE *stream = strcmp(file->path, "-") != 0 ? pep_file_open(file->path) : pep_standard_input();
    const size_t size = stream ? fread(text, 1, largest_of(file->format), stream) : 0;
    if (!stream || ferror(stream)) {
        pep_fail_with(file->job, PEP_ERROR_IO,
                      pep_format(file->job, "%s: %s", file->path, strerror(errno)));
    } else if (size == largest_of(file->format) || strlen(text) < size) {
        pep_fail(file->job, "%s is not a %s, which is a short JSON file in UTF-8", file->path,
                 file->format->record);
    }
    if (stream && stream != stdin) {
        fclose(stream);
    }
}

static cJSON *parse(const pep_json_file *file, const char *text) {
    const char *end = text;
    cJSON *root = cJSON_ParseWithOpts(text, &end, true);
    if (!root) {
        size_t line = 1;
        for (const char *at = text; at < end; at++) {
            line += *at == '\n';
        }
        pep_fail(file->job, "%s: line %zu: this is not JSON, so it is not a %s", file->path, line,
                 file->format->record);
    }
    return root;
}

static void require_known_format(const pep_json_file *file) {
    const pep_stored_format *wanted = file->format;
    const char *format = cJSON_GetStringValue(cJSON_GetObjectItem(file->root, "format"));
    if (!format || strcmp(format, wanted->name) != 0) {
        pep_fail(file->job, "%s is not a %s: '%s' writes one", file->path, wanted->record,
                 wanted->writer);
    }
    const double version = pep_json_file_number(file, file->root, "format_version");
    if (version != wanted->version) {
        pep_fail(file->job, "%s: format_version is %g, but pep %s reads only %d%s", file->path,
                 version, pep_version(), wanted->version,
                 version > wanted->version ? "; use a newer pep" : "");
    }
}

pep_json_file pep_json_file_open(pep_job *job, const char *path, const pep_stored_format *format) {
    pep_json_file file = {job, path, format, NULL};
    char *text = pep_allocate(job, largest_of(format) + 1, 1);
    if (text) {
        read_text(&file, text);
        file.root = parse(&file, text);
        require_known_format(&file);
    }
    pep_release(text);
    return file;
}

void pep_json_file_close(pep_json_file *file) {
    cJSON_Delete(file->root);
    file->root = NULL;
}

double pep_json_file_number(const pep_json_file *file, const cJSON *object, const char *key) {
    const double value = cJSON_GetNumberValue(cJSON_GetObjectItem(object, key));
    if (isfinite(value)) {
        return value;
    }
    const bool is_part = object && object->string;
    pep_fail(file->job, "%s: %s%s has no number %s", file->path, is_part ? "" : "the ",
             is_part ? object->string : file->format->record, key);
    return (double)NAN;
}

const char *pep_json_text(const cJSON *object, const char *key) {
    const char *text = cJSON_GetStringValue(cJSON_GetObjectItem(object, key));
    return text ? text : "";
}

const cJSON *pep_json_first(const cJSON *object, const char *key) {
    const cJSON *list = cJSON_GetObjectItem(object, key);
    return cJSON_IsArray(list) ? list->child : NULL;
}

#endif
