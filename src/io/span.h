/* A piece of a line of text, and its conversion to a string. Nothing here reads the locale. */
#ifndef PEP_IO_SPAN_H
#define PEP_IO_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    const char *start, *end;
} span;

static inline span span_of(const char *string) {
    return (span){string, string + strlen(string)};
}

static inline size_t span_length(span text) {
    return (size_t)(text.end - text.start);
}

static inline const char *span_find(span text, char wanted) {
    return memchr(text.start, wanted, span_length(text));
}

static inline bool span_is(span one, span other) {
    return span_length(one) == span_length(other) &&
           !memcmp(one.start, other.start, span_length(one));
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static inline char lower_case(char c) {
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool is_letter(char c) {
    return lower_case(c) >= 'a' && lower_case(c) <= 'z';
}

/* Without blanks and no-break spaces at either end. */
span pep_span_trim(span text);

/* What `rest` holds before `mark`, or all of it. `rest` then starts after the mark. */
span pep_span_take_until(span *rest, char mark);

/* A number in `room`, with a decimal point. */
span pep_span_of_number(double value, char room[32]);

/* These three ignore letter case. */
bool pep_span_equals(span text, const char *word);
bool pep_span_starts_with(span text, const char *word);
bool pep_span_is_one_of(span text, const char *const *words, size_t count);

/* The quote before `end` that closes the one at `opening`, or null. A doubled one closes nothing.
 */
const char *pep_closing_quote(const char *opening, const char *end);

/* Writes a character as UTF-8 and returns its length, at most 4. */
size_t pep_utf8_encode(uint32_t code, char *output);

/* Writes `text` as UTF-8, taking it for Windows-1252 if it is not that already. Doubled quotes
 * become single and control characters spaces. `output` needs 3 bytes for each one, and one more.
 */
void pep_span_decode(span text, char *output);

/* The same in a new string, or null. */
char *pep_span_copy(span text);

/* An unchanged copy, or null. */
char *pep_string_copy(const char *string);

/* The start of `text`, for a message. */
typedef struct {
    char text[128];
} excerpt;

excerpt pep_span_excerpt(span text);

#endif
