/* Finding a column by what a person calls it. */
#ifndef PEP_IO_NAMES_H
#define PEP_IO_NAMES_H

#include "io/message.h"
#include "io/span.h"

/* "Time (s)" is the stem "Time" and the unit "s". Without brackets the unit is empty. */
span pep_name_stem(span name);
span pep_name_unit(span name);

typedef struct {
    const char *name;
    const char *alias; /* another name that it answers to; or null */
    size_t number;
} named;

typedef named (*name_lookup)(const void *items, size_t index);

/* On failure, the message starts with `where` and lists the items. */
pep_status pep_name_find(const void *items, size_t count, name_lookup lookup, const char *where,
                         const char *wanted, size_t *index, pep_io_error *error);

#endif
