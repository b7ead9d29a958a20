#include "alignment.h"

#include "numeric.h"
#include "pep/peaks.h"

#include <math.h>
#include <string.h>

/* The nerves need several beats to move PEP, and an irregular rhythm moves it for one beat only. So
 * this many beats do not all lie this far from as many before them. */
enum { LEAP_BEATS = 8 };
static const double LEAST_LEAP_MS = 12;
static const double LEAST_J_LEAP_MS = 30; /* J is blunt, and scatters more */
static const double LONGEST_LEAP_S = 6;   /* over a longer break, anything may have happened */

/* Two devices that were started by hand differ by up to half a minute. */
enum { MOST_LAG_BEATS = 40, LAG_TEST_BEATS = 200, FEWEST_LAG_STEPS = 12 };
static const double LAG_STEADIER_BY = 2;

/* In public recordings, the times move by up to 15 ms from the first part to the last, and then
 * far from a straight line. Stress and exercise move them by up to 1 ms for each beat a minute. */
enum { DRIFT_PARTS = 6 };
static const double LEAST_DRIFT_MS = 12, MS_PER_BPM = 1.5, STRAIGHT_FRACTION = 0.25;

typedef struct {
    const pep_analysis *recording;
    const char *column, *name;
    const char *code; /* of the warning of a leap */
    double least_leap_ms;
} series;

static double time_of(const pep_beat_column *column, const pep_beat_row *row) {
    return column->value(row, column->argument);
}

/* The median change from beat to beat, if each time is counted from the R that is `lag` later. */
static double usual_step_ms(const double *r_ms, const double *time_ms, int count, int lag) {
    double steps[LAG_TEST_BEATS];
    size_t known = 0;
    for (int i = max_int(1, 1 - lag); i < min_int(count, count - lag); i++) {
        steps[known] = fabs(time_ms[i] - time_ms[i - 1] + r_ms[i] - r_ms[i - 1] -
                            (r_ms[i + lag] - r_ms[i + lag - 1]));
        known += isnan(steps[known]) ? 0U : 1U;
    }
    return known >= FEWEST_LAG_STEPS ? pep_quantile(steps, known, 0.5) : HUGE_VAL;
}

/* Under a steady rhythm, the wave of another beat falls where this one's should. */
static bool warn_of_a_lag(const series *of) {
    pep_beat_store *beats = of->recording->beats;
    const int count = (int)min_size(pep_beat_store_all(beats).end, LAG_TEST_BEATS);
    double r_ms[LAG_TEST_BEATS];
    double time_ms[LAG_TEST_BEATS];
    for (int i = 0; i < count; i++) {
        const pep_beat_row *row = pep_beat_store_row(beats, (size_t)i);
        r_ms[i] = 1000 * row->t_r_s;
        time_ms[i] = time_of(pep_beat_column_named(of->column), row);
    }
    double least_ms = usual_step_ms(r_ms, time_ms, count, 0) / LAG_STEADIER_BY;
    int best = 0;
    for (int lag = -MOST_LAG_BEATS; isfinite(least_ms) && lag <= MOST_LAG_BEATS; lag++) {
        const double step_ms = usual_step_ms(r_ms, time_ms, count, lag);
        best = step_ms < least_ms ? lag : best;
        least_ms = fmin(step_ms, least_ms);
    }
    if (best) {
        const size_t by = (size_t)max_int(best, -best);
        pep_warn(of->recording->job, "out_of_step",
                 "the sensor follows the rhythm of the ECG %zu beat%s %s, so %s is counted from "
                 "the wrong R; check that the channels start together",
                 by, plural(by), best < 0 ? "late" : "early", of->name);
    }
    return best != 0;
}

/* By how much the later half of the values lies wholly above or below the earlier half. */
static double leap_within(const double *values) {
    const double *later = values + LEAP_BEATS;
    pep_range before = {values[0], values[0]};
    pep_range after = {later[0], later[0]};
    for (size_t i = 1; i < LEAP_BEATS; i++) {
        before = (pep_range){min_d(values[i], before.min), max_d(values[i], before.max)};
        after = (pep_range){min_d(later[i], after.min), max_d(later[i], after.max)};
    }
    return max_d(after.min - before.max, before.min - after.max);
}

