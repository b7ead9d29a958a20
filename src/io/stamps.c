#include "io/stamps.h"

#include "numeric.h"
#include "pep/summary.h"

#include <math.h>
#include <string.h>

enum {
    WITNESSES = 8,        /* stamps on each side that must agree that time jumped */
    LEAST_FOR_SLOPE = 256 /* a shorter run gives a worse period than the survey's */
};

/* A step longer than usual that comes this often is rounding or jitter, not a missing sample. */
static const double ORDINARY_SHARE = 0.95;
static const double TOLERATED_DRIFT_SAMPLES = 0.1;
/* Stamps that are rounded to a whole period lie a quarter of one from their clock, on average. */
static const double POOR_FIT_PERIODS = 0.5;
static const double CLOSE_FIT_PERIODS = 0.125;

/* A late stamp is followed by early ones, while after a missing sample all stay late. */
static bool jumps_at(const stamp_clock *clock, const double *stamps, size_t count, size_t at) {
    if (stamps[at] - stamps[at - 1] <= clock->longest_step) {
        return false;
    }
    double latest_before = -HUGE_VAL;
    double earliest_after = HUGE_VAL;
    for (size_t i = 0; i < WITNESSES; i++) {
        if (i < at) {
            latest_before =
                fmax(latest_before, stamps[at - 1 - i] + (double)(i + 1) * clock->period);
        }
        if (at + i < count) {
            earliest_after = fmin(earliest_after, stamps[at + i] - (double)i * clock->period);
        }
    }
    return earliest_after - latest_before > clock->period / 2;
}

static size_t end_of_run(const stamp_clock *clock, const double *stamps, size_t count,
                         size_t first) {
    size_t end = first + 1;
    while (end < count && !jumps_at(clock, stamps, count, end)) {
        end++;
    }
    return end;
}

/* For the least-squares line of the stamps over their numbers. */
typedef struct {
    double middle, mean;
    double products, squares;
} line_fit;

static line_fit fit_line(const double *stamps, size_t count) {
    const double n = (double)count;
    line_fit fit = {.middle = (n - 1) / 2, .squares = n * (n * n - 1) / 12};
    double from_middle = -fit.middle;
    for (size_t i = 0; i < count; i++) {
        fit.mean += stamps[i] - stamps[0];
        fit.products += from_middle++ * (stamps[i] - stamps[0]);
    }
    fit.mean = stamps[0] + fit.mean / n;
    return fit;
}

static double pooled_period(const stamp_clock *clock, const double *stamps, size_t count) {
    double products = 0;
    double squares = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        end = end_of_run(clock, stamps, count, first);
        const line_fit fit = fit_line(stamps + first, end - first);
        products += fit.products;
        squares += fit.squares;
    }
    return products / squares;
}

static double mean_step_up_to(const double *steps, size_t count, double longest) {
    double sum = 0;
    size_t used = 0;
    for (; used < count && steps[used] <= longest; used++) {
        sum += steps[used];
    }
    return sum / (double)used;
}

/* The clock for which the shortest `share` of the steps are ordinary. Sorts `steps`. */
static bool clock_from(const double *stamps, size_t count, double *steps, double share,
                       stamp_clock *clock) {
    size_t standing = 0;
    for (size_t i = 1; i < count; i++) {
        steps[i - 1] = fmax(stamps[i] - stamps[i - 1], 0);
        standing += steps[i - 1] == 0;
    }
    /* Where coarse stamps repeat, only the steps that move tell what is ordinary. */
    const double still_share = (double)standing / (double)(count - 1);
    const double ordinary = pep_quantile(steps, count - 1, still_share + share * (1 - still_share));
    clock->period = mean_step_up_to(steps, count - 1, 1.5 * ordinary);
    if (!(clock->period > 0)) {
        return false;
    }
    clock->longest_step = ordinary + clock->period / 2;
    clock->period = pooled_period(clock, stamps, count);
    return clock->period > 0 && isfinite(clock->period);
}

/* The mean distance of the stamps from `clock`, in periods. */
static double misfit(const stamp_clock *clock, const double *stamps, size_t count,
                     double *scratch) {
    memcpy(scratch, stamps, count * sizeof *stamps);
    return pep_stamps_straighten(clock, scratch, count) / clock->period;
}

bool pep_stamps_survey(const double *stamps, size_t count, double *scratch, stamp_clock *clock) {
    if (count < 2 || !clock_from(stamps, count, scratch, ORDINARY_SHARE, clock)) {
        return false;
    }
    /* Frequent losses pass for ordinary steps. Unlike rounding, they add up, and no line fits. */
    stamp_clock strict;
    if (misfit(clock, stamps, count, scratch) > POOR_FIT_PERIODS &&
        clock_from(stamps, count, scratch, 0.5, &strict) &&
        misfit(&strict, stamps, count, scratch) < CLOSE_FIT_PERIODS) {
        *clock = strict;
    }
    return true;
}

double pep_stamps_straighten(const stamp_clock *clock, double *stamps, size_t count) {
    double moved = 0;
    /* Each run is rewritten only once the next one's end is known, as that looks back into it. */
    size_t first = 0;
    size_t end = count ? end_of_run(clock, stamps, count, 0) : 0;
    while (first < count) {
        const size_t next_end = end < count ? end_of_run(clock, stamps, count, end) : count;
        const line_fit fit = fit_line(stamps + first, end - first);
        const bool own_slope = end - first >= LEAST_FOR_SLOPE && fit.products > 0;
        const double period = own_slope ? fit.products / fit.squares : clock->period;
        double from_middle = -fit.middle;
        for (size_t i = first; i < end; i++) {
            const double even = fit.mean + from_middle++ * period;
            moved += fabs(even - stamps[i]);
            stamps[i] = even;
        }
        first = end;
        end = next_end;
    }
    return count ? moved / (double)count : 0;
}

double pep_stamps_round_rate(double rate_hz, size_t count) {
    const double whole = round(rate_hz);
    return fabs(whole / rate_hz - 1) * (double)count < TOLERATED_DRIFT_SAMPLES ? whole : rate_hz;
}
