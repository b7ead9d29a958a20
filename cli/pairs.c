#include "pairs.h"

#include "input.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

const option PAIR_OPTIONS[] = {
    {"a", OPTION_TEXT, "NAME", "the column of the first method; differences are a - b"},
    {"b", OPTION_TEXT, "NAME", "the column of the second"},
    {"a-error", OPTION_TEXT, "NAME|VALUE",
     "half-width of a's error bars: a column's name, or one value"},
    {"b-error", OPTION_TEXT, "NAME|VALUE", "the same for b"},
    {"subject", OPTION_TEXT, "NAME", "the column that tells people apart, for repeated measures"},
    {0},
};

typedef struct {
    double a, b, a_error, b_error;
    char *subject;
    size_t order;
} pair;

typedef struct {
    pair *items;
    size_t count;
} pair_list;

/* A column, or one value for every row. */
typedef struct {
    bool in_column;
    size_t column;
    double value;
} error_source;

static error_source error_source_of(const pep_table *table, const char *text) {
    error_source source = {.value = (double)NAN};
    if (text && !parse_number(text, &source.value)) {
        source = (error_source){.in_column = true, .column = table_find(table, text)};
    }
    require_valid(source.value < 0 ? "an error bar cannot be negative" : NULL);
    return source;
}

static double error_in_row(const pep_table *table, const char *path, error_source source) {
    const double value = source.in_column ? table_number(table, source.column) : source.value;
    if (value < 0) {
        fail(EXIT_NO_RESULT, "%s: line %" PRIu64 ": an error bar cannot be negative", path,
             pep_table_line(table));
    }
    return value;
}

static void read_pairs(const arguments *args, const char *path, pair_list *list) {
    pep_table *table = table_open(args, path);
    const size_t a = table_find(table, option_required(args, "a"));
    const size_t b = table_find(table, option_required(args, "b"));
    const error_source a_error = error_source_of(table, option_text(args, "a-error"));
    const error_source b_error = error_source_of(table, option_text(args, "b-error"));
    const char *subject_name = option_text(args, "subject");
    const size_t subject = subject_name ? table_find(table, subject_name) : 0;
    while (table_next(table)) {
        list->items = grow(list->items, list->count, sizeof *list->items);
        list->items[list->count] =
            (pair){.a = table_number(table, a),
                   .b = table_number(table, b),
                   .a_error = error_in_row(table, path, a_error),
                   .b_error = error_in_row(table, path, b_error),
                   .subject = text_of("%s", subject_name ? pep_table_text(table, subject) : path),
                   .order = list->count};
        const pair *added = &list->items[list->count++];
        if (!*added->subject && !isnan(added->a - added->b)) {
            fail(EXIT_NO_RESULT,
                 "%s: line %" PRIu64 ": '%s' is empty; name the person in every row", path,
                 pep_table_line(table), subject_name);
        }
    }
    pep_table_close(table);
}

static int by_subject(const void *left, const void *right) {
    const pair *a = left;
    const pair *b = right;
    const int order = strcmp(a->subject, b->subject);
    return order ? order : (a->order > b->order) - (a->order < b->order);
}

static void spread_into_columns(pair_list *list, pairs *into) {
    if (list->count) {
        qsort(list->items, list->count, sizeof *list->items, by_subject);
    }
    into->count = list->count;
    into->a = allocate(list->count, sizeof(double));
    into->b = allocate(list->count, sizeof(double));
    into->a_error = allocate(list->count, sizeof(double));
    into->b_error = allocate(list->count, sizeof(double));
    into->subjects = allocate(list->count, sizeof(uint32_t));
    for (size_t i = 0; i < list->count; i++) {
        const pair *each = &list->items[i];
        into->a[i] = each->a;
        into->b[i] = each->b;
        into->a_error[i] = each->a_error;
        into->b_error[i] = each->b_error;
        into->subjects[i] =
            i ? into->subjects[i - 1] + (strcmp(each->subject, each[-1].subject) != 0) : 0;
    }
}

pairs pairs_load(const arguments *args) {
    pair_list list = {0};
    pairs loaded = {.a_name = option_required(args, "a"), .b_name = option_required(args, "b")};
    require_valid(option_given(args, "a-error") == option_given(args, "b-error")
                      ? NULL
                      : "--a-error and --b-error go together; 0 is a value without a bar");
    read_pairs(args, args->files[0], &list);
    spread_into_columns(&list, &loaded);
    for (size_t i = 0; i < list.count; i++) {
        free(list.items[i].subject);
    }
    free(list.items);
    return loaded;
}

void pairs_free(pairs *loaded) {
    free(loaded->a);
    free(loaded->b);
    free(loaded->a_error);
    free(loaded->b_error);
    free(loaded->subjects);
}
