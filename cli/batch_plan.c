#include "batch_plan.h"

#include "batch_names.h"
#include "input.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Options that exclude each other: a row's own displaces the call's. */
static const char *const RIVALS[] = {" bcg scg icg ", " every epochs "};

typedef struct {
    const char *path;
    pep_table *table;
    size_t name_column; /* SIZE_MAX without one */
    const option *options[PEP_IO_MAX_COLUMNS];
    bool holds_files[PEP_IO_MAX_COLUMNS];
} list_file;

void words_add(word_list *list, char *word) {
    list->items = grow((void *)list->items, list->count, sizeof *list->items);
    list->items[list->count++] = word;
}

static void words_free(word_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i]);
    }
    free((void *)list->items);
}

static bool is_among(const char *words, const char *name) {
    const char *at = strstr(words, name);
    return at && at[-1] == ' ' && at[strlen(name)] == ' ';
}

static bool displaces(const option *own, const option *other) {
    bool rivals = own == other;
    for (size_t i = 0; i < COUNT_OF(RIVALS); i++) {
        rivals |= is_among(RIVALS[i], own->name) && is_among(RIVALS[i], other->name);
    }
    return rivals;
}

static bool row_overrides(const list_file *list, const option *spec) {
    for (size_t column = 0; list && column < pep_table_column_count(list->table); column++) {
        if (list->options[column] && displaces(list->options[column], spec) &&
            *pep_table_text(list->table, column)) {
            return true;
        }
    }
    return false;
}

static void add_option(batch_plan *plan, const option *spec, const char *value) {
    words_add(&plan->items[plan->count - 1].options,
              text_of(spec->type == OPTION_FLAG ? "--%s" : "--%s=%s", spec->name, value));
    if (spec->type == OPTION_INPUT) {
        words_add(&plan->inputs, text_of("%s", value));
    }
}

static void add_file(batch_plan *plan, char *path) {
    require_valid(strcmp(path, "-") != 0 ? NULL : "batch reads files, not standard input");
    words_add(&plan->items[plan->count - 1].files, path);
    words_add(&plan->inputs, text_of("%s", path));
}

/* With the call's options, but for those that the current row of `list`, if any, has itself. */
static batch_item *add_item(batch_plan *plan, const arguments *args, const command *shared,
                            const list_file *list) {
    plan->items = grow(plan->items, plan->count, sizeof *plan->items);
    plan->items[plan->count++] = (batch_item){0};
    const option *spec = NULL;
    for (size_t i = 0; (spec = command_option(shared, i)) != NULL; i++) {
        if (option_given(args, spec->name) && !row_overrides(list, spec)) {
            add_option(plan, spec, option_text(args, spec->name));
        }
    }
    return &plan->items[plan->count - 1];
}

NO_RETURN static void refuse_row(const list_file *list, const char *cause) {
    fail(EXIT_NO_RESULT, "%s: line %" PRIu64 ": %s", list->path, pep_table_line(list->table),
         cause);
}

/* "file", "files", "file2" and "File 2", but not "file size". */
static bool names_a_file_column(const char *name) {
    return (!strncasecmp(name, "file", 4) || !strncasecmp(name, "path", 4)) &&
           !name[4 + strspn(name + 4, "s _-0123456789")];
}

static void read_header(list_file *list, const command *shared) {
    const option *spec = NULL;
    size_t column = 0;
    for (size_t i = 0; (spec = command_option(shared, i)) != NULL; i++) {
        if (table_has(list->table, spec->name, &column)) {
            list->options[column] = spec;
        }
    }
    list->name_column = table_has(list->table, "name", &column) ? column : SIZE_MAX;
    bool has_files = false;
    for (column = 0; column < pep_table_column_count(list->table); column++) {
        list->holds_files[column] = names_a_file_column(pep_table_column_name(list->table, column));
        has_files |= list->holds_files[column];
    }
    if (!has_files) {
        fail(EXIT_NO_RESULT,
             "%s has no column 'file'. A list needs a header, and in each of its columns either "
             "numbers or words",
             list->path);
    }
    for (column = 0; column < pep_table_column_count(list->table); column++) {
        if (!list->holds_files[column] && !list->options[column] && column != list->name_column) {
            warn("%s: column '%s' is not a file, the name or an option, and is passed over",
                 list->path, pep_table_column_name(list->table, column));
        }
    }
}

