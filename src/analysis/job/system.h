/* All that the analysis asks of the operating system beyond ISO C. Each call has a plain answer
 * where there is no POSIX. */
#ifndef PEP_ANALYSIS_SYSTEM_H
#define PEP_ANALYSIS_SYSTEM_H

#include "pep/base.h"

#include <stdio.h>

/* Between these two, this thread reads and writes numbers with a decimal point, whatever locale the
 * program has chosen. */
typedef struct {
    void *own, *before;
} pep_locale;

pep_locale pep_locale_enter(void);
void pep_locale_leave(pep_locale locale);

/* WebAssembly has no place for one, and keeps everything in memory. */
#ifdef __wasm__
#define HAS_SCRATCH_FILES 0
#else
#define HAS_SCRATCH_FILES 1
#endif

/* A file in TMPDIR that vanishes when it is closed; null, with errno, if there can be none. */
FILE *pep_scratch_file(void);
bool pep_seek(FILE *file, uint64_t offset);

/* Whether `path` can be read only once, as standard input or a pipe. */
bool pep_is_pipe(const char *path);
bool pep_is_same_file(const char *one, const char *other);

#endif
