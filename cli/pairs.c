#include "pairs.h"

#include "beat_columns.h"
#include "study_table.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NEWEST_VERSION = BEATS_FORMAT_VERSION }; /* the pairs file's has kept in step */

/* Two detectors may put R at different peaks of one QRS, but never this far apart. */
static const double DEFAULT_TOLERANCE_MS = 50;

const option PAIR_OPTIONS[] = {
    {"a", OPTION_TEXT, "NAME", "the column of the first method; differences are a - b"},
    {"b", OPTION_TEXT, "NAME", "the column of the second"},
    {"a-error", OPTION_TEXT, "NAME|VALUE",
     "half-width of a's error bars: a column's name, or one value"},
    {"b-error", OPTION_TEXT, "NAME|VALUE", "the same for b"},
    {"bars", OPTION_CHOICE, "u95|bound",
     "without --a and --b, which of pep's uncertainties are the error bars (default: u95)"},
    {"subject", OPTION_TEXT, "NAME",
     "the column that tells people apart, for repeated measures (default: each file is a person)"},
    {"offset", OPTION_NUMBER, "SECONDS", "for two beats tables: added to the second one's times"},
    {"tolerance", OPTION_POSITIVE, "MS",
     "and how far apart one beat's two Rs may be (default: 50)"},
    {0},
};

/* Where a file holds one method's measurements: names of columns, or null. */
typedef struct {
    const char *value;
    const char *error; /* may also be a number, for every row */
    const char *status;
} side;

typedef struct {
    double value, error;
} measurement;

typedef struct {
    double a, b, a_error, b_error;
    char *subject, *place;
    size_t order;
} pair;

typedef struct {
    pair *items;
    size_t count;
} pair_list;

static void add_pair(pair_list *list, measurement a, measurement b, char *subject, char *place) {
    list->items = grow(list->items, list->count, sizeof *list->items);
    pair *added = &list->items[list->count];
    *added = (pair){a.value, b.value, a.error, b.error, .order = list->count++};
    added->subject = subject;
    added->place = place;
}

static measurement measure(const study_table *file, side from) {
    measurement found = {study_table_number(file, from.value), (double)NAN};
    if (from.error && !parse_number(from.error, &found.error)) {
        found.error = study_table_number(file, from.error);
    }
    if (found.error < 0) {
        study_table_fail(file, "an error bar cannot be negative");
    }
    const char *status = from.status ? study_table_text(file, from.status) : NULL;
    if (status && strcmp(status, "ok") != 0) {
        found.value = (double)NAN;
    }
    return found;
}

/* Files with a pair in each row. */

static char *subject_in_row(const study_table *file, const char *column, bool needed) {
    const char *subject = column ? study_table_text(file, column) : file->path;
    if (!*subject && needed) {
        fail(EXIT_NO_RESULT, "%s: line %" PRIu64 ": '%s' is empty; name the person in every row",
             file->path, pep_table_line(file->table), column);
    }
    return text_of("%s", subject);
}

static char *place_of_row(const study_table *file) {
    const char *image = study_table_text(file, "image");
    return text_of("line %" PRIu64 "%s%s", pep_table_line(file->table), image ? ", " : "",
                   image ? image : "");
}

static void read_rows(const arguments *args, const study_table *file, side a, side b,
                      pair_list *list) {
    const char *subject = option_text(args, "subject");
    if (subject) {
        table_find(file->table, subject);
    }
    while (study_table_next(file)) {
        const measurement first = measure(file, a);
        const measurement second = measure(file, b);
        add_pair(list, first, second,
                 subject_in_row(file, subject, !isnan(first.value - second.value)),
                 place_of_row(file));
    }
}

static side named_side(const study_table *file, const char *value, const char *error) {
    double number = 0;
    table_find(file->table, value);
    if (error && !parse_number(error, &number)) {
        table_find(file->table, error);
    }
    require_valid(number < 0 ? "an error bar cannot be negative" : NULL);
    return (side){value, error, NULL};
}

static void read_named_columns(const arguments *args, const study_table *file, pair_list *list) {
    const side a = named_side(file, option_text(args, "a"), option_text(args, "a-error"));
    const side b = named_side(file, option_text(args, "b"), option_text(args, "b-error"));
    read_rows(args, file, a, b, list);
}

static bool wants_bounds(const arguments *args) {
    return option_choice(args, "bars", 0) == 1;
}