/* A list and its files can be moved together. */
static char *beside_list(const list_file *list, const char *path) {
    const char *slash = *path == '/' ? NULL : strrchr(list->path, '/');
    return text_of("%.*s%s", slash ? (int)(slash + 1 - list->path) : 0, list->path, path);
}

static bool says_yes(const list_file *list, const char *cell) {
    static const char *const ANSWERS[] = {"no", "yes", "false", "true", "0", "1", "n", "y"};
    for (size_t i = 0; i < COUNT_OF(ANSWERS); i++) {
        if (!strcasecmp(cell, ANSWERS[i])) {
            return i % 2;
        }
    }
    refuse_row(list, text_of("'%s' should be yes or no", cell));
}

/* As it would be typed: a number has a decimal point, whatever the list's mark is. */
static char *option_cell(const list_file *list, size_t column) {
    const option_type type = list->options[column]->type;
    double value = (double)NAN;
    if (type == OPTION_INPUT) {
        return beside_list(list, pep_table_text(list->table, column));
    }
    const bool numeric = type == OPTION_NUMBER || type == OPTION_POSITIVE || type == OPTION_COUNT;
    return numeric && pep_table_number(list->table, column, &value, NULL) == PEP_OK && !isnan(value)
               ? text_of("%.15g", value)
               : text_of("%s", pep_table_text(list->table, column));
}

static void read_row(const list_file *list, batch_plan *plan, batch_item *item) {
    for (size_t column = 0; column < pep_table_column_count(list->table); column++) {
        const option *spec = list->options[column];
        const char *cell = pep_table_text(list->table, column);
        if (!*cell) {
            continue;
        }
        if (list->holds_files[column]) {
            add_file(plan, beside_list(list, cell));
        } else if (column == list->name_column) {
            item->name = text_of("%s", cell);
            item->named_by_user = true;
        } else if (spec && (spec->type != OPTION_FLAG || says_yes(list, cell))) {
            char *value = option_cell(list, column);
            add_option(plan, spec, value);
            free(value);
        }
    }
    if (!item->files.count) {
        refuse_row(list, "this row names no file");
    }
}

/* The call's --delimiter and --decimal are about the recordings, not about the list. */
static pep_table *open_list(const char *path) {
    pep_io_config config = pep_io_config_defaults();
    pep_table *table = table_open(&(arguments){0}, path);
    const char *second = pep_table_column_name(table, 1);
    if (second && !*second && names_a_file_column(pep_table_column_name(table, 0))) {
        /* One title: what looked like delimiters is part of the files' names. */
        pep_io_error error;
        pep_table_close(table);
        config.delimiter = '\t';
        require_read(pep_table_open(&table, path, &config, &error), &error);
    }
    return table;
}

static void read_list(batch_plan *plan, const arguments *args, const command *shared) {
    const char *path = option_text(args, "list");
    list_file list = {.path = path, .table = open_list(path)};
    words_add(&plan->inputs, text_of("%s", path));
    read_header(&list, shared);
    const size_t before = plan->count;
    while (table_next(list.table)) {
        read_row(&list, plan, add_item(plan, args, shared, &list));
    }
    if (plan->count == before) {
        fail(EXIT_NO_RESULT, "%s lists no recording", path);
    }
    pep_table_close(list.table);
}

batch_plan batch_plan_read(const arguments *args, const option *const *lists) {
    command shared = {0};
    for (size_t i = 0; lists[i]; i++) {
        shared.options[i] = lists[i];
    }
    batch_plan plan = {0};
    for (size_t i = 0; i < args->file_count; i++) {
        add_item(&plan, args, &shared, NULL);
        add_file(&plan, text_of("%s", args->files[i]));
    }
    if (option_given(args, "list")) {
        read_list(&plan, args, &shared);
    }
    require_valid(plan.count ? NULL : "name the recordings, or give --list");
    batch_name_items(plan.items, plan.count);
    return plan;
}

void batch_plan_free(batch_plan *plan) {
    for (size_t i = 0; i < plan->count; i++) {
        free(plan->items[i].name);
        words_free(&plan->items[i].files);
        words_free(&plan->items[i].options);
    }
    free(plan->items);
    words_free(&plan->inputs);
}
