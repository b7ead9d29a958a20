#include "rr_source.h"

#include "analysis.h"
#include "pep/hrv.h"
#include "study_table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* 300 to 17 beats a minute. The range is far under a factor of 1000, so it tells s from ms. */
static const double SHORTEST_RR_MS = 200, LONGEST_RR_MS = 3600;
/* Rounding moves a time by less than this share of an interval, and a deleted row by more. */
static const double SAME_INTERVAL_SHARE = 0.2;

const option RR_SOURCE_OPTIONS[] = {
    {"ecg", OPTION_TEXT, "NAME", "the ECG's column in a recording (default: the one named so)"},
    {"rr", OPTION_TEXT, "NAME", "the column of intervals in a list (default: found by its name)"},
    {0},
};

static void append(rr_series *series, double t_s, double rr_ms, bool ectopic) {
    series->t_s = grow(series->t_s, series->count, sizeof *series->t_s);
    series->rr_ms = grow(series->rr_ms, series->count, sizeof *series->rr_ms);
    series->ectopic = grow(series->ectopic, series->count, sizeof *series->ectopic);
    series->t_s[series->count] = t_s;
    series->rr_ms[series->count] = rr_ms;
    series->ectopic[series->count++] = ectopic;
}

static bool is_pipe(const char *path) {
    struct stat about;
    return !strcmp(path, "-") || (stat(path, &about) == 0 && !S_ISREG(about.st_mode));
}

NO_RETURN static void ask_for_a_column(const char *path) {
    fail(EXIT_WRONG_CALL,
         "%s: no column of numbers is called t_r_s, rr or ecg; name one with --rr or --ecg", path);
}

static const char *usual_ecg_name(const arguments *args) {
    static const char *const NAMES[] = {"ecg", "ekg", "mlii", "lead_ii", "ecg_ii", "ii"};
    pep_io_config config = pep_io_config_defaults();
    config.rate_hz = option_number(args, "fs", 0);
    pep_recording *recording = NULL;
    if (is_pipe(args->files[0]) ||
        pep_recording_open(&recording, args->files, args->file_count, &config, NULL) != PEP_OK) {
        return NAMES[0]; /* the analysis says what is wrong, if anything is */
    }
    size_t at = 0;
    for (size_t channel = 0; pep_recording_find(recording, NAMES[at], &channel, NULL) != PEP_OK;) {
        if (++at == COUNT_OF(NAMES)) {
            ask_for_a_column(args->files[0]);
        }
    }
    pep_recording_close(recording);
    return NAMES[at];
}

/* With the ECG named, the analysis looks for no sensor. */
static arguments with_ecg_named(const arguments *args) {
    arguments named = *args;
    named.options = allocate(args->option_count + 1, sizeof *named.options);
    memcpy(named.options, args->options, args->option_count * sizeof *named.options);
    if (!option_given(args, "ecg")) {
        named.options[named.option_count++] =
            (given_option){&RR_SOURCE_OPTIONS[0], usual_ecg_name(args)};
    }
    return named;
}

static rr_series from_recording(const arguments *args) {
    const arguments named = with_ecg_named(args);
    rr_series series = {.kind = "recording", .has_marks = true};
    analysis job = analysis_open(&named, args->files, args->file_count);
    analysis_run(&job);
    for (size_t i = 0; i < beat_store_all(job.beats).end; i++) {
        const beat_row *row = beat_store_row(job.beats, i);
        append(&series, row->t_r_s, (double)row->beat.rr_ms, row->beat.flags & PEP_FLAG_ECTOPIC);
    }
    analysis_close(&job);
    free(named.options);
    return series;
}

static bool says_ectopic(const study_table *file, const char *column) {
    static const char WORD[] = "ectopic";
    for (const char *at = study_table_text(file, column); at && *at; at++) {
        if (!strncasecmp(at, WORD, strlen(WORD))) {
            return true;
        }
    }
    return false;
}

