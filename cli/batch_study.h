/* The study table of a batch: a row for each recording and period. */
#ifndef CLI_BATCH_STUDY_H
#define CLI_BATCH_STUDY_H

#include "batch_plan.h"

#include <cjson/cJSON.h>

/* One or the other, once the recording has been run. */
typedef struct {
    cJSON *summary; /* as from analyze --json */
    char *error;
} batch_result;

void study_write_header(FILE *stream);
void study_write_rows(FILE *stream, const batch_item *item, const batch_result *result,
                      const char *beats_file);

/* A line for a person on standard output; warnings and the error on standard error. */
void study_print(const batch_item *item, const batch_result *result);

#endif
