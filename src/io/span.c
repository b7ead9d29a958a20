#include "io/span.h"

#include <stdio.h>
#include <stdlib.h>

static const char NO_BREAK_SPACE[] = "\xC2\xA0";

/* Bytes 0x80 to 0x9F of Windows-1252; the rest are their own code points. */
static const uint16_t WINDOWS_1252[32] = {
    0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};

span pep_span_trim(span text) {
    for (;;) {
        const size_t length = span_length(text);
        if (length >= 1 && is_blank(text.start[0])) {
            text.start++;
        } else if (length >= 1 && is_blank(text.end[-1])) {
            text.end--;
        } else if (length >= 2 && !memcmp(text.start, NO_BREAK_SPACE, 2)) {
            text.start += 2;
        } else if (length >= 2 && !memcmp(text.end - 2, NO_BREAK_SPACE, 2)) {
            text.end -= 2;
        } else {
            return text;
        }
    }
}

span pep_span_take_until(span *rest, char mark) {
    const char *end = span_find(*rest, mark);
    const span taken = {rest->start, end ? end : rest->end};
    rest->start = end ? end + 1 : rest->end;
    return taken;
}

span pep_span_of_number(double value, char room[32]) {
    (void)snprintf(room, 32, "%.15g", value);
    char *comma = strchr(room, ',');
    if (comma) {
        *comma = '.';
    }
    return span_of(room);
}

bool pep_span_starts_with(span text, const char *word) {
    for (; *word; word++, text.start++) {
        if (text.start == text.end || lower_case(*text.start) != lower_case(*word)) {
            return false;
        }
    }
    return true;
}

bool pep_span_equals(span text, const char *word) {
    return span_length(text) == strlen(word) && pep_span_starts_with(text, word);
}

bool pep_span_is_one_of(span text, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (pep_span_equals(text, words[i])) {
            return true;
        }
    }
    return false;
}

const char *pep_closing_quote(const char *opening, const char *end) {
    for (const char *at = opening + 1; at < end; at++) {
        if (*at == '"' && (at + 1 == end || at[1] != '"')) {
            return at;
        }
        at += *at == '"';
    }
    return NULL;
}

size_t pep_utf8_encode(uint32_t code, char *output) {
    static const unsigned char LEADS[] = {0, 0, 0xC0, 0xE0, 0xF0};
    const size_t length = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = length - 1; i > 0; i--, code >>= 6) {
        output[i] = (char)(0x80U | (code & 0x3FU));
    }
    output[0] = (char)(LEADS[length] | code);
    return length;
}

/* The length of the UTF-8 character that `text` starts with, or 0 if it starts with none. */
static size_t character_length(span text) {
    static const uint32_t LEAST[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char lead = (unsigned char)*text.start;
    if (lead < 0x80) {
        return 1;
    }
    const size_t length = 2U + (lead >= 0xE0) + (lead >= 0xF0);
    if (lead < 0xC0 || lead > 0xF4 || length > span_length(text)) {
        return 0;
    }
    uint32_t code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (((unsigned char)text.start[i] & 0xC0U) != 0x80U) {
            return 0;
        }
        code = code << 6 | ((unsigned char)text.start[i] & 0x3FU);
    }
    const bool surrogate = code >= 0xD800 && code < 0xE000;
    return code >= LEAST[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

static bool is_utf8(span text) {
    for (size_t length = 1; length && text.start < text.end; text.start += length) {
        length = character_length(text);
    }
    return text.start == text.end;
}

void pep_span_decode(span text, char *output) {
    const bool utf8 = is_utf8(text);
    for (const char *at = text.start; at < text.end; at++) {
        const unsigned char byte = (unsigned char)*at;
        if (byte < ' ' || byte == 0x7F) {
            *output++ = ' ';
        } else if (byte < 0x80 || utf8) {
            *output++ = *at;
            at += byte == '"' && at + 1 < text.end && at[1] == '"';
        } else {
            output += pep_utf8_encode(byte < 0xA0 ? WINDOWS_1252[byte - 0x80] : byte, output);
        }
    }
    *output = '\0';
}

char *pep_span_copy(span text) {
    char *copy = malloc(3 * span_length(text) + 1);
    if (copy) {
        pep_span_decode(text, copy);
    }
    return copy;
}

char *pep_string_copy(const char *string) {
    const size_t size = strlen(string) + 1;
    char *copy = malloc(size);
    return copy ? memcpy(copy, string, size) : NULL;
}

excerpt pep_span_excerpt(span text) {
    excerpt start;
    const size_t most = (sizeof start.text - 1) / 3;
    if (span_length(text) > most) {
        text.end = text.start + most;
    }
    pep_span_decode(text, start.text);
    return start;
}
