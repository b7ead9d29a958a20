#include "io/cell.h"

#include "numeric.h"

#include <math.h>

const double pep_powers_of_ten[23] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                      1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static const char *const MISSING[] = {"",     "nan",  "-nan", "na",  "n/a",  "#n/a", "<na>",
                                      "null", "none", "-",    "inf", "-inf", "+inf"};
static const char UNICODE_MINUS[] = "\xE2\x88\x92";
static const char *const GROUP_MARKS[] = {" ",           "'", "\xA0", "\xC2\xA0", "\xE2\x80\xAF",
                                          "\xE2\x80\x99"};

static bool delimits(char c, char delimiter) {
    return delimiter == ' ' ? is_blank(c) : c == delimiter;
}

/* Takes the cell at `at` and returns the delimiter after it, or `end`. */
static const char *take_cell(const char *at, const char *end, char delimiter, span *cell) {
    while (at < end && is_blank(*at) && *at != delimiter) {
        at++;
    }
    const char *closing = at < end && *at == '"' ? pep_closing_quote(at, end) : NULL;
    const char *stop = closing ? closing : at;
    while (stop < end && !delimits(*stop, delimiter)) {
        stop++;
    }
    *cell = pep_span_trim((span){at, stop});
    if (closing && closing + 1 == cell->end) {
        *cell = pep_span_trim((span){at + 1, closing});
    }
    return stop;
}

size_t pep_cell_split(span line, char delimiter, span *cells, size_t capacity) {
    if (delimiter == ' ') {
        line = pep_span_trim(line);
    }
    size_t count = 0;
    for (const char *at = line.start;; at++) {
        span cell;
        while (delimiter == ' ' && at < line.end && is_blank(*at)) {
            at++;
        }
        at = take_cell(at, line.end, delimiter, &cell);
        if (count++ < capacity) {
            cells[count - 1] = cell;
        }
        if (at == line.end) {
            return count;
        }
    }
}

typedef struct {
    uint64_t digits;
    long exponent;
    size_t length;
} decimal;

static bool take_word(span *rest, const char *word) {
    const bool there = pep_span_starts_with(*rest, word);
    rest->start += there ? strlen(word) : 0;
    return there;
}

static bool take_minus(span *rest) {
    return !take_word(rest, "+") && (take_word(rest, "-") || take_word(rest, UNICODE_MINUS));
}

static size_t count_digits(span text) {
    const char *at = text.start;
    while (at < text.end && is_digit(*at)) {
        at++;
    }
    return (size_t)(at - text.start);
}

static void take_digits(span *rest, decimal *number, bool after_mark) {
    for (size_t left = count_digits(*rest); left > 0; left--, rest->start++, number->length++) {
        const bool fits = number->digits < UINT64_MAX / 10 - 1;
        if (fits) {
            number->digits = number->digits * 10 + (uint64_t)(*rest->start - '0');
        }
        number->exponent += after_mark ? -(long)fits : (long)!fits;
    }
}

/* A thousands mark counts only before exactly three digits. */
static bool take_group_mark(span *rest, char other_mark) {
    span after = *rest;
    bool marked = take_word(&after, (const char[]){other_mark, '\0'});
    for (size_t i = 0; !marked && i < COUNT_OF(GROUP_MARKS); i++) {
        marked = take_word(&after, GROUP_MARKS[i]);
    }
    if (!marked || count_digits(after) != 3) {
        return false;
    }
    *rest = after;
    return true;
}

static void take_whole_part(span *rest, decimal *number, char other_mark) {
    const size_t lead = count_digits(*rest);
    const bool may_group = lead >= 1 && lead <= 3 && *rest->start != '0';
    do {
        take_digits(rest, number, false);
    } while (may_group && take_group_mark(rest, other_mark));
}

static bool take_exponent(span *rest, decimal *number) {
    if (!take_word(rest, "e")) {
        return true;
    }
    const bool negative = take_minus(rest);
    decimal power = {0};
    take_digits(rest, &power, false);
    if (power.length < 1 || power.length > 4) {
        return false;
    }
    number->exponent += negative ? -(long)power.digits : (long)power.digits;
    return true;
}

static double value_of(decimal number) {
    const size_t magnitude = (size_t)(number.exponent < 0 ? -number.exponent : number.exponent);
    const double scale = magnitude < COUNT_OF(pep_powers_of_ten) ? pep_powers_of_ten[magnitude]
                                                                 : pow(10, (double)magnitude);
    return number.exponent < 0 ? (double)number.digits / scale : (double)number.digits * scale;
}

static bool read_number(span rest, char decimal_mark, double *value) {
    const bool negative = take_minus(&rest);
    decimal number = {0};
    take_whole_part(&rest, &number, decimal_mark == '.' ? ',' : '.');
    if (take_word(&rest, (const char[]){decimal_mark, '\0'})) {
        take_digits(&rest, &number, true);
    }
    if (!number.length || !take_exponent(&rest, &number) || rest.start != rest.end) {
        return false;
    }
    *value = negative ? -value_of(number) : value_of(number);
    return isfinite(*value);
}

cell_kind pep_cell_read(span cell, char decimal_mark, double *value) {
    if (read_number(cell, decimal_mark, value)) {
        return CELL_NUMBER;
    }
    *value = (double)NAN;
    if (pep_span_is_one_of(cell, MISSING, COUNT_OF(MISSING))) {
        return CELL_EMPTY;
    }
    return pep_cell_read_time(cell, value);
}

bool pep_cell_could_be_grouped(span cell, char mark) {
    decimal number = {0};
    take_minus(&cell);
    take_whole_part(&cell, &number, mark);
    return cell.start == cell.end;
}
