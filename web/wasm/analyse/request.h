/* The user's files and settings, and the jobs that are made of them. */
#ifndef WEB_ANALYSE_REQUEST_H
#define WEB_ANALYSE_REQUEST_H

#include "calls.h"

/* Any other role is the name of the setting that takes the file. */
#define ROLE_RECORDING "recording"
#define ROLE_LISTED "listed" /* the study's list names it */
#define ROLE_OTHER "other"   /* read only if a header or an option names it */

typedef struct {
    const char *path, *role;
    bool is_guessed;
} given_file;

/* Null past the last. */
given_file *request_file_at(size_t index);
bool has_role(const given_file *file, const char *role);
/* The first with that role, or null. */
const given_file *request_first(const char *role);

/* A job with all files and settings. Null, with an error for the page, if the request is faulty. */
pep_job *request_job(const char *task);
/* A job without files, and with only those settings that say how to read one. */
pep_job *request_reading_job(const char *task);

/* The stretch of the progress bar that a job fills. */
typedef struct {
    size_t index, count;
} stage;

pep_status run_stage(pep_job *job, stage at);
/* An error, with a way out where the page's own limits caused it; valid until the next call. `part`
 * names what failed, or is null. */
const char *error_of(const char *part, const char *error, pep_status status);
/* Gives the page the job's warnings and its error. Returns whether it has none. */
bool tell_outcome(const pep_job *job);

#endif
