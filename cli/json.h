/* The summaries that --json prints. */
#ifndef CLI_JSON_H
#define CLI_JSON_H

#include "command.h"
#include "pep/summary.h"

#include <cjson/cJSON.h>

extern const option JSON_OPTIONS[];

/* Whether --json was given. Fails if a table goes to standard output as well. */
bool json_wanted(const arguments *args);

/* An object that holds the program's version. */
cJSON *json_begin(void);

/* Adds the warnings, prints the object and frees it. */
void json_finish(cJSON *root);

/* NaN becomes null. */
void json_number(cJSON *object, const char *key, double value);
void json_interval(cJSON *object, const char *key, pep_confidence_interval interval);

/* Bytes that are not UTF-8, as a path may have, become question marks. */
void json_text(cJSON *object, const char *key, const char *text);

/* A new object at the end of `array`. */
cJSON *json_append(cJSON *array);

#endif
