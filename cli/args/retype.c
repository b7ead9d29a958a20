#include "retype.h"

#include <stdlib.h>
#include <string.h>

/* Appends to `text`, which it frees. */
static char *with_word(char *text, const char *word) {
    const bool plain =
        *word &&
        !word[strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./,")];
    char *longer = text_of(plain ? "%s %s" : "%s '", text, word);
    for (; !plain; word++) {
        free(text);
        text = longer;
        longer = text_of("%s%s%c", text, *word == '\'' ? "'\\'" : "", *word ? *word : '\'');
        if (!*word) {
            break;
        }
    }
    free(text);
    return longer;
}

static bool has_room_for(const arguments *args, const char *name) {
    const option *spec = NULL;
    for (size_t i = 0; (spec = command_option(args->command, i)) != NULL; i++) {
        if (!strcmp(spec->name, name)) {
            return !option_given(args, name);
        }
    }
    return false;
}

char *retype_call(const arguments *args, const pep_fact *added) {
    char *text = text_of("pep %s", args->command->name);
    for (size_t i = 0; i < args->file_count; i++) {
        const char *path = args->files[i];
        char *word = text_of("%s%s", path[0] == '-' && path[1] ? "./" : "", path);
        text = with_word(text, word);
        free(word);
    }
    for (const given_option *given = args->options; given < args->options + args->option_count;
         given++) {
        const bool attached = !strncmp(given->text, "--", 2); /* or it would be an option */
        char *name = text_of(attached ? "--%s=%s" : "--%s", given->spec->name, given->text);
        text = with_word(text, name);
        text = given->spec->type == OPTION_FLAG || attached ? text : with_word(text, given->text);
        free(name);
    }
    for (const pep_fact *each = pep_fact_first(added); each; each = pep_fact_next(each)) {
        if (has_room_for(args, pep_fact_name(each))) {
            char *name = text_of("--%s", pep_fact_name(each));
            text = with_word(with_word(text, name), pep_fact_text(each));
            free(name);
        }
    }
    return text;
}
