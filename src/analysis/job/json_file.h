/* Reading back a record that was saved as JSON. */
#ifndef PEP_ANALYSIS_JSON_FILE_H
#define PEP_ANALYSIS_JSON_FILE_H

#include "job.h"

#include <cjson/cJSON.h>

typedef struct {
    pep_job *job;
    const char *path;
    const pep_stored_format *format;
    cJSON *root; /* null if it could not be read */
} pep_json_file;

/* Fails unless the file has this format and version. "-" is standard input. */
pep_json_file pep_json_file_open(pep_job *job, const char *path, const pep_stored_format *format);
void pep_json_file_close(pep_json_file *file);

/* Fails, and gives NaN, unless `object` has such a number. */
double pep_json_file_number(const pep_json_file *file, const cJSON *object, const char *key);

/* Empty unless `object` has such a text. */
const char *pep_json_text(const cJSON *object, const char *key);

/* The first item of a list. Null if that is empty, or `object` has no such list. */
const cJSON *pep_json_first(const cJSON *object, const char *key);

#endif
