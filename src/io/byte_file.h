/* The bytes of a file or a pipe, gzipped or not. Text is read from start to end. A binary format
 * first makes the file seekable, and then reads it at any place. */
#ifndef PEP_IO_BYTE_FILE_H
#define PEP_IO_BYTE_FILE_H

#include "io/message.h"
#include "io/numbers.h"
#include "io/span.h"

enum { BYTES_AT_ONCE = 1 << 16 }; /* the most that pep_bytes_at() gives */

typedef struct byte_file byte_file;

/* Whether there is a file at `path`, and not a folder or a pipe. */
bool pep_is_file(const char *path);

/* "-" is standard input. Close the file even on failure. */
pep_status pep_bytes_open(byte_file **file, const char *path, pep_io_error *error);
void pep_bytes_close(byte_file *file);

/* The path, or "standard input". */
const char *pep_bytes_name(const byte_file *file);

/* Its first 4 KiB, by which its format is known. */
span pep_bytes_start(const byte_file *file);

/* Whether it is neither a pipe nor gzipped. */
bool pep_bytes_are_plain(const byte_file *file);

/* The next bytes: fewer than `wanted` only at the end. */
pep_status pep_bytes_read(byte_file *file, void *bytes, size_t wanted, size_t *got,
                          pep_io_error *error);

/* The share of the file that those calls have taken; NaN for a pipe. */
double pep_bytes_progress(const byte_file *file);

/* In place of reading. A file that is not plain is copied to a temporary one. */
pep_status pep_bytes_make_seekable(byte_file *file, pep_io_error *error);

/* The rest is for a seekable file. What lies past its end, or cannot be read, is null, NaN or 0. So
 * a parser checks the values that it gets, and asks pep_bytes_status() once, at its end. */
uint64_t pep_bytes_size(const byte_file *file);
pep_status pep_bytes_status(const byte_file *file, pep_io_error *error);

/* Numbers are little-endian until this is called. */
void pep_bytes_set_big_endian(byte_file *file, bool big_endian);

/* Each is valid until the next call on the file. The text ends at its first zero byte. */
const uint8_t *pep_bytes_at(byte_file *file, uint64_t offset, size_t size);
span pep_bytes_text(byte_file *file, uint64_t offset, size_t size);

double pep_bytes_number(byte_file *file, uint64_t offset, number_type type);
uint64_t pep_bytes_unsigned(byte_file *file, uint64_t offset, size_t size);

void pep_bytes_samples(byte_file *file, sample_run run, float *samples, size_t count);

/* A part of a file, as the context of pep_bytes_supply(), which is a `byte_supply`. */
typedef struct {
    byte_file *file;
    uint64_t at, end;
} byte_range;

size_t pep_bytes_supply(void *range, void *bytes, size_t wanted);

#endif
