#include "rj_table.h"

#include "beat_columns.h"
#include "pep/summary.h"
#include "study_table.h"

#include <math.h>
#include <stdlib.h>

enum {
    READINGS_FORMAT_VERSION = 1,
    FEWEST_BEATS = 5 /* so that two wrong ones cannot set a reading's median */
};

const char *const PRESSURE_NAMES[PRESSURE_KINDS] = {"systolic", "diastolic"};

static void append(double **values, size_t count, double value) {
    *values = grow(*values, count, sizeof **values);
    (*values)[count] = value;
}

/* `name`, or `other` if only that is there, or null. */
static const char *column_in(const study_table *file, const char *name, const char *other,
                             const char *unit) {
    const char *chosen = study_table_has(file, name) ? name : other;
    if (!study_table_has(file, chosen)) {
        return NULL;
    }
    table_require_unit(file->table, table_find(file->table, chosen), unit);
    return chosen;
}

/* NaN for an empty cell, and without the column. */
static double number_within(const study_table *file, const char *column, int low, int high,
                            const char *unit) {
    const double value = column ? study_table_number(file, column) : (double)NAN;
    if (value < low || value > high) {
        study_table_fail(
            file, text_of("%s is %g, and must be %d to %d %s", column, value, low, high, unit));
    }
    return value;
}

rj_beats rj_beats_load(const arguments *args, const char *path) {
    study_table file = study_table_open(args, path, BEATS_FORMAT_VERSION);
    study_table_require(&file, "t_r_s", "a beats table");
    const char *column = column_in(&file, "rj_ms", "j_ms", "ms");
    if (!column) {
        study_table_require(&file, "rj_ms", "a beats table of 'pep analyze --bcg'");
    }
    rj_beats beats = {0};
    bool any = false;
    for (; study_table_next(&file); beats.count++) {
        append(&beats.t_s, beats.count, study_table_number(&file, "t_r_s"));
        append(&beats.rj_ms, beats.count,
               number_within(&file, column, LEAST_RJ_MS, GREATEST_RJ_MS, "ms"));
        any |= !isnan(beats.rj_ms[beats.count]);
    }
    if (!any) {
        fail(EXIT_NO_RESULT, "%s: no beat has a value of %s", path, column);
    }
    study_table_close(&file);
    return beats;
}

void rj_beats_free(rj_beats *beats) {
    free(beats->t_s);
    free(beats->rj_ms);
}

static double rj_around_reading(const study_table *file, const rj_beats *beats, double window_s) {
    const char *column = column_in(file, "t_s", "time_s", "s");
    const double t_s = column ? study_table_number(file, column) : (double)NAN;
    if (isnan(t_s) || !beats->count) {
        study_table_fail(file, isnan(t_s) ? "the reading has neither rj_ms nor a time, t_s"
                                          : "the reading has no rj_ms, so it needs a beats table");
    }
    double *near = allocate(beats->count, sizeof *near);
    size_t count = 0;
    for (size_t i = 0; i < beats->count; i++) {
        if (fabs(beats->t_s[i] - t_s) <= window_s && !isnan(beats->rj_ms[i])) {
            near[count++] = beats->rj_ms[i];
        }
    }
    if (count < FEWEST_BEATS) {
        study_table_fail(file, text_of("%zu beat%s with an RJ within %g s of %g s, and %d are "
                                       "needed; check the time, or widen --window",
                                       count, plural(count), window_s, t_s, FEWEST_BEATS));
    }
    const double median = pep_quantile(near, count, 0.5);
    free(near);
    return median;
}

static double pressure_of_row(const study_table *file, int kind) {
    static const char *const COLUMNS[] = {"systolic_mmhg", "diastolic_mmhg"};
    const char *column = column_in(file, COLUMNS[kind], PRESSURE_NAMES[kind], "mm");
    if (!column) {
        study_table_require(file, COLUMNS[kind], "a table of cuff readings");
    }
    const double mmhg = number_within(file, column, LEAST_MMHG, GREATEST_MMHG, "mmHg");
    if (isnan(mmhg)) {
        study_table_fail(file, text_of("%s is empty", column));
    }
    return mmhg;
}

cuff_readings cuff_readings_load(const arguments *args, const char *path, const rj_beats *beats,
                                 double window_s) {
    study_table file = study_table_open(args, path, READINGS_FORMAT_VERSION);
    const char *rj_column = column_in(&file, "rj_ms", "rj", "ms");
    cuff_readings readings = {0};
    for (; study_table_next(&file); readings.count++) {
        const size_t at = readings.count;
        for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
            append(&readings.mmhg[kind], at, pressure_of_row(&file, kind));
        }
        if (readings.mmhg[SYSTOLIC][at] <= readings.mmhg[DIASTOLIC][at]) {
            study_table_fail(&file, "the systolic pressure is not above the diastolic");
        }
        const double rj_ms = number_within(&file, rj_column, LEAST_RJ_MS, GREATEST_RJ_MS, "ms");
        append(&readings.rj_ms, at,
               isnan(rj_ms) ? rj_around_reading(&file, beats, window_s) : rj_ms);
    }
    study_table_close(&file);
    return readings;
}

void cuff_readings_free(cuff_readings *readings) {
    free(readings->rj_ms);
    free(readings->mmhg[SYSTOLIC]);
    free(readings->mmhg[DIASTOLIC]);
}
