#include "manual.h"

#include "json.h"

#include <stdlib.h>
#include <string.h>

enum { LISTING_FORMAT_VERSION = 1 };

static void json_text(cJSON *object, const char *key, const char *text) {
    cJSON_AddItemToObject(object, key, text ? cJSON_CreateString(text) : cJSON_CreateNull());
}

static cJSON *json_append(cJSON *array) {
    cJSON *object = cJSON_CreateObject();
    cJSON_AddItemToArray(array, object);
    return object;
}

static void add_option(cJSON *options, const option *spec) {
    static const char *const TYPES[] = {
        [OPTION_FLAG] = "flag",     [OPTION_TEXT] = "text",         [OPTION_INPUT] = "input",
        [OPTION_INPUTS] = "inputs", [OPTION_OUTPUT] = "output",     [OPTION_CHOICE] = "choice",
        [OPTION_NUMBER] = "number", [OPTION_POSITIVE] = "positive", [OPTION_COUNT] = "count"};
    cJSON *object = json_append(options);
    json_text(object, "name", spec->name);
    json_text(object, "short", strcmp(spec->name, "output") != 0 ? NULL : "o");
    json_text(object, "type", TYPES[spec->type]);
    json_text(object, "value", spec->value);
    json_text(object, "help", spec->help);
    if (spec->type == OPTION_CHOICE) {
        cJSON *choices = cJSON_AddArrayToObject(object, "choices");
        char *words = text_of("%s", spec->value);
        for (const char *word = strtok(words, "|"); word; word = strtok(NULL, "|")) {
            cJSON_AddItemToArray(choices, cJSON_CreateString(word));
        }
        free(words);
    }
}

static void add_command(cJSON *commands, const command *of) {
    cJSON *object = json_append(commands);
    json_text(object, "name", of->name);
    json_text(object, "summary", of->summary);
    json_text(object, "usage", of->usage);
    cJSON_AddNumberToObject(object, "least_files", (double)of->least_files);
    cJSON_AddItemToObject(object, "most_files",
                          of->most_files == SIZE_MAX ? cJSON_CreateNull()
                                                     : cJSON_CreateNumber((double)of->most_files));
    cJSON *options = cJSON_AddArrayToObject(object, "options");
    for (size_t i = 0; command_option(of, i); i++) {
        add_option(options, command_option(of, i));
    }
}

static void print_listing(void) {
    cJSON *root = cJSON_CreateObject();
    json_text(root, "version", pep_version());
    cJSON_AddNumberToObject(root, "format_version", LISTING_FORMAT_VERSION);
    cJSON *commands = cJSON_AddArrayToObject(root, "commands");
    for (const command *const *each = COMMANDS; *each; each++) {
        add_command(commands, *each);
    }
    cJSON_AddArrayToObject(root, "warnings");
    json_finish(root, stdout);
}

bool manual_print(const char *word) {
    static const struct {
        const char *word;
        void (*print)(void);
    } FORMS[] = {{"--man", manual_print_page},
                 {"--bash-completion", manual_print_completion},
                 {"--json", print_listing}};
    for (size_t i = 0; i < COUNT_OF(FORMS); i++) {
        if (!strcmp(word, FORMS[i].word)) {
            FORMS[i].print();
            return true;
        }
    }
    return false;
}
