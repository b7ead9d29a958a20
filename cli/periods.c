#include "periods.h"

#include "json.h"
#include "output.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum { MOST_PERIODS = 1000000, MOST_PRINTED = 48, PERIODS_FORMAT_VERSION = 1 };

const option PERIOD_OPTIONS[] = {
    {"every", OPTION_POSITIVE, "SECONDS", "summarise each period of this length"},
    {"epochs", OPTION_INPUT, "FILE",
     "or each row of a table with the columns name, from_s and to_s"},
    {0},
};

const char PERIOD_HEADER[] =
    "period,from_s,to_s,beats,timed,heart_rate_bpm,pep_median_ms,pep_mean_ms,"
    "pep_mean_low_ms,pep_mean_high_ms,pep_sd_ms,u95_median_ms";

static void add_period(period_list *list, char *name, double from_s, double to_s) {
    if (list->count == MOST_PERIODS) {
        fail(EXIT_WRONG_CALL, "there are more periods than the limit of %d", MOST_PERIODS);
    }
    list->items = grow(list->items, list->count, sizeof *list->items);
    period *added = &list->items[list->count++];
    added->name = name;
    added->from_s = from_s;
    added->to_s = to_s;
}

/* The first of `names` that the table has. A table without a header has its columns in order. */
static size_t epoch_column(const pep_table *table, const char *const *names, size_t place) {
    size_t column = place;
    for (const char *const *name = names; *name; name++) {
        if (table_has(table, *name, &column)) {
            return column;
        }
    }
    const char *own = pep_table_column_name(table, place);
    return own && !*own ? place : table_find(table, names[0]);
}

/* `unit` ends with a bracket or with its string. */
static void require_seconds(const char *path, const char *column_name, const char *unit) {
    static const char *const SPELLINGS[] = {"", "s", "sec", "secs", "second", "seconds"};
    const size_t length = strcspn(unit, ")]");
    for (size_t i = 0; i < COUNT_OF(SPELLINGS); i++) {
        if (length == strlen(SPELLINGS[i]) && !strncasecmp(unit, SPELLINGS[i], length)) {
            return;
        }
    }
    fail(EXIT_NO_RESULT, "%s: column '%s' must be in seconds", path, column_name);
}

/* Only the reader of recordings tells what a row of units says; a pipe cannot be read twice. */
static void check_row_of_units(const char *path, size_t column) {
    pep_io_config config = pep_io_config_defaults();
    config.time_column = "none";
    pep_recording *columns = NULL;
    struct stat about;
    if (stat(path, &about) != 0 || !S_ISREG(about.st_mode) ||
        pep_recording_open(&columns, &path, 1, &config, NULL) != PEP_OK) {
        return;
    }
    for (size_t i = 0; i < pep_recording_channel_count(columns); i++) {
        const pep_channel *channel = pep_recording_channel(columns, i);
        if (channel->number == column + 1) {
            require_seconds(path, channel->name, channel->unit);
        }
    }
    pep_recording_close(columns);
}

static void check_unit(const char *path, const pep_table *table, size_t column) {
    const char *name = pep_table_column_name(table, column);
    const char *bracket = strpbrk(name, "([");
    require_seconds(path, name, bracket ? bracket + 1 : "");
    check_row_of_units(path, column);
}

static void read_epochs(const char *path, period_list *list) {
    static const char *const NAME[] = {"name",  "period",    "phase", "epoch",
                                       "label", "condition", NULL};
    static const char *const FROM[] = {"from_s", "start_s", "from", "start", NULL};
    static const char *const TO[] = {"to_s", "end_s", "stop_s", "to", "end", "stop", NULL};
    pep_table *table = NULL;
    pep_io_error error;
    require_read(pep_table_open(&table, path, NULL, &error), &error);
    const size_t name = epoch_column(table, NAME, 0);
    const size_t from = epoch_column(table, FROM, 1);
    const size_t to = epoch_column(table, TO, 2);
    check_unit(path, table, from);
    check_unit(path, table, to);
    while (table_next(table)) {
        const double from_s = table_number(table, from);
        const double to_s = table_number(table, to);
        if (!(from_s >= 0 && to_s > from_s)) {
            fail(EXIT_NO_RESULT,
                 "%s: line %" PRIu64 ": an epoch needs a start and a later end, in seconds "
                 "from the recording's first sample",
                 path, pep_table_line(table));
        }
        add_period(list, text_of("%s", pep_table_text(table, name)), from_s, to_s);
    }
    if (!list->count) {
        fail(EXIT_NO_RESULT, "%s lists no epoch", path);
    }
    pep_table_close(table);
}

period_list periods_read(const arguments *args) {
    const char *epochs = option_text(args, "epochs");
    period_list list = {.asked_for = epochs || option_given(args, "every")};
    require_valid(epochs && option_given(args, "every") ? "give --every or --epochs, not both"
                                                        : NULL);
    if (epochs) {
        read_epochs(epochs, &list);
    }
    return list;
}