/* A table's own rr_ms stands unless the times show that rows are missing. */
static double interval_of_row(const study_table *file, double step_ms) {
    if (!study_table_has(file, "rr_ms")) {
        return step_ms;
    }
    const double rr_ms = study_table_number(file, "rr_ms");
    return fabs(rr_ms - step_ms) < SAME_INTERVAL_SHARE * rr_ms ? rr_ms : (double)NAN;
}

static double median_interval(const rr_series *series) {
    double *copy = allocate(series->count, sizeof *copy);
    for (size_t i = 0; i < series->count; i++) {
        copy[i] = series->rr_ms[i];
    }
    const double median = pep_quantile(copy, series->count, 0.5);
    free(copy);
    return median;
}

static bool is_heartbeat_ms(double value) {
    return value >= SHORTEST_RR_MS && value <= LONGEST_RR_MS;
}

static rr_series from_beats(const study_table *file) {
    rr_series series = {.kind = "beats_table"};
    table_require_unit(file->table, table_find(file->table, "t_r_s"), "s");
    double previous_s = (double)NAN;
    while (study_table_next(file)) {
        const double t_s = study_table_number(file, "t_r_s");
        if (series.count && t_s <= series.t_s[series.count - 1]) {
            study_table_fail(file, "t_r_s is no later than the beat before");
        }
        if (!isnan(t_s)) {
            append(&series, t_s, interval_of_row(file, 1000 * (t_s - previous_s)),
                   says_ectopic(file, "flags") || says_ectopic(file, "status"));
            series.has_marks |= series.ectopic[series.count - 1];
        }
        previous_s = t_s;
    }
    const double median_ms = median_interval(&series);
    if (!isnan(median_ms) && !is_heartbeat_ms(median_ms)) {
        fail(EXIT_NO_RESULT, "%s: the beats are typically %g s apart; is t_r_s in seconds?",
             file->path, median_ms / 1000);
    }
    return series;
}

static bool ends_with(const char *name, const char *ending) {
    return strlen(name) >= strlen(ending) &&
           !strcasecmp(name + strlen(name) - strlen(ending), ending);
}

static bool names_unit(const char *name, bool milliseconds) {
    static const char *const ENDINGS[][3] = {{"_s", "(s)", "[s]"}, {"_ms", "(ms)", "[ms]"}};
    const char *const *endings = ENDINGS[milliseconds];
    return ends_with(name, endings[0]) || ends_with(name, endings[1]) ||
           ends_with(name, endings[2]);
}

static bool is_in_ms(const study_table *file, size_t column, double median) {
    const bool in_ms = is_heartbeat_ms(median);
    const char *name = pep_table_column_name(file->table, column);
    if (!in_ms && !is_heartbeat_ms(1000 * median)) {
        fail(EXIT_NO_RESULT,
             "%s: the median value, %g, is no interval between heartbeats in ms or in s. Times of "
             "beats need the heading t_r_s, and an ECG needs --ecg",
             file->path, median);
    }
    if (names_unit(name, !in_ms)) {
        fail(EXIT_NO_RESULT, "%s: column '%s' has a median of %g, which does not fit its unit",
             file->path, name, median);
    }
    return in_ms;
}

/* The first beat is at time 0. An empty cell is a gap, taken to be as long as a usual interval. */
static rr_series from_list(const study_table *file, size_t column) {
    rr_series series = {0};
    append(&series, 0, (double)NAN, false);
    while (study_table_next(file)) {
        const double value = table_number(file->table, column);
        if (value <= 0) {
            study_table_fail(file, "an interval must be positive; if this is an ECG, give --ecg");
        }
        append(&series, 0, value, false);
    }
    const double median = median_interval(&series);
    if (isnan(median)) {
        fail(EXIT_NO_RESULT, "%s holds no intervals", file->path);
    }
    const bool in_ms = is_in_ms(file, column, median);
    const double unit_ms = in_ms ? 1 : 1000;
    series.kind = in_ms ? "list_ms" : "list_s";
    for (size_t i = 1; i < series.count; i++) {
        const double step = isnan(series.rr_ms[i]) ? median : series.rr_ms[i];
        series.t_s[i] = series.t_s[i - 1] + step * unit_ms / 1000;
        series.rr_ms[i] *= unit_ms;
    }
    return series;
}

