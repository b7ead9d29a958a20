/* JSON, as the command prints it. */
#ifndef CLI_JSON_H
#define CLI_JSON_H

#include "pep/analysis.h"

#include <cjson/cJSON.h>
#include <stdio.h>

/* Writes nothing for null. */
void json_write(const pep_fact *record, FILE *stream);

/* Writes the object, and frees it. */
void json_finish(cJSON *root, FILE *stream);

#endif
