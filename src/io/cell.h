/* The cells of a line, and what each holds. */
#ifndef PEP_IO_CELL_H
#define PEP_IO_CELL_H

#include "io/span.h"
#include "numeric.h"

typedef enum {
    CELL_EMPTY, /* or NaN, NA and their kin */
    CELL_NUMBER,
    CELL_DATE,  /* with a time of day; the value is seconds since 1970 */
    CELL_CLOCK, /* a time of day alone; the value is seconds since midnight */
    CELL_TEXT
} cell_kind;

/* Cuts `line` into cells without their quotes and blanks. A space delimiter is any run of blanks.
 * Returns their number; past `capacity` they are counted and not stored. */
size_t pep_cell_split(span line, char delimiter, span *cells, size_t capacity);

/* What `cell` holds. Its value is NaN if it has none. */
cell_kind pep_cell_read(span cell, char decimal_mark, double *value);

/* A date or a time of day, else CELL_TEXT. */
cell_kind pep_cell_read_time(span cell, double *seconds);

/* Whether `cell` could be a whole number with thousands set off by `mark`, as 12,345 can. */
bool pep_cell_could_be_grouped(span cell, char mark);

extern const double pep_powers_of_ten[23];

enum { MOST_PLAIN_DIGITS = 18 }; /* which an int64_t holds */

/* Appends the digits at `at` to `*number`, and returns their end; or stops at one too many. */
static inline const char *cell_add_digits(const char *at, uint64_t *number) {
    UNROLLED for (int count = 0; count <= MOST_PLAIN_DIGITS; count++, at++) {
        const uint64_t digit = (uint64_t)(unsigned char)*at - '0';
        if (digit > 9) {
            break;
        }
        *number = *number * 10 + digit;
    }
    return at;
}

/* Reads a plain decimal such as -12.5 and returns its end, or null for anything harder. The text
 * must be followed by something that is no digit. */
static inline const char *cell_read_plain(const char *at, char decimal_mark, double *value) {
    const bool negative = *at == '-';
    at += negative;
    const char *const start = at;
    uint64_t digits = 0;
    at = cell_add_digits(at, &digits);
    ptrdiff_t length = at - start;
    ptrdiff_t decimals = 0;
    if (*at == decimal_mark) {
        const char *const first_decimal = at + 1;
        at = cell_add_digits(first_decimal, &digits);
        decimals = at - first_decimal;
        length += decimals;
    }
    if (length == 0 || length > MOST_PLAIN_DIGITS) {
        return NULL;
    }
    /* A signal's sign is a coin toss, on which a branch would often be mispredicted. */
    const int64_t whole = (int64_t)digits * (1 - 2 * (int64_t)negative);
    *value = (double)whole / pep_powers_of_ten[decimals];
    return at;
}

#endif
