/* The calls between the analysis module and its worker, page/analyse/worker.js. A module serves one
 * request and is then thrown away. */
#ifndef WEB_ANALYSE_CALLS_H
#define WEB_ANALYSE_CALLS_H

#include "linkage.h"
#include "pep/analysis.h"

/* The worker states the request. Its strings last as long as the module. */

/* A role is one of request.h's, or "" to have it guessed. */
void EXPORTED(request_file)(const char *path, const char *role);
void EXPORTED(request_setting)(const char *name, const char *value);
/* Further options as they would be typed. They are split in place. */
void EXPORTED(request_options)(char *text);

/* It then asks for one of these. A task is "analyze" or "batch", or for the first "" to guess. */
void EXPORTED(propose)(const char *task);
void EXPORTED(run)(const char *task);

/* The module answers. Pointers are valid during the call only. */

void IMPORTED(page_role)(const char *path, const char *role);
/* `value` is what a setting calls the channel. */
void IMPORTED(page_channel)(const char *value, const pep_fact *channel);
/* What a field of the form should start with. */
void IMPORTED(page_proposal)(const char *field, const char *value);

void IMPORTED(page_progress)(double share);
void IMPORTED(page_summary)(const char *text);
void IMPORTED(page_warning)(const char *sentence);
void IMPORTED(page_error)(const char *sentence);

/* Begins the file `stem` + `ending`, to which the next two add. A null `title` marks one of a
 * study's many. */
void IMPORTED(page_output)(const char *stem, const char *ending, const char *title);
void IMPORTED(page_write)(const char *text, size_t length);
void IMPORTED(page_write_json)(const pep_fact *record);

#endif
