/* A source whose signals are each a known number of evenly spaced samples, read by themselves. The
 * binary formats build on this. */
#ifndef PEP_IO_SOURCE_BINARY_H
#define PEP_IO_SOURCE_BINARY_H

#include "io/source.h"

typedef struct binary_source binary_source;

typedef struct {
    const char *format;
    size_t size; /* of the format's own struct, which starts with a binary_source */
    /* Reads the header, and adds the signals and the events. */
    pep_status (*describe)(binary_source *self, pep_io_error *error);
    /* Writes `rows->count` samples of a signal, from number `first` on. They are asked for in
     * order. Their times are set, and may be changed. */
    pep_status (*fetch)(binary_source *self, size_t signal, uint64_t first, source_rows *rows,
                        pep_io_error *error);
    void (*release)(binary_source *self); /* or null */
} binary_kind;

struct binary_source {
    source base;
    const binary_kind *kind;
    byte_file *file;
    uint64_t counts[PEP_IO_MAX_COLUMNS], taken[PEP_IO_MAX_COLUMNS]; /* of each signal's samples */
};

/* Takes over `file`, which holds the samples. */
pep_status pep_binary_source_open(source **opened, const binary_kind *kind, byte_file *file,
                                  const pep_io_config *config, pep_io_error *error);

/* For a format whose header is a file of its own: the caller sets `file` and describes it. */
pep_status pep_binary_source_create(source **created, const binary_kind *kind, const char *path,
                                    const pep_io_config *config, pep_io_error *error);

/* Gives the signal the next column, and a group of its own. */
pep_status pep_binary_source_add(binary_source *self, channel_facts facts, uint64_t count,
                                 pep_io_error *error);

/* Warns if the file at `path` holds fewer `things` than its header claims, each of `size` bytes,
 * and fails if the claim is wild. */
pep_status pep_source_check_length(const source *self, const char *path, const char *things,
                                   double size, double claimed, double held, pep_io_error *error);

/* Warns that a recording was stopped and resumed `count` times, if it was. */
void pep_source_warn_of_seams(const source *self, size_t count);

#endif
