#include "rj_table.h"

#include "analysis/job/input.h"
#include "analysis/physiology.h"
#include "analysis/recording/beat_columns.h"
#include "pep/summary.h"

#include <math.h>

enum {
    READINGS_FORMAT_VERSION = 1,
    FEWEST_BEATS = 5 /* so that two wrong ones cannot set a reading's median */
};

static void append(pep_job *job, double **values, size_t count, double value) {
    PUSH(job, *values, count, value);
}

/* `name`, or `other` if only that is there, or null. */
static const char *column_in(const pep_input *file, const char *name, const char *other,
                             const char *unit) {
    const char *chosen = pep_input_has(file, name, NULL) ? name : other;
    if (!pep_input_has(file, chosen, NULL)) {
        return NULL;
    }
    pep_input_require_unit(file, chosen, unit);
    return chosen;
}

/* NaN for an empty cell, and without the column. */
static double number_within(const pep_input *file, const char *column, int low, int high,
                            const char *unit) {
    const double value = column ? pep_input_number(file, column) : (double)NAN;
    if (value < low || value > high) {
        pep_input_fail(file, "%s is %g, and must be %d to %d %s", column, value, low, high, unit);
    }
    return value;
}

pep_rj_beats pep_rj_beats_load(pep_job *job, const char *path) {
    pep_input file = pep_input_open(job, path, NULL, BEATS_FORMAT_VERSION);
    pep_input_require(&file, "t_r_s", "a beats table");
    const char *column = column_in(&file, "rj_ms", "j_ms", "ms");
    if (!column) {
        pep_input_require(&file, "rj_ms", "a beats table of 'pep analyze --bcg'");
    }
    pep_rj_beats beats = {0};
    bool any = false;
    for (; pep_input_next(&file); beats.count++) {
        append(job, &beats.t_s, beats.count, pep_input_number(&file, "t_r_s"));
        append(job, &beats.rj_ms, beats.count,
               number_within(&file, column, LEAST_RJ_MS, GREATEST_RJ_MS, "ms"));
        any |= pep_ok(job) && !isnan(beats.rj_ms[beats.count]);
    }
    if (!any) {
        pep_fail(job, "%s: no beat has a value of %s", path, column);
    }
    pep_input_close(&file);
    return beats;
}

/* A bare "time" might be in minutes, so it must name its unit. */
static const char *time_column(const pep_input *file) {
    size_t column = 0;
    if (pep_input_has(file, "time", &column) || pep_input_has(file, "t", &column)) {
        const char *heading = pep_table_column_name(file->table, column);
        if (pep_names_unit(heading, "s")) {
            return heading;
        }
    }
    return column_in(file, "t_s", "time_s", "s");
}

static double rj_around_reading(const pep_input *file, const pep_rj_beats *beats, double window_s) {
    const char *column = time_column(file);
    const double t_s = column ? pep_input_number(file, column) : (double)NAN;
    if (isnan(t_s) || !beats->count) {
        pep_input_fail(file, "%s",
                       isnan(t_s) ? "the reading has neither rj_ms nor a time, t_s"
                                  : "the reading has no rj_ms, so it needs a beats table");
    }
    double *near = pep_allocate(file->job, beats->count, sizeof *near);
    size_t count = 0;
    for (size_t i = 0; near && i < beats->count; i++) {
        if (fabs(beats->t_s[i] - t_s) <= window_s && !isnan(beats->rj_ms[i])) {
            near[count++] = beats->rj_ms[i];
        }
    }
    if (count < FEWEST_BEATS) {
        pep_input_fail(file,
                       "%zu beat%s with an RJ within %g s of %g s, and %d are "
                       "needed; check the time, or widen --window",
                       count, plural(count), window_s, t_s, FEWEST_BEATS);
    }
    const double median = pep_quantile(near, count, 0.5);
    pep_release(near);
    return median;
}

/* Cuffs and people write "SYS", "SBP", "Systolic BP (mm Hg)" and much else. */
static const char *pressure_column(const pep_input *file, int kind) {
    static const char *const COLUMNS[] = {"systolic_mmhg", "diastolic_mmhg"};
    static const char *const WORDS_FOR[][9] = {
        {"systolic", "systole", "systolicbp", "systolicpressure", "syst", "sys", "bpsys", "sbp"},
        {"diastolic", "diastole", "diastolicbp", "diastolicpressure", "diast", "dia", "bpdia",
         "dbp"}};
    static const char *const OTHER_UNITS[] = {"kpa", "hpa",  "pa",  "mbar",
                                              "cmh", "cmhg", "psi", NULL};
    if (pep_input_has(file, COLUMNS[kind], NULL)) {
        return COLUMNS[kind];
    }
    const char *found = NULL;
    for (size_t i = 0; i < pep_table_column_count(file->table); i++) {
        const char *heading = pep_table_column_name(file->table, i);
        if (!pep_has_word(heading, WORDS_FOR[kind])) {
            continue;
        }
        if (found) {
            pep_fail(file->job, "%s has both '%s' and '%s'; call the one to use %s", file->path,
                     found, heading, COLUMNS[kind]);
        } else if (pep_has_word(heading, OTHER_UNITS)) {
            pep_fail(file->job, "%s: column '%s' must be in mmHg", file->path, heading);
        }
        found = heading;
    }
    if (!found) {
        pep_input_require(file, COLUMNS[kind], "a table of cuff readings");
    }
    return found;
}

static double pressure_of_row(const pep_input *file, const char *column) {
    const double mmhg = number_within(file, column, LEAST_MMHG, GREATEST_MMHG, "mmHg");
    if (isnan(mmhg)) {
        pep_input_fail(file, "%s is empty", column);
    }
    return mmhg;
}

/* One slip of the pen bends the whole curve, so each reading is judged, up to the first bad one. */
static void judge_readings(pep_job *job, const pep_cuff_readings *readings) {
    bool possible = pep_ok(job);
    for (size_t i = 0; possible && i < readings->count; i++) {
        const double systolic = readings->mmhg[SYSTOLIC][i];
        const double diastolic = readings->mmhg[DIASTOLIC][i];
        possible = pep_judge(job, "systolic_mmhg", systolic) &&
                   pep_judge(job, "diastolic_mmhg", diastolic) &&
                   pep_judge(job, "pulse_pressure_mmhg", systolic - diastolic);
    }
}

pep_cuff_readings pep_cuff_readings_load(pep_job *job, const char *path, const pep_rj_beats *beats,
                                         double window_s) {
    pep_input file = pep_input_open(job, path, NULL, READINGS_FORMAT_VERSION);
    const char *rj_column = column_in(&file, "rj_ms", "rj", "ms");
    const char *const columns[] = {pressure_column(&file, SYSTOLIC),
                                   pressure_column(&file, DIASTOLIC)};
    pep_cuff_readings readings = {0};
    for (; pep_input_next(&file); readings.count++) {
        const size_t at = readings.count;
        for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
            append(job, &readings.mmhg[kind], at, pressure_of_row(&file, columns[kind]));
        }
        if (pep_ok(job) && readings.mmhg[SYSTOLIC][at] <= readings.mmhg[DIASTOLIC][at]) {
            pep_input_fail(&file, "the systolic pressure is not above the diastolic");
        }
        const double rj_ms = number_within(&file, rj_column, LEAST_RJ_MS, GREATEST_RJ_MS, "ms");
        append(job, &readings.rj_ms, at,
               isnan(rj_ms) ? rj_around_reading(&file, beats, window_s) : rj_ms);
    }
    pep_input_close(&file);
    judge_readings(job, &readings);
    return readings;
}