static void read_synced_pairs(const arguments *args, const study_table *file, pair_list *list) {
    static const char KIND[] =
        "a pairs file from 'pep sync'; name two columns with --a and --b, or give two beats tables";
    const bool bound = wants_bounds(args);
    const side a = {"wearable_ms", bound ? "wearable_bound_ms" : "wearable_u95_ms",
                    "wearable_status"};
    const side b = {"doppler_ms", bound ? "doppler_bound_ms" : "doppler_u95_ms", "doppler_status"};
    study_table_require(file, a.value, KIND);
    study_table_require(file, b.value, KIND);
    read_rows(args, file, a, b, list);
}

/* Two beats tables. */

typedef struct {
    double time_s;
    measurement pep;
} timed_beat;

typedef struct {
    timed_beat *items;
    size_t count;
    bool from_onset; /* PEP starts at QRS onset */
} beat_list;

/* Landmarks always count from R, so a PEP that is longer than its landmark started before R. */
static bool starts_before_r(const study_table *file) {
    static const char *const LANDMARKS[] = {"i_ms", "ao_ms", "b_ms"};
    double latest_ms = (double)NAN;
    for (size_t i = 0; i < COUNT_OF(LANDMARKS); i++) {
        latest_ms = fmax(latest_ms, study_table_number(file, LANDMARKS[i]));
    }
    return study_table_number(file, "pep_ms") > latest_ms + 1;
}

static beat_list read_beats(const arguments *args, const study_table *file, double offset_s) {
    const side pep = {"pep_ms", wants_bounds(args) ? "bound_ms" : "u95_ms", "status"};
    study_table_require(file, "t_r_s", "a beats table");
    study_table_require(file, pep.value, "a beats table");
    beat_list beats = {0};
    while (study_table_next(file)) {
        const double time_s = study_table_number(file, "t_r_s") + offset_s;
        if (isnan(time_s) || (beats.count && time_s <= beats.items[beats.count - 1].time_s)) {
            study_table_fail(file, "t_r_s must be given, and later than in the row above");
        }
        beats.items = grow(beats.items, beats.count, sizeof *beats.items);
        beats.items[beats.count++] = (timed_beat){time_s, measure(file, pep)};
        beats.from_onset = beats.from_onset || starts_before_r(file);
    }
    return beats;
}

/* Moves `at` on to the beat that is nearest to a time. */
static size_t nearest_from(const beat_list *beats, size_t at, double time_s) {
    while (at + 1 < beats->count &&
           fabs(beats->items[at + 1].time_s - time_s) < fabs(beats->items[at].time_s - time_s)) {
        at++;
    }
    return at;
}

/* Two beats pair only if each is the other's nearest, so none is used twice. */
static void match_beats(const beat_list *a, const beat_list *b, double tolerance_s,
                        pair_list *list) {
    size_t partner = 0;
    size_t partners_nearest = 0;
    for (size_t i = 0; i < a->count && b->count; i++) {
        const timed_beat *own = &a->items[i];
        partner = nearest_from(b, partner, own->time_s);
        const timed_beat *other = &b->items[partner];
        partners_nearest = nearest_from(a, partners_nearest, other->time_s);
        if (partners_nearest == i && fabs(own->time_s - other->time_s) <= tolerance_s) {
            add_pair(list, own->pep, other->pep, text_of("%s", ""),
                     text_of("R at %.3f s", own->time_s));
        }
    }
}

static void read_beats_tables(const arguments *args, const study_table *first, pair_list *list,
                              pairs *loaded) {
    require_valid(option_given(args, "subject")
                      ? "two beats tables are of one person, so --subject does not apply"
                      : NULL);
    const double tolerance_ms = option_number(args, "tolerance", DEFAULT_TOLERANCE_MS);
    study_table second = study_table_open(args, args->files[1], NEWEST_VERSION);
    const beat_list a = read_beats(args, first, 0);
    const beat_list b = read_beats(args, &second, option_number(args, "offset", 0));
    study_table_close(&second);
    match_beats(&a, &b, tolerance_ms / 1000, list);
    free(a.items);
    free(b.items);
    if (!list->count) {
        fail(EXIT_NO_RESULT, "no beat of %s is within %g ms of one of %s; check --offset",
             first->path, tolerance_ms, second.path);
    }
    if (2 * list->count < a.count && 2 * list->count < b.count) {
        warn("only %zu beat%s found a partner within %g ms, perhaps by chance; check --offset",
             list->count, plural(list->count), tolerance_ms);
    }
    if (a.from_onset != b.from_onset) {
        warn("PEP starts at QRS onset in %s alone, which adds some 40 ms to it; check --origin",
             a.from_onset ? first->path : second.path);
    }
    loaded->a_name = first->path;
    loaded->b_name = second.path;
    loaded->a_unmatched = a.count - list->count;
    loaded->b_unmatched = b.count - list->count;
}