/* One that comes with a new template has its own warning. */
static bool warn_of_a_leap(const series *of) {
    const pep_analysis *self = of->recording;
    const pep_beat_column *column = pep_beat_column_named(of->column);
    double latest_ms[2 * LEAP_BEATS];
    double times_s[2 * LEAP_BEATS];
    size_t count = 0;
    for (size_t i = 0; i < pep_beat_store_all(self->beats).end; i++) {
        const pep_beat_row *row = pep_beat_store_row(self->beats, i);
        count = row->beat.flags & PEP_FLAG_RELEARNED ? 0 : count;
        if (isnan(time_of(column, row))) {
            continue;
        }
        latest_ms[count] = time_of(column, row);
        times_s[count++] = row->t_r_s;
        if (count < COUNT_OF(latest_ms)) {
            continue;
        }
        if (leap_within(latest_ms) > of->least_leap_ms &&
            times_s[LEAP_BEATS] - times_s[LEAP_BEATS - 1] < LONGEST_LEAP_S) {
            pep_warn(self->job, of->code,
                     "%s leaps from %.0f to %.0f ms at %.1f s and stays there; a channel may have "
                     "lost samples, or another wave may be timed",
                     of->name, latest_ms[LEAP_BEATS - 1], latest_ms[LEAP_BEATS],
                     times_s[LEAP_BEATS]);
            return true;
        }
        count--;
        memmove(latest_ms, latest_ms + 1, count * sizeof *latest_ms);
        memmove(times_s, times_s + 1, count * sizeof *times_s);
    }
    return false;
}

/* The middle of a part of the recording, and its medians. */
typedef struct {
    double t_s, time_ms, rate_bpm;
} part;

static part part_at(const series *of, size_t index) {
    pep_beat_store *beats = of->recording->beats;
    const size_t count = pep_beat_store_all(beats).end;
    const pep_beat_range rows = {index * count / DRIFT_PARTS, (index + 1) * count / DRIFT_PARTS};
    const pep_column_summary times = pep_beat_store_summary(beats, rows, of->column);
    return (part){pep_beat_store_row(beats, (rows.first + rows.end) / 2)->t_r_s,
                  times.moments.count > 1 ? times.median : (double)NAN,
                  60000 / pep_beat_store_summary(beats, rows, "rr_ms").median};
}

/* Two clocks part along a straight line, whatever the heart does. */
static void warn_of_a_drift(const series *of) {
    const part first = part_at(of, 0);
    const part last = part_at(of, DRIFT_PARTS - 1);
    const double change_ms = last.time_ms - first.time_ms;
    const double slope = change_ms / (last.t_s - first.t_s);
    const double explaining_bpm = copysign(1, change_ms) * (first.rate_bpm - last.rate_bpm);
    bool drifts = fabs(change_ms) > LEAST_DRIFT_MS + MS_PER_BPM * fmax(explaining_bpm, 0);
    for (size_t i = 1; drifts && i + 1 < DRIFT_PARTS; i++) {
        const part here = part_at(of, i);
        drifts = fabs(here.time_ms - first.time_ms - slope * (here.t_s - first.t_s)) <
                 STRAIGHT_FRACTION * fabs(change_ms);
    }
    if (drifts) {
        pep_warn(of->recording->job, "steady_drift",
                 "%s moves along a straight line from %.0f to %.0f ms, and the heart rate does not "
                 "explain it; the channels' clocks may differ by %.2g %%, or one may lose samples",
                 of->name, first.time_ms, last.time_ms, fabs(slope) / 10);
    }
}

void pep_judge_alignment(const pep_analysis *self) {
    const series pep = {self, "pep_ms", "PEP", .code = "pep_leap", LEAST_LEAP_MS};
    const series rj = {self, "rj_ms", "RJ", .code = "rj_leap", LEAST_J_LEAP_MS};
    const series pulse = {self, "pat_ms", .name = "the pulse's arrival"};
    if (self->wave && !warn_of_a_lag(&pep) && !warn_of_a_leap(&pep) &&
        !(self->sensor == PEP_SENSOR_BCG && warn_of_a_leap(&rj))) {
        warn_of_a_drift(&pep);
    }
    if (self->ppg && !warn_of_a_lag(&pulse)) {
        warn_of_a_drift(&pulse);
    }
}
