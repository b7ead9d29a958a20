/* What the analysis asks of the operating system, beside the calls in io/os_file.h. */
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

/* Whether `path` can be read only once, as standard input or a pipe. */
bool pep_is_pipe(const char *path);
bool pep_is_same_file(const char *one, const char *other);

#endif