/* All of them. */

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
    into->subject_names = allocate(list->count, sizeof(char *));
    into->places = allocate(list->count, sizeof(char *));
    for (size_t i = 0; i < list->count; i++) {
        const pair *each = &list->items[i];
        into->a[i] = each->a;
        into->b[i] = each->b;
        into->a_error[i] = each->a_error;
        into->b_error[i] = each->b_error;
        into->subject_names[i] = each->subject;
        into->places[i] = each->place;
        into->subjects[i] =
            i ? into->subjects[i - 1] + (strcmp(each->subject, each[-1].subject) != 0) : 0;
    }
}

static bool names_milliseconds(const char *name) {
    const size_t length = strlen(name);
    return (length >= 3 && !strcmp(name + length - 3, "_ms")) || strstr(name, "(ms)");
}

static pairs described_by_options(const arguments *args) {
    const bool a_error = option_given(args, "a-error");
    const bool b_error = option_given(args, "b-error");
    if (!option_given(args, "a") && !option_given(args, "b") && !a_error && !b_error) {
        return (pairs){.a_name = "wearable",
                       .b_name = "Doppler",
                       .unit = "ms",
                       .bars = wants_bounds(args) ? "bound" : "u95"};
    }
    const char *a = option_required(args, "a");
    const char *b = option_required(args, "b");
    require_valid(a_error == b_error
                      ? NULL
                      : "--a-error and --b-error go together; 0 is a value without a bar");
    require_valid(option_given(args, "bars")
                      ? "with --a and --b, name the error bars with --a-error and --b-error"
                      : NULL);
    return (pairs){.a_name = a,
                   .b_name = b,
                   .unit = names_milliseconds(a) && names_milliseconds(b) ? "ms" : ""};
}

pairs pairs_load(const arguments *args) {
    pair_list list = {0};
    pairs loaded = described_by_options(args);
    require_distinct_files(args->files, args->file_count);
    for (size_t i = 0; i < args->file_count && !loaded.matched_by_time; i++) {
        study_table file = study_table_open(args, args->files[i], NEWEST_VERSION);
        if (option_given(args, "a")) {
            read_named_columns(args, &file, &list);
        } else if (i == 0 && args->file_count == 2 && !study_table_has(&file, "wearable_ms")) {
            loaded.matched_by_time = true;
            read_beats_tables(args, &file, &list, &loaded);
        } else {
            read_synced_pairs(args, &file, &list);
        }
        study_table_close(&file);
    }
    if (!loaded.matched_by_time) {
        require_valid(option_given(args, "offset") || option_given(args, "tolerance")
                          ? "--offset and --tolerance go with two beats tables"
                          : NULL);
        loaded.files_are_people = args->file_count > 1 && !option_given(args, "subject");
    }
    spread_into_columns(&list, &loaded);
    free(list.items);
    return loaded;
}

void pairs_free(pairs *loaded) {
    for (size_t i = 0; i < loaded->count; i++) {
        free(loaded->subject_names[i]);
        free(loaded->places[i]);
    }
    free((void *)loaded->subject_names);
    free((void *)loaded->places);
    free(loaded->a);
    free(loaded->b);
    free(loaded->a_error);
    free(loaded->b_error);
    free(loaded->subjects);
}

char *pairs_account(const pairs *data, const pep_agreement *result) {
    enum { PART_SIZE = 128 };
    char people[PART_SIZE] = "";
    char incomplete[PART_SIZE] = "";
    char unmatched[PART_SIZE] = "";
    if (result->subject_count > 1) {
        snprintf(people, sizeof people, " from %zu people%s", result->subject_count,
                 data->files_are_people ? " (each file is taken as one person)" : "");
    }
    if (result->count < data->count) {
        snprintf(incomplete, sizeof incomplete, ", and %zu incomplete left out",
                 data->count - result->count);
    }
    if (data->a_unmatched || data->b_unmatched) {
        snprintf(unmatched, sizeof unmatched,
                 "; beats without a partner: %zu in the first table, %zu in the second",
                 data->a_unmatched, data->b_unmatched);
    }
    return text_of("%zu pairs%s%s%s", result->count, people, incomplete, unmatched);
}
