/* Tells a table of beats, a list of intervals and a recording apart, and reads the first. */
#include "analysis/job/system.h"
#include "analysis/median.h"
#include "analysis/recording/beat_columns.h"
#include "pep/recording.h"
#include "rr_list.h"

#include <math.h>
#include <string.h>

enum {
    ROWS_LOOKED_AT = 50,
    FEWEST_SAMPLES = 2000 /* a shorter column would be only seconds of a recording */
};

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
    const double median_ms = median_of_copy(file->job, series.rr_ms, series.count);
    if (!isnan(median_ms) && !is_heartbeat_ms(median_ms)) {
        pep_fail(file->job, "%s: the beats are typically %g s apart; is t_r_s in seconds?",
                 file->path, median_ms / 1000);
    }
    return series;
}

static bool find_any(const pep_input *file, const char *const *names, size_t *column) {
    while (*names && !pep_input_has(file, *names, column)) {
        names++;
    }
    return *names != NULL;
}

static bool find_intervals(const pep_input *file, size_t *column) {
    static const char *const NAMES[] = {"rr_ms",
                                        "rr_s",
                                        "rr",
                                        "rr_interval",
                                        "rr_intervals",
                                        "rr_interval_ms",
                                        "r_r",
                                        "r_r_interval",
                                        "rri",
                                        "nn_ms",
                                        "nn",
                                        "nni",
                                        "ibi_ms",
                                        "ibi_s",
                                        "ibi",
                                        "[HRData]",
                                        NULL};
    return find_any(file, NAMES, column);
}

static bool is_unnamed(const pep_input *file, size_t column) {
    const char *name = pep_table_column_name(file->table, column);
    return name && !*name;
}

static bool names_a_time(const char *name) {
    static const char *const WORDS_FOR[] = {"t",       "time",    "times", "timestamp", "datetime",
                                            "seconds", "elapsed", "onset", NULL};
    static const char *const LABELS[] = {"point", "zone", NULL};
    return pep_has_word(name, WORDS_FOR) && !pep_has_word(name, LABELS);
}

static pep_rr_times find_times(const pep_input *file, size_t intervals) {
    const char *named = pep_setting_text(file->job, "time");
    if (named) {
        return (pep_rr_times){pep_input_find(file, named), false};
    }
    for (size_t i = 0; i < pep_table_column_count(file->table); i++) {
        if (i != intervals && names_a_time(pep_table_column_name(file->table, i))) {
            return (pep_rr_times){i, false};
        }
    }
    return (pep_rr_times){intervals > 0 ? 0 : NO_TIMES, true};
}

static bool has_ecg(const pep_input *file) {
    bool found = pep_input_has(file, "ii", NULL);
    for (size_t i = 0; !found && i < pep_table_column_count(file->table); i++) {
        const pep_channel channel = {.name = pep_table_column_name(file->table, i), .sensor = ""};
        const pep_channel *const alone[] = {&channel};
        size_t ecg = 0;
        size_t wave = 0;
        pep_sensor sensor = PEP_SENSOR_NONE;
        found = pep_choose_channels(alone, 1, &ecg, &wave, &sensor);
    }
    return found;
}

/* Whether, of two columns, the first steps by the second: in one unit, or in s and ms. */
static bool steps_by_intervals(const pep_input *file) {
    size_t rows = 0;
    size_t fits = 0;
    double previous = (double)NAN;
    bool has_row = pep_table_column_count(file->table) == 2;
    while (has_row && rows < ROWS_LOOKED_AT &&
           pep_table_next(file->table, &has_row, NULL) == PEP_OK && has_row) {
        double time = (double)NAN;
        double value = (double)NAN;
        pep_table_number(file->table, 0, &time, NULL);
        pep_table_number(file->table, 1, &value, NULL);
        const double thousands = log10((time - previous) / value) / 3;
        fits += fabs(thousands) < 1.5 && fabs(thousands - round(thousands)) < 0.01; /* 7 % */
        rows++;
        previous = time;
    }
    return 3 * fits > rows;
}

