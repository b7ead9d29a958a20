#include "io/stamps.h"

#include "numeric.h"
#include "pep/summary.h"

#include <math.h>

enum {
    WITNESSES = 8,              /* stamps on each side that must agree that time jumped */
    LONGEST_CATCHING_UP = 1024, /* rows, after a link has stalled */
    LEAST_FOR_SLOPE = 256       /* a shorter run gives a worse period than the survey's */
};

/* A step longer than usual that comes this often is rounding or jitter, not a missing sample. */
static const double ORDINARY_SHARE = 0.95;
static const double TOLERATED_DRIFT_SAMPLES = 0.1;
/* Stamps that are rounded to a whole period lie a quarter of one from their clock, on average. */
static const double POOR_FIT_PERIODS = 0.5;
static const double CLOSE_FIT_PERIODS = 0.125;
static const double EXACT_PERIODS = 1e-6; /* only the rounding of doubles */
/* A clock slews by less. More is another rate, or losses that jitter hides. */
static const double GREATEST_SLEW = 0.02;

/* Of a long step. A late stamp is followed by early ones; after a missing sample all stay late. */
static bool jumps_at(const stamp_clock *clock, const double *stamps, size_t count, size_t at) {
    double latest_before = -HUGE_VAL;
    double earliest_after = HUGE_VAL;
    for (size_t i = 0; i < WITNESSES && i < at; i++) {
        latest_before = fmax(latest_before, stamps[at - 1 - i] + (double)(i + 1) * clock->period);
    }
    const double held_back = (stamps[at] - stamps[at - 1]) / clock->period - 2;
    const size_t witnesses = WITNESSES + (size_t)fmax(fmin(2 * held_back, LONGEST_CATCHING_UP), 0);
    for (size_t i = 0; i < witnesses && at + i < count; i++) {
        earliest_after = fmin(earliest_after, stamps[at + i] - (double)i * clock->period);
    }
    return earliest_after - latest_before > clock->period / 2;
}