static bool find_intervals(const pep_table *table, size_t *column) {
    static const char *const NAMES[] = {"rr_ms",        "rr_s",  "rr",    "rr_interval",
                                        "rr_intervals", "rri",   "nn_ms", "nn",
                                        "ibi_ms",       "ibi_s", "ibi"};
    if (table_has(table, "ecg", column)) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        if (table_has(table, NAMES[i], column)) {
            return true;
        }
    }
    return false;
}

static bool is_lone_column(const pep_table *table) {
    size_t column = 0;
    return pep_table_column_count(table) == 1 && !table_has(table, "ecg", &column);
}

/* A look at the header, without a message: a recording need not be a table at all. */
static bool holds_a_recording(const arguments *args) {
    if (option_given(args, "ecg") || option_given(args, "fs") || args->file_count > 1) {
        require_valid(option_given(args, "rr") ? "--rr takes one file, and no --ecg or --fs"
                                               : NULL);
        return true;
    }
    if (option_given(args, "rr") || is_pipe(args->files[0])) {
        return false;
    }
    pep_table *table = NULL;
    if (option_given(args, "delimiter") || option_given(args, "decimal")) {
        table = table_open(args, args->files[0]);
    } else if (pep_table_open(&table, args->files[0], NULL, NULL) != PEP_OK) {
        return true;
    }
    size_t column = 0;
    const bool has_beats = table_has(table, "t_r_s", &column) || find_intervals(table, &column) ||
                           is_lone_column(table);
    pep_table_close(table);
    return !has_beats;
}

static rr_series from_table(const arguments *args) {
    study_table file = study_table_open(args, args->files[0], BEATS_FORMAT_VERSION);
    rr_series series;
    size_t column = 0;
    if (option_given(args, "rr")) {
        series = from_list(&file, table_find(file.table, option_text(args, "rr")));
    } else if (study_table_has(&file, "t_r_s")) {
        series = from_beats(&file);
    } else if (find_intervals(file.table, &column)) {
        series = from_list(&file, column);
    } else if (is_lone_column(file.table)) {
        series = from_list(&file, 0);
        if (*pep_table_column_name(file.table, 0)) {
            warn("%s: column '%s' is taken for RR intervals", file.path,
                 pep_table_column_name(file.table, 0));
        }
    } else {
        ask_for_a_column(file.path);
    }
    study_table_close(&file);
    return series;
}

static void keep_between(rr_series *series, double from_s, double to_s) {
    size_t kept = 0;
    for (size_t i = 0; i < series->count; i++) {
        if (series->t_s[i] >= from_s && series->t_s[i] < to_s) {
            const bool is_gap = !kept || series->rr_ms[i] > LONGEST_RR_MS;
            series->t_s[kept] = series->t_s[i];
            series->rr_ms[kept] = is_gap ? (double)NAN : series->rr_ms[i];
            series->ectopic[kept++] = series->ectopic[i];
        }
    }
    series->count = kept;
}

rr_series rr_series_load(const arguments *args) {
    const double from_s = option_number(args, "from", -HUGE_VAL);
    const double to_s = option_number(args, "to", HUGE_VAL);
    require_valid(from_s < to_s ? NULL : "--from must be before --to");
    rr_series series = holds_a_recording(args) ? from_recording(args) : from_table(args);
    const bool had_beats = series.count > 0;
    keep_between(&series, from_s, to_s);
    if (!series.count) {
        fail(EXIT_NO_RESULT, "%s holds no beats%s", args->files[0],
             had_beats ? " between --from and --to" : "");
    }
    if (series.t_s[series.count - 1] - series.t_s[0] > PEP_HRV_MAX_SPAN_S) {
        fail(EXIT_NO_RESULT, "%s: the beats span over %d days; choose a part with --from and --to",
             args->files[0], PEP_HRV_MAX_SPAN_S / (24 * 3600));
    }
    return series;
}

void rr_series_free(rr_series *series) {
    free(series->t_s);
    free(series->rr_ms);
    free(series->ectopic);
}
