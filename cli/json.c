#include "json.h"

#include "output.h"

#include <math.h>
#include <stdlib.h>

const option JSON_OPTIONS[] = {
    {"json", OPTION_FLAG, NULL, "print the summary as JSON"},
    {0},
};

bool json_wanted(const arguments *args) {
    if (option_given(args, "json") && output_took_stdout()) {
        fail(EXIT_WRONG_CALL, "--json and a table cannot both go to standard output");
    }
    return option_given(args, "json");
}

cJSON *json_begin(void) {
    cJSON *root = cJSON_CreateObject();
    cJSON_AddStringToObject(root, "version", pep_version());
    return root;
}

static size_t utf8_length(const unsigned char *text) {
    const size_t length = 1U + (*text >= 0xC2) + (*text >= 0xE0) + (*text >= 0xF0);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xC0U) != 0x80U) {
            return 0;
        }
    }
    return *text < 0x80 || (length > 1 && *text <= 0xF4) ? length : 0;
}

static cJSON *create_text(const char *text) {
    char *copy = text_of("%s", text);
    for (char *at = copy; *at;) {
        const size_t length = utf8_length((const unsigned char *)at);
        if (!length) {
            *at++ = '?';
        }
        at += length;
    }
    cJSON *item = cJSON_CreateString(copy);
    free(copy);
    return item;
}

/* Nine digits keep all that was measured, without the binary noise behind them. */
static cJSON *create_number(double value) {
    char digits[32];
    snprintf(digits, sizeof digits, "%.9g", value);
    return isfinite(value)
               ? cJSON_CreateNumber(value == floor(value) ? value : strtod(digits, NULL))
               : cJSON_CreateNull();
}

void json_finish(cJSON *root) {
    cJSON *warnings = cJSON_AddArrayToObject(root, "warnings");
    for (size_t i = 0; warning_at(i); i++) {
        cJSON_AddItemToArray(warnings, create_text(warning_at(i)));
    }
    char *text = cJSON_Print(root);
    require(text ? PEP_OK : PEP_ERROR_MEMORY);
    printf("%s\n", text ? text : "");
    cJSON_free(text);
    cJSON_Delete(root);
}

void json_number(cJSON *object, const char *key, double value) {
    cJSON_AddItemToObject(object, key, create_number(value));
}

void json_interval(cJSON *object, const char *key, pep_confidence_interval interval) {
    cJSON *ends = cJSON_AddArrayToObject(object, key);
    cJSON_AddItemToArray(ends, create_number(interval.low));
    cJSON_AddItemToArray(ends, create_number(interval.high));
}

void json_text(cJSON *object, const char *key, const char *text) {
    cJSON_AddItemToObject(object, key, text ? create_text(text) : cJSON_CreateNull());
}

cJSON *json_append(cJSON *array) {
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(array, object);
    return object;
}
