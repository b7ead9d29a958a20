/* Intervals from a table: of beats, or a plain list. */
#include "analysis/job/input.h"
#include "analysis/job/system.h"
#include "analysis/recording/beat_columns.h"
#include "rr_series.h"

#include <math.h>

/* Rounding moves a time by less than this share of an interval, and a deleted row by more. */
static const double SAME_INTERVAL_SHARE = 0.2;

static bool says_ectopic(const pep_input *file, const char *column) {
    for (const char *at = pep_input_text(file, column); at && *at; at++) {
        if (pep_starts_with(at, "ectopic")) {
            return true;
        }
    }
    return false;
}

/* A table's own rr_ms stands unless the times show that rows are missing. */
static double interval_of_row(const pep_input *file, double step_ms) {
    if (!pep_input_has(file, "rr_ms", NULL)) {
        return step_ms;
    }
    const double rr_ms = pep_input_number(file, "rr_ms");
    return fabs(rr_ms - step_ms) < SAME_INTERVAL_SHARE * rr_ms ? rr_ms : (double)NAN;
}

static double median_interval(const pep_input *file, const pep_rr_series *series) {
    double *copy = pep_allocate(file->job, series->count, sizeof *copy);
    for (size_t i = 0; copy && i < series->count; i++) {
        copy[i] = series->rr_ms[i];
    }
    const double median = pep_quantile(copy, series->count, 0.5);
    pep_release(copy);
    return median;
}

static bool is_heartbeat_ms(double value) {
    return value >= SHORTEST_RR_MS && value <= LONGEST_RR_MS;
}

static pep_rr_series from_beats(const pep_input *file) {
    pep_rr_series series = {.kind = "beats_table"};
    pep_input_require_unit(file, "t_r_s", "s");
    double previous_s = (double)NAN;
    while (pep_input_next(file)) {
        const double t_s = pep_input_number(file, "t_r_s");
        if (series.count && t_s <= series.t_s[series.count - 1]) {
            pep_input_fail(file, "t_r_s is no later than the beat before");
        }
        if (!isnan(t_s)) {
            const bool ectopic = says_ectopic(file, "flags") || says_ectopic(file, "status");
            pep_rr_append(file->job, &series, t_s, interval_of_row(file, 1000 * (t_s - previous_s)),
                          ectopic);
            series.has_marks |= ectopic;
        }
        previous_s = t_s;
    }
    const double median_ms = median_interval(file, &series);
    if (!isnan(median_ms) && !is_heartbeat_ms(median_ms)) {
        pep_fail(file->job, "%s: the beats are typically %g s apart; is t_r_s in seconds?",
                 file->path, median_ms / 1000);
    }
    return series;
}

static bool is_in_ms(const pep_input *file, size_t column, double median) {
    const bool in_ms = is_heartbeat_ms(median);
    const char *name = pep_table_column_name(file->table, column);
    if (!in_ms && !is_heartbeat_ms(1000 * median)) {
        pep_fail(
            file->job,
            "%s: the median value, %g, is no interval between heartbeats in ms or in s. Times of "
            "beats need the heading t_r_s, and an ECG needs --ecg",
            file->path, median);
    }
    if (pep_names_unit(name, in_ms ? "s" : "ms")) {
        pep_fail(file->job, "%s: column '%s' has a median of %g, which does not fit its unit",
                 file->path, name, median);
    }
    return in_ms;
}

/* The first beat is at time 0. An empty cell is a gap, taken to be as long as a usual interval. */
static pep_rr_series from_list(const pep_input *file, size_t column) {
    pep_rr_series series = {0};
    pep_rr_append(file->job, &series, 0, (double)NAN, false);
    while (pep_input_next(file)) {
        const double value = pep_input_number_at(file, column);
        if (value <= 0) {
            pep_input_fail(file, "an interval must be positive; if this is an ECG, give --ecg");
        }
        pep_rr_append(file->job, &series, 0, value, false);
    }
    const double median = median_interval(file, &series);
    if (isnan(median)) {
        pep_fail(file->job, "%s holds no intervals", file->path);
    }
    const bool in_ms = pep_ok(file->job) && is_in_ms(file, column, median);
    const double unit_ms = in_ms ? 1 : 1000;
    series.kind = in_ms ? "list_ms" : "list_s";
    for (size_t i = 1; i < series.count; i++) {
        const double step = isnan(series.rr_ms[i]) ? median : series.rr_ms[i];
        series.t_s[i] = series.t_s[i - 1] + step * unit_ms / 1000;
        series.rr_ms[i] *= unit_ms;
    }
    return series;
}

static bool find_intervals(const pep_input *file, size_t *column) {
    static const char *const NAMES[] = {"rr_ms",        "rr_s",  "rr",    "rr_interval",
                                        "rr_intervals", "rri",   "nn_ms", "nn",
                                        "ibi_ms",       "ibi_s", "ibi"};
    if (pep_input_has(file, "ecg", column)) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        if (pep_input_has(file, NAMES[i], column)) {
            return true;
        }
    }
    return false;
}

static bool is_lone_column(const pep_input *file) {
    return pep_table_column_count(file->table) == 1 && !pep_input_has(file, "ecg", NULL);
}

/* A look at the header, without a message: a recording need not be a table at all. */
static bool holds_a_recording(pep_job *job, const char *path) {
    pep_io_config config = pep_input_config(job);
    config.on_warning = NULL;
    pep_input file = {.job = job, .path = path};
    size_t column = 0;
    const bool has_beats = pep_table_open(&file.table, path, &config, NULL) == PEP_OK &&
                           (pep_input_has(&file, "t_r_s", NULL) || find_intervals(&file, &column) ||
                            is_lone_column(&file));
    pep_input_close(&file);
    return !has_beats;
}

static pep_rr_series from_table(const pep_input *file) {
    const char *named = pep_setting_text(file->job, "rr");
    size_t column = 0;
    if (named) {
        return from_list(file, pep_input_find(file, named));
    }
    if (pep_input_has(file, "t_r_s", NULL)) {
        return from_beats(file);
    }
    if (find_intervals(file, &column)) {
        return from_list(file, column);
    }
    if (!is_lone_column(file)) {
        pep_refuse(
            file->job,
            "%s: no column of numbers is called t_r_s, rr or ecg; name one with --rr or --ecg",
            file->path);
        return (pep_rr_series){0};
    }
    const pep_rr_series series = from_list(file, 0);
    if (*pep_table_column_name(file->table, 0)) {
        pep_warn(file->job, "assumed_intervals", "%s: column '%s' is taken for RR intervals",
                 file->path, pep_table_column_name(file->table, 0));
    }
    return series;
}

bool pep_rr_read_table(pep_job *job, pep_rr_series *series) {
    const char *path = job->files.items[0];
    if (!pep_setting_given(job, "rr") && !pep_is_pipe(path) && holds_a_recording(job, path)) {
        return false;
    }
    pep_input file = pep_input_open(job, path, NULL, BEATS_FORMAT_VERSION);
    *series = from_table(&file);
    series->path = path;
    pep_input_close(&file);
    return true;
}
