/* What the fuzz targets share. Each is one function that libFuzzer, or replay.c, calls. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "pep/io.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A promise of the code under test. Unlike assert(), it holds in every build type. */
#define PROMISE(condition) ((condition) ? (void)0 : broken_promise(#condition, __FILE__, __LINE__))
__attribute__((noreturn)) void broken_promise(const char *condition, const char *file, int line);

/* The part of an input that has not been used yet. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
} input;

/* A byte, or 0 past the end; and up to `count` of them. */
uint8_t take_byte(input *rest);
input take_bytes(input *rest, size_t count);

/* The same bytes in a heap block of just their size, where reading past them is caught. */
uint8_t *exact_copy(input part);

/* Writes a file in the current folder. */
void write_file(const char *name, input content);

/* Settings from the low six bits of `choice`; 0 gives the defaults. */
pep_io_config reader_config(uint8_t choice);

/* Whether a reader's call succeeded. A failure must have a message. */
bool succeeded(pep_status status, const pep_io_error *error);

/* Reads a string to its end. */
void check_text(const char *text);

#endif
