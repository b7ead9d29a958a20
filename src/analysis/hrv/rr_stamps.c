/* The times beside a list of intervals. Devices leave out the beats that they are unsure of, and
 * only the times show where. */
#include "rr_list.h"

#include "pep/summary.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double DAY_S = 86400;
/* A phone stamps a chest strap's packets, which come once a second. */
static const double COARSE_ERROR_S = 1.5;
/* Of the steps: if more are shorter than their interval, the stamps are coarse. */
static const double COARSE_SHARE = 0.01;
/* Of the steps: if so many are equal, a clock made the rows and not a heart. */
static const double EVEN_SHARE = 0.95, SAME_STEP_MS = 1.5;
/* Coarse stamps, or many breaks, move the usual step from the usual interval by up to this. */
static const double UNIT_FACTOR = 4;

/* "10:15:02.25", with anything before and after it, from its first colon. */
static double time_of_day_s(const char *text, const char *colon) {
    const char *start = colon - (colon - text > 1 ? 2 : colon - text);
    char *end = NULL;
    double seconds = (double)strtol(start, &end, 10);
    while (*end == ':') {
        seconds = 60 * seconds + (double)strtol(end + 1, &end, 10);
    }
    double place = 1;
    for (end += *end == '.' || *end == ','; *end >= '0' && *end <= '9'; end++) {
        place /= 10;
        seconds += place * (*end - '0');
    }
    return seconds;
}

double pep_rr_stamp(const pep_input *file, size_t column, bool is_guess) {
    const char *text = pep_table_text(file->table, column);
    const char *colon = strchr(text, ':');
    double stamp = (double)NAN;
    if (colon) {
        return time_of_day_s(text, colon);
    }
    if (is_guess && pep_table_number(file->table, column, &stamp, NULL) != PEP_OK) {
        return (double)NAN;
    }
    return pep_input_number_at(file, column);
}

static double step_to(const pep_rr_series *series, size_t i) {
    return series->t_s[i] - series->t_s[i - 1];
}

/* The unit in which a usual step is about a usual interval; NaN if there is none. */
static double unit_of_stamps_s(pep_job *job, const pep_rr_series *series, double usual_ms) {
    static const double UNITS_S[] = {1, 1e-3, 1e-6, 1e-9, 60, 3600};
    double *steps = pep_allocate(job, series->count, sizeof *steps);
    size_t count = 0;
    for (size_t i = 1; steps && i < series->count; i++) {
        steps[count] = step_to(series, i);
        count += steps[count] > 0;
    }
    const double ratio = 1000 * pep_quantile(steps, count, 0.5) / usual_ms;
    pep_release(steps);
    for (size_t i = 0; i < COUNT_OF(UNITS_S); i++) {
        if (fabs(log(ratio * UNITS_S[i])) < log(UNIT_FACTOR)) {
            return UNITS_S[i];
        }
    }
    return (double)NAN;
}

/* Times of day pass midnight, and a row without a stamp follows the one before. False if they
 * run backward. */
static bool count_in_seconds(pep_rr_series *series, double unit_s, double usual_ms) {
    double days_s = 0;
    for (size_t i = 1; i < series->count; i++) {
        const double rr_ms = isnan(series->rr_ms[i]) ? usual_ms : series->rr_ms[i];
        series->t_s[i] = isnan(series->t_s[i]) ? series->t_s[i - 1] + rr_ms / 1000
                                               : series->t_s[i] * unit_s + days_s;
        if (fabs(step_to(series, i) + DAY_S) < 3600) {
            days_s += DAY_S;
            series->t_s[i] += DAY_S;
        }
        if (step_to(series, i) < 0) {
            return false;
        }
    }
    return true;
}

/* Counts of the steps from one stamp to the next. */
typedef struct {
    size_t all;
    size_t even;                 /* as long as the step before, but not as its interval */
    size_t short_ones;           /* too short for their interval */
    size_t from_start, from_end; /* nearer the interval of the row that they leave, or reach */
    double intervals_s, span_s;
} step_counts;

static step_counts count_steps(const pep_rr_series *series) {
    step_counts steps = {0};
    for (size_t i = 2; i < series->count; i++) {
        const double step_ms = 1000 * step_to(series, i);
        const double own_ms = series->rr_ms[i];
        const double before_ms = series->rr_ms[i - 1];
        if (isnan(step_ms + own_ms + before_ms)) {
            continue;
        }
        steps.all++;
        steps.even += fabs(step_ms - 1000 * step_to(series, i - 1)) < SAME_STEP_MS &&
                      fabs(step_ms - own_ms) > SAME_STEP_MS;
        steps.short_ones += step_ms < (1 - SAME_INTERVAL_SHARE) * fmin(own_ms, before_ms);
        steps.from_start += fabs(step_ms - before_ms) < fabs(step_ms - own_ms);
        steps.from_end += fabs(step_ms - before_ms) > fabs(step_ms - own_ms);
        steps.intervals_s += own_ms / 1000;
        steps.span_s += step_ms / 1000;
    }
    return steps;
}

/* The intervals are more exact than the stamps, so they give the times up to each break. There a
 * beat without an interval is put in, and the stamps say when. */
static pep_rr_series with_breaks(pep_job *job, const pep_rr_series *rows, bool at_start,
                                 double least_break_s) {
    pep_rr_series series = {0};
    double t_s = 0;
    double previous_end_s = (double)NAN;
    double origin_s = (double)NAN;
    bool after_empty = true;
    for (size_t i = 1; i < rows->count; i++) {
        const double rr_s = rows->rr_ms[i] / 1000;
        const double start_s = rows->t_s[i] - (at_start ? 0 : rr_s);
        if (isnan(start_s + rr_s)) {
            after_empty = true;
            continue;
        }
        /* Stamps that count from about the start are kept, so that --from means the same. */
        origin_s = !isnan(origin_s) ? origin_s : start_s >= 0 && start_s < 3600 ? 0 : start_s;
        const double slip_s = fabs(start_s - previous_end_s);
        if (after_empty || slip_s > fmax(SAME_INTERVAL_SHARE * rr_s, least_break_s)) {
            t_s = fmax(start_s - origin_s, t_s);
            pep_rr_append(job, &series, t_s, (double)NAN, false);
        }
        t_s += rr_s;
        pep_rr_append(job, &series, t_s, rows->rr_ms[i], false);
        previous_end_s = start_s + rr_s;
        after_empty = false;
    }
    return series;
}

const char *pep_rr_follow_stamps(pep_job *job, pep_rr_series *series, double usual_ms) {
    const double unit_s = unit_of_stamps_s(job, series, usual_ms);
    if (isnan(unit_s)) {
        return "do not step by about one interval from row to row";
    }
    if (!count_in_seconds(series, unit_s, usual_ms)) {
        return "run backward; sort the rows, or keep one session";
    }
    const step_counts steps = count_steps(series);
    const bool coarse = (double)steps.short_ones > COARSE_SHARE * (double)steps.all;
    if (steps.intervals_s > (1 + SAME_INTERVAL_SHARE) * steps.span_s + COARSE_ERROR_S) {
        return "leave no room for the intervals, so rows are repeated or are samples";
    }
    if (steps.all > 2 && (double)steps.even >= EVEN_SHARE * (double)(steps.all - 1)) {
        return "step evenly, so the rows are samples and not beats";
    }
    *series = with_breaks(job, series, steps.from_start > 2 * steps.from_end,
                          coarse ? COARSE_ERROR_S : 0);
    return NULL;
}
