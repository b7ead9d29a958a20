/* Files for the readers' tests, and a recording read whole. */
#ifndef PEP_TESTS_FILES_H
#define PEP_TESTS_FILES_H

#include "check.h"
#include "pep/recording.h"

#include <stdio.h>

/* A path in the build folder that no other test program uses. */
#define SCRATCH(name) PEP_SCRATCH name

FILE *file_create(const char *path);
void file_finish(FILE *file);

/* Returns `path`. */
const char *file_with(const char *path, const char *text);

#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)
void check_contains(const char *text, const char *part, const char *file, int line);

/* For pep_io_config::on_warning, with a pep_io_error as the context. */
void keep_warning(const char *message, void *context);

enum { MOST_SAMPLES = 40000, MOST_CHANNELS = 3 };

typedef struct {
    pep_status status;
    pep_io_error error, last_warning;
    double rate_hz;
    size_t count;
    uint64_t bridged;
    int64_t places[MOST_SAMPLES]; /* on the time base */
    float samples[MOST_CHANNELS][MOST_SAMPLES];
} reading;

/* Reads the channels `names` of `paths`; both lists end in null, and `config` may be null. The
 * result lasts until the next call. */
const reading *read_channels(const char *const *paths, const char *const *names,
                             const pep_io_config *config);

#define LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

size_t count_missing(const reading *of, size_t channel);

#endif
