/* JSON's text, as RFC 8259 has it. Jobs run under the C locale, so strtod() takes a point. */
#include "cjson/cJSON.h"

#include <stdlib.h>
#include <string.h>

enum { DEEPEST = 100 }; /* of nested values, which bounds the stack */

static bool take(const char **at, const char *word) {
    const bool is_there = !strncmp(*at, word, strlen(word));
    *at += is_there ? strlen(word) : 0;
    return is_there;
}

static bool take_token(const char **at, const char *word) {
    *at += strspn(*at, " \t\r\n");
    return take(at, word);
}

/* Four hexadecimal digits, or -1. */
static long take_unit(const char **at) {
    char digits[5] = "";
    for (size_t i = 0; i < 4; i++) {
        if (!**at || !strchr("0123456789abcdefABCDEF", **at)) {
            return -1;
        }
        digits[i] = *(*at)++;
    }
    return strtol(digits, NULL, 16);
}

/* The character of an escape, from after its backslash; or -1. */
static long take_escape(const char **at) {
    static const char WRITTEN[] = "\"\\/bfnrt";
    static const char MEANT[] = "\"\\/\b\f\n\r\t";
    if (!take(at, "u")) {
        const char *found = **at ? strchr(WRITTEN, *(*at)++) : NULL;
        return found ? MEANT[found - WRITTEN] : -1;
    }
    const long first = take_unit(at);
    if (first < 0xD800 || first > 0xDFFF) {
        return first;
    }
    const long second = first < 0xDC00 && take(at, "\\u") ? take_unit(at) : -1;
    const bool is_pair = second >= 0xDC00 && second <= 0xDFFF;
    return is_pair ? 0x10000 + (first - 0xD800) * 0x400 + second - 0xDC00 : -1;
}

static char *put_utf8(char *to, long code) {
    static const int LEADS[] = {0x00, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *to++ = (char)(LEADS[more] | code >> (6 * more));
    while (more-- > 0) {
        *to++ = (char)(0x80 | (code >> (6 * more) & 0x3F));
    }
    return to;
}

/* From after the opening quote. No escape is shorter than its character. */
static bool take_text(const char **at, char **text) {
    const char *end = *at;
    while (*end && *end != '"') {
        end += *end == '\\' && end[1] ? 2 : 1;
    }
    char *to = *text = *end ? calloc((size_t)(end - *at) + 1, 1) : NULL;
    while (to && *at < end) {
        if (take(at, "\\")) {
            const long code = take_escape(at);
            to = code < 0 ? NULL : put_utf8(to, code);
        } else {
            *to++ = *(*at)++;
        }
    }
    return to && take(at, "\"");
}

static bool take_number(const char **at, double *number) {
    const size_t length = strspn(*at, "0123456789+-.eE");
    char *end = NULL;
    *number = strtod(*at, &end);
    const bool is_number = length && end == *at + length && **at != '+' && **at != '.';
    *at += is_number ? length : 0;
    return is_number;
}

static bool take_value(const char **at, cJSON *item, int depth);

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool take_parts(const char **at, cJSON *parent, const char *closer, int depth) {
    if (take_token(at, closer)) {
        return true;
    }
    cJSON **link = &parent->child;
    do {
        cJSON *part = *link = depth < DEEPEST ? cJSON_CreateObject() : NULL;
        if (!part ||
            (parent->kind == JSON_OBJECT &&
             !(take_token(at, "\"") && take_text(at, &part->string) && take_token(at, ":"))) ||
            !take_value(at, part, depth + 1)) {
            return false;
        }
        link = &part->next;
    } while (take_token(at, ","));
    return take_token(at, closer);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static bool take_value(const char **at, cJSON *item, int depth) {
    /* How a value of each kind starts, in their order. What is none of these may be a number. */
    static const char *const STARTS[] = {"null", "false", "true", NULL, "\"", "[", "{"};
    item->kind = JSON_NUMBER;
    for (unsigned kind = JSON_NULL; kind <= JSON_OBJECT && item->kind == JSON_NUMBER; kind++) {
        item->kind = STARTS[kind] && take_token(at, STARTS[kind]) ? kind : JSON_NUMBER;
    }
    switch (item->kind) {
    case JSON_NUMBER:
        return take_number(at, &item->valuedouble);
    case JSON_TEXT:
        return take_text(at, &item->valuestring);
    case JSON_ARRAY:
        return take_parts(at, item, "]", depth);
    case JSON_OBJECT:
        return take_parts(at, item, "}", depth);
    default:
        return true;
    }
}

cJSON *cJSON_ParseWithOpts(const char *text, const char **end, bool refuses_more) {
    cJSON *root = cJSON_CreateObject();
    take(&text, "\xEF\xBB\xBF"); /* Notepad's byte order mark */
    const bool is_whole = root && take_value(&text, root, 0) && take_token(&text, "");
    if (end) {
        *end = text;
    }
    if (!is_whole || (refuses_more && *text)) {
        cJSON_Delete(root);
        return NULL;
    }
    return root;
}

cJSON *cJSON_ParseWithLength(const char *text, size_t length) {
    char *ended = text ? calloc(length + 1, 1) : NULL;
    cJSON *root = ended ? cJSON_ParseWithOpts(memcpy(ended, text, length), NULL, false) : NULL;
    free(ended);
    return root;
}
