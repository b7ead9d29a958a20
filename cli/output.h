/* Output files that appear whole or not at all, and never replace an input. */
#ifndef CLI_OUTPUT_H
#define CLI_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

/* Call for each input, before or after the outputs are opened. */
void output_protect(const char *input_path);

/* A stream to a temporary file beside `path`; or standard output for "-"; or null for null. */
FILE *output_open(const char *path);

/* Whether an output has taken standard output, which then gets no summary. */
bool output_took_stdout(void);

/* Closes every output and, if all were written without fault, gives each its name. */
void output_commit_all(void);

/* Removes the temporary files. Safe in a signal handler. */
void output_discard_all(void);

/* A file without a name, which vanishes when it is closed. */
FILE *output_scratch(void);

/* Cells of a CSV file. Text that a spreadsheet would run as a formula gets a leading apostrophe.
 * NaN is an empty cell. */
void csv_text(FILE *stream, const char *text);
void csv_number(FILE *stream, double value, int decimals);

#endif