/* A header of text, or the one column of a BIDS file, can look like a list. */
static bool has_a_recordings_format(const char *path, const pep_io_config *config) {
    const char *ending = strrchr(path, '.');
    if (ending && (pep_same_word(ending, ".hea") || pep_same_word(ending, ".vhdr"))) {
        return true; /* even if its samples are missing, which is then the message */
    }
    pep_recording *recording = NULL;
    const bool has_one = pep_recording_open(&recording, &path, 1, config, NULL) == PEP_OK &&
                         strcmp(pep_recording_channel(recording, 0)->format, "table") != 0;
    pep_recording_close(recording);
    return has_one;
}

/* A look at the start, without a message: a recording need not be a table at all. An ECG goes
 * before a column of intervals, which a monitor repeats in every sample. */
static bool holds_a_recording(pep_job *job, const char *path) {
    pep_io_config config = pep_input_config(job);
    config.on_warning = NULL;
    pep_input file = {.job = job, .path = path};
    const bool has_beats = pep_table_open(&file.table, path, &config, NULL) == PEP_OK &&
                           (pep_input_has(&file, "t_r_s", NULL) ||
                            (!has_ecg(&file) && (find_intervals(&file, NULL) ||
                                                 pep_table_column_count(file.table) == 1 ||
                                                 steps_by_intervals(&file))));
    pep_input_close(&file);
    return !has_beats || has_a_recordings_format(path, &config);
}

/* In an ECG nearly all change lies in the few steps of each QRS, which follow each other in one
 * direction. Intervals may swing smoothly, or leap there and back, but they seldom do this. */
static bool has_complexes(const pep_rr_series *series) {
    static const double LEAST_KURTOSIS = 6; /* normal steps have 3 */
    static const double LEAST_CORRELATION = 0.2;
    double count = 0;
    double squares = 0;
    double fourths = 0;
    double products = 0;
    for (size_t i = 2; i < series->count; i++) {
        const double step = series->rr_ms[i] - series->rr_ms[i - 1];
        const double before = series->rr_ms[i - 1] - series->rr_ms[i - 2];
        if (!isnan(step * before)) {
            count++;
            squares += step * step;
            fourths += step * step * step * step;
            products += step * before;
        }
    }
    return count * fourths > LEAST_KURTOSIS * squares * squares &&
           products > LEAST_CORRELATION * squares;
}

/* A lone column, or the second of two, the first being its times. */
static pep_rr_series from_last_column(const pep_input *file) {
    const size_t count = pep_table_column_count(file->table);
    const bool is_vouched_for = count == 2 && (is_unnamed(file, 1) || !pep_is_pipe(file->path));
    if (has_ecg(file) || (count != 1 && !is_vouched_for)) {
        pep_refuse(file->job, "%s: this may be a recording; name a column with --rr or --ecg",
                   file->path);
        return (pep_rr_series){0};
    }
    const pep_rr_series series =
        pep_rr_list_read(file, count - 1, (pep_rr_times){count == 2 ? 0 : NO_TIMES, false});
    if (count == 1 && !is_unnamed(file, 0)) {
        pep_warn(file->job, "assumed_intervals", "%s: column '%s' is taken for RR intervals",
                 file->path, pep_table_column_name(file->table, 0));
    } else if (count == 1 && (series.count > FEWEST_SAMPLES || has_complexes(&series))) {
        pep_warn(file->job, "assumed_intervals",
                 "%s: its %zu values are taken for RR intervals. Confirm that with --rr 1, or if "
                 "they are an ECG, give --ecg 1 and --fs",
                 file->path, series.count - 1);
    }
    return series;
}

static pep_rr_series from_table(const pep_input *file) {
    const char *named = pep_setting_text(file->job, "rr");
    size_t column = named ? pep_input_find(file, named) : 0;
    if (!named && pep_input_has(file, "t_r_s", NULL)) {
        return from_beats(file);
    }
    if (named || (!has_ecg(file) && find_intervals(file, &column))) {
        return pep_rr_list_read(file, column, find_times(file, column));
    }
    return from_last_column(file);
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