static size_t end_of_run(const stamp_clock *clock, const double *stamps, size_t count,
                         size_t first) {
    size_t end = first + 1;
    while (end < count && (stamps[end] - stamps[end - 1] <= clock->longest_step ||
                           !jumps_at(clock, stamps, count, end))) {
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

double pep_stamps_usual_step(const double *stamps, size_t count, size_t lag, double *scratch) {
    for (size_t i = lag; i < count; i++) {
        scratch[i - lag] = (stamps[i] - stamps[i - lag]) / (double)lag;
    }
    return count > lag ? pep_quantile(scratch, count - lag, 0.5) : (double)NAN;
}

typedef struct {
    double first, step;
} line;

static line line_through(const stamp_clock *clock, const double *stamps, size_t count) {
    const line_fit fit = fit_line(stamps, count);
    const bool own_slope = count >= LEAST_FOR_SLOPE && fit.products > 0;
    const double step = own_slope ? fit.products / fit.squares : clock->period;
    return (line){fit.mean - fit.middle * step, step};
}

/* The mean distance of the stamps from the straight line through each run, in periods. */
static double misfit(const stamp_clock *clock, const double *stamps, size_t count) {
    double distance = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        end = end_of_run(clock, stamps, count, first);
        const line even = line_through(clock, stamps + first, end - first);
        for (size_t i = first; i < end; i++) {
            distance += fabs(even.first + (double)(i - first) * even.step - stamps[i]);
        }
    }
    return distance / (double)count / clock->period;
}

double pep_stamps_jitter(const stamp_clock *clock, const double *stamps, size_t count,
                         double *scratch) {
    enum { LAG = 37 }; /* too few rows to slew in, and no multiple of a packet's */
    for (size_t i = LAG; i < count; i++) {
        scratch[i - LAG] = fabs(stamps[i] - stamps[i - LAG] - LAG * clock->period);
    }
    return fmin(misfit(clock, stamps, count) * clock->period,
                count > LAG ? pep_quantile(scratch, count - LAG, 0.5) : HUGE_VAL);
}

bool pep_stamps_survey(const double *stamps, size_t count, double *scratch, stamp_clock *clock) {
    if (count < 2 || !clock_from(stamps, count, scratch, ORDINARY_SHARE, clock)) {
        return false;
    }
    /* Frequent losses pass for ordinary steps. Unlike rounding, they add up, and no line fits. */
    stamp_clock strict;
    if (misfit(clock, stamps, count) > POOR_FIT_PERIODS &&
        clock_from(stamps, count, scratch, 0.5, &strict) &&
        misfit(&strict, stamps, count) < CLOSE_FIT_PERIODS) {
        *clock = strict;
    }
    return true;
}

/* Rounding and jitter show in single steps. A clock that slews leaves the line by more. */
static bool is_straight(line even, const double *stamps, size_t count) {
    double distance = 0;
    double jitter = 0;
    for (size_t i = 1; i < count; i++) {
        const double off_line = fabs(even.first + (double)i * even.step - stamps[i]);
        const double off_step = fabs(stamps[i] - stamps[i - 1] - even.step);
        distance = off_line > distance ? off_line : distance;
        jitter = off_step > jitter ? off_step : jitter;
    }
    return distance <= 0.05 * even.step + 1.5 * jitter;
}

/* Straightens as many of a run's first stamps as lie on one line, and returns their number. */
static size_t straighten_piece(const stamp_clock *clock, stamp_tail *tail, double *stamps,
                               size_t count, bool *is_even) {
    line even = line_through(clock, stamps, count);
    while (count / 2 >= LEAST_FOR_SLOPE && !is_straight(even, stamps, count)) {
        count /= 2;
        even = line_through(clock, stamps, count);
    }
    *is_even &= fabs(even.step / clock->period - 1) < GREATEST_SLEW;
    /* Two lines that miss each other would pass for a dropout. */
    const double miss = tail->time + even.step - even.first;
    if (tail->exists && fabs(miss) > clock->period / 4 && count >= LEAST_FOR_SLOPE) {
        even = (line){even.first + miss, even.step - miss / (double)count};
    }
    *tail = (stamp_tail){true, stamps[count - 1], even.first + (double)(count - 1) * even.step};
    double moved = 0;
    for (size_t i = 0; i < count; i++) {
        const double time = even.first + (double)i * even.step;
        moved += fabs(time - stamps[i]);
        stamps[i] = time;
    }
    *is_even &= count < LEAST_FOR_SLOPE || moved <= (double)count * clock->longest_step / 2;
    return count;
}

/* Stamps that a program worked out, and printed in full, are their own line. */
static bool are_exact(const stamp_clock *clock, const stamp_tail *tail, const double *stamps,
                      size_t count) {
    const double tolerance = EXACT_PERIODS * clock->period;
    if (count < LEAST_FOR_SLOPE ||
        (tail->exists && !(fabs(stamps[0] - tail->time - clock->period) <= tolerance))) {
        return false;
    }
    IN_FOURS for (int i = 1; i < (int)count; i++) {
        if (!(fabs(stamps[i] - stamps[0] - i * clock->period) <= tolerance)) {
            return false;
        }
    }
    return true;
}

bool pep_stamps_straighten(const stamp_clock *clock, stamp_tail *tail, double *stamps,
                           size_t count) {
    if (are_exact(clock, tail, stamps, count)) {
        *tail = (stamp_tail){true, stamps[count - 1], stamps[count - 1]};
        return true;
    }
    bool is_even = true;
    /* Each run is rewritten only once the next one's end is known, as that looks back into it. */
    size_t end = count ? end_of_run(clock, stamps, count, 0) : 0;
    for (size_t first = 0; first < count;) {
        const size_t next_end = end < count ? end_of_run(clock, stamps, count, end) : count;
        tail->exists &= stamps[first] - tail->stamp <= clock->longest_step;
        while (first < end) {
            first += straighten_piece(clock, tail, stamps + first, end - first, &is_even);
        }
        end = next_end;
    }
    return is_even;
}

double pep_stamps_round_rate(double rate_hz, size_t count) {
    const double whole = round(rate_hz);
    return fabs(whole / rate_hz - 1) * (double)count < TOLERATED_DRIFT_SAMPLES ? whole : rate_hz;
}