void periods_complete(period_list *list, const analysis *job) {
    const double every_s = option_number(job->args, "every", 0);
    for (size_t i = 0; i < list->count; i++) {
        const period *each = &list->items[i];
        if (each->from_s < job->from_s || each->to_s > job->to_s + 1) {
            warn("epoch '%s' reaches outside what was analysed, %.1f to %.1f s", each->name,
                 job->from_s, job->to_s);
        }
    }
    /* Rounding in the rate must not leave a last period that is shorter than a sample. */
    const double last_start_s = fmax(job->to_s - 0.5 / job->rate_hz, job->from_s);
    while (every_s > 0 && job->from_s + (double)list->count * every_s <= last_start_s) {
        const double from_s = job->from_s + (double)list->count * every_s;
        add_period(list, text_of("%zu", list->count + 1), from_s,
                   fmin(job->from_s + (double)(list->count + 1) * every_s, job->to_s));
    }
    if (!list->asked_for) {
        add_period(list, text_of("all"), job->from_s, job->to_s);
    }
}

void periods_free(period_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].name);
    }
    free(list->items);
}

period_figures period_measure(const analysis *job, const period *of) {
    const beat_range rows = beat_store_between(job->beats, of->from_s, of->to_s);
    return (period_figures){.beats = rows.end - rows.first,
                            .heart_rate_bpm =
                                60000 / beat_store_summary(job->beats, rows, "rr_ms").moments.mean,
                            .pep = beat_store_summary(job->beats, rows, "pep_ms"),
                            .u95_ms = beat_store_summary(job->beats, rows, "u95_ms").median};
}

static cJSON *period_as_json(const analysis *job, const period *of) {
    const period_figures own = period_measure(job, of);
    cJSON *row = cJSON_CreateObject();
    json_text(row, "period", of->name);
    json_number(row, "from_s", of->from_s);
    json_number(row, "to_s", of->to_s);
    json_number(row, "beats", (double)own.beats);
    json_number(row, "timed", (double)own.pep.moments.count);
    json_number(row, "heart_rate_bpm", own.heart_rate_bpm);
    json_number(row, "pep_median_ms", own.pep.median);
    json_number(row, "pep_mean_ms", own.pep.moments.mean);
    json_interval(row, "pep_mean_ci95_ms", own.pep.moments.mean_ci95);
    json_number(row, "pep_sd_ms", own.pep.moments.sd);
    json_number(row, "u95_median_ms", own.u95_ms);
    return row;
}

void period_write_cells(FILE *stream, const cJSON *row) {
    enum { NO_INTERVAL = -1 };
    static const struct {
        const char *key;
        int end, decimals;
    } CELLS[] = {{"from_s", NO_INTERVAL, 3},         {"to_s", NO_INTERVAL, 3},
                 {"beats", NO_INTERVAL, 0},          {"timed", NO_INTERVAL, 0},
                 {"heart_rate_bpm", NO_INTERVAL, 2}, {"pep_median_ms", NO_INTERVAL, 2},
                 {"pep_mean_ms", NO_INTERVAL, 2},    {"pep_mean_ci95_ms", 0, 2},
                 {"pep_mean_ci95_ms", 1, 2},         {"pep_sd_ms", NO_INTERVAL, 2},
                 {"u95_median_ms", NO_INTERVAL, 2}};
    csv_text(stream, row ? cJSON_GetStringValue(cJSON_GetObjectItem(row, "period")) : "");
    for (size_t i = 0; i < COUNT_OF(CELLS); i++) {
        const cJSON *item = cJSON_GetObjectItem(row, CELLS[i].key);
        item = CELLS[i].end == NO_INTERVAL ? item : cJSON_GetArrayItem(item, CELLS[i].end);
        fputc(',', stream);
        csv_number(stream, cJSON_GetNumberValue(item), CELLS[i].decimals);
    }
}

void periods_write_table(const period_list *list, const analysis *job, FILE *stream) {
    fprintf(stream, "%s,format_version\n", PERIOD_HEADER);
    for (size_t i = 0; i < list->count; i++) {
        cJSON *row = period_as_json(job, &list->items[i]);
        period_write_cells(stream, row);
        fprintf(stream, ",%d\n", PERIODS_FORMAT_VERSION);
        cJSON_Delete(row);
    }
}

static void print_figure(double value) {
    if (isfinite(value)) {
        printf(" %8.1f", value);
    } else {
        printf(" %8s", "-");
    }
}

void periods_print(const period_list *list, const analysis *job) {
    printf("\n%9s %9s %6s %6s %8s %8s %8s %8s  %s\n", "from, s", "to, s", "beats", "timed", "bpm",
           "PEP, ms", "mean", "+-95 %", "period");
    for (size_t i = 0; i < list->count && i < MOST_PRINTED; i++) {
        const period *each = &list->items[i];
        const period_figures own = period_measure(job, each);
        printf("%9.1f %9.1f %6zu %6" PRIu64, each->from_s, each->to_s, own.beats,
               own.pep.moments.count);
        print_figure(own.heart_rate_bpm);
        print_figure(own.pep.median);
        print_figure(own.pep.moments.mean);
        print_figure(own.pep.moments.mean_ci95.high - own.pep.moments.mean);
        printf("  %s\n", each->name);
    }
    if (list->count > MOST_PRINTED) {
        printf("and %zu more; --periods FILE writes them all\n", list->count - MOST_PRINTED);
    }
}

void periods_add_to_json(const period_list *list, const analysis *job, cJSON *object) {
    cJSON *array = cJSON_AddArrayToObject(object, "periods");
    for (size_t i = 0; i < list->count; i++) {
        cJSON_AddItemToArray(array, period_as_json(job, &list->items[i]));
    }
}
