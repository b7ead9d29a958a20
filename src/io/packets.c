#include "io/packets.h"

#include "io/stamps.h"
#include "numeric.h"
#include "pep/summary.h"

#include <math.h>

enum {
    LEAST_PACKETS = 4,
    MOST_RUNS = 6, /* in one read; more gaps may be jitter, which leaves the rate too high */
    LEAST_PACKET_ROWS = 3,      /* shorter ones pass for the jitter of single rows */
    LEAST_BACKDATED_ROWS = 8,   /* where stamps fall more often, that too is jitter */
    LEAST_ROWS_FOR_SLOPE = 1024 /* fewer give a worse period than the survey's */
};

/* Delay that grows by less than this share of the time is a clock that slews. */
static const double SLEW = 0.01;
/* Steps within a burst, in periods. Above the first they could be a sensor's own, and above the
 * second there are no bursts. */
static const double CRAMMED_STEP = 0.25;
static const double BURST_STEP = 0.75;

/* For the least-squares line of delay over row, through the stamps that are least late. */
typedef struct {
    double count, rows, delays, products, squares;
    double first_row, last_row;
} delay_fit;

static void add_delay(delay_fit *fit, double row, double delay) {
    fit->first_row = fit->count > 0 ? fit->first_row : row;
    fit->last_row = row;
    fit->count++;
    fit->rows += row;
    fit->delays += delay;
    fit->products += row * delay;
    fit->squares += row * row;
}

static double covariation(const delay_fit *fit) {
    return fit->products - fit->rows * fit->delays / fit->count;
}

static double variation(const delay_fit *fit) {
    return fit->squares - fit->rows * fit->rows / fit->count;
}

static double delay_at(const delay_fit *fit, size_t row) {
    const bool own_slope =
        fit->count >= LEAST_PACKETS && fit->last_row - fit->first_row >= LEAST_ROWS_FOR_SLOPE;
    const double slope = own_slope ? covariation(fit) / variation(fit) : 0;
    return fit->delays / fit->count + slope * ((double)row - fit->rows / fit->count);
}

/* A pass through stamps, run by run. A delay is a stamp less its row's number of periods. */
typedef struct {
    const packet_clock *clock;
    const double *stamps;
    size_t count;
    const double *ahead; /* the least delay from each row on */
    double behind;       /* the least delay so far in this run */
} walk;

static walk begin_walk(const packet_clock *clock, const double *stamps, size_t count,
                       double *ahead) {
    double least = HUGE_VAL;
    for (size_t i = count; i-- > 0;) {
        least = fmin(least + SLEW * clock->period, stamps[i] - (double)i * clock->period);
        ahead[i] = least;
    }
    return (walk){clock, stamps, count, ahead, HUGE_VAL};
}

static bool gap_before(const walk *self, size_t row) {
    const packet_clock *clock = self->clock;
    const double jump = self->ahead[row] - self->behind;
    /* Near the end, few packets or none follow that could show a stamp to be merely late. */
    const double packets_left = (double)(self->count - row) * clock->period / clock->cycle;
    const double doubt = packets_left > 2 ? 0 : packets_left > 0.95 ? 0.5 : 4;
    return (clock->stamped_last || !isnan(self->stamps[row])) && isfinite(jump) &&
           jump > clock->least_gap + doubt * clock->cycle;
}

/* Returns the end of the run that starts at `first`. */
static size_t fit_run(walk *self, size_t first, delay_fit *fit) {
    *fit = (delay_fit){0};
    size_t row = first;
    for (; row < self->count && !gap_before(self, row); row++) {
        const double delay = self->stamps[row] - (double)row * self->clock->period;
        if (delay <= self->behind && delay <= self->ahead[row]) {
            add_delay(fit, (double)row, delay);
        }
        self->behind = fmin(self->behind, delay) + SLEW * self->clock->period;
    }
    self->behind = row < self->count ? HUGE_VAL : self->behind;
    return row;
}

bool pep_packets_spread(const packet_clock *clock, packet_phase *phase, double *stamps,
                        size_t count, double *scratch) {
    walk pass = begin_walk(clock, stamps, count, scratch);
    pass.behind = isnan(phase->time) ? HUGE_VAL : phase->earliest;
    double delay = phase->time;
    if (count > 0 && gap_before(&pass, 0)) {
        pass.behind = HUGE_VAL;
        delay = (double)NAN;
    }
    bool kept_up = true;
    for (size_t row = 0, runs = 1; row < count; runs++) {
        delay_fit fit;
        const size_t end = fit_run(&pass, row, &fit);
        /* A run that goes on from the rows before is steered to its stamps without a step. */
        delay = row > 0 || isnan(delay) ? delay_at(&fit, row) : delay;
        const double drift = fit.count > 0 ? delay_at(&fit, end) - delay : 0;
        const double most = 2 * SLEW * clock->period * (double)(end - row);
        const double step = fmax(-most, fmin(drift, most)) / (double)(end - row);
        kept_up &= fabs(drift) <= most + clock->least_gap && runs <= MOST_RUNS;
        for (; row < end; row++) {
            stamps[row] = (double)row * clock->period + delay;
            delay += step;
        }
    }
    const double elapsed = (double)count * clock->period;
    *phase = (packet_phase){elapsed + delay, elapsed + pass.behind};
    return kept_up;
}

static double refined_period(const packet_clock *clock, const double *stamps, size_t count,
                             double *scratch) {
    walk pass = begin_walk(clock, stamps, count, scratch);
    double products = 0;
    double squares = 0;
    for (size_t row = 0; row < count;) {
        delay_fit fit;
        row = fit_run(&pass, row, &fit);
        products += fit.count > 1 ? covariation(&fit) : 0;
        squares += fit.count > 1 ? variation(&fit) : 0;
    }
    return clock->period + (squares > 0 ? products / squares : 0);
}

/* The last stamped row of each packet. */
typedef struct {
    const double *stamps;
    double *rows;
    size_t count;
    double inner_step; /* between the stamps of a packet */
    size_t falls;
} packet_ends;

static double rows_in(const packet_ends *ends, size_t packet) {
    return ends->rows[packet + 1] - ends->rows[packet];
}

static double time_of(const packet_ends *ends, size_t packet) {
    return ends->stamps[(size_t)ends->rows[packet + 1]] - ends->stamps[(size_t)ends->rows[packet]];
}

static bool find_sparse_ends(packet_ends *ends, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!isnan(ends->stamps[i])) {
            ends->rows[ends->count++] = (double)i;
        }
    }
    return ends->count >= 2;
}

static bool find_burst_ends(packet_ends *ends, size_t count, double *scratch) {
    const double period = pep_stamps_usual_step(ends->stamps, count, count / 8 + 1, scratch);
    /* Rounding may make every other step too long. */
    const double usual = fmin(pep_stamps_usual_step(ends->stamps, count, 1, scratch),
                              pep_stamps_usual_step(ends->stamps, count, 2, scratch));
    const double tolerance = (fabs(usual / period - 1) < 0.1 ? 0.6 : 1.5) * period;
    double inner_time = 0;
    for (size_t i = 1; i < count; i++) {
        const double step = ends->stamps[i] - ends->stamps[i - 1];
        if (fabs(step - usual) > tolerance) {
            ends->rows[ends->count++] = (double)(i - 1);
            ends->falls += step < 0;
        } else {
            inner_time += step;
        }
    }
    ends->inner_step = inner_time / (double)(count - 1 - ends->count);
    /* Some programs date a packet's rows back from its arrival, so that packets overlap. */
    const bool backdated = ends->falls >= 3 && 10 * ends->falls >= ends->count &&
                           LEAST_BACKDATED_ROWS * ends->count <= count;
    const bool bursts =
        ends->inner_step < BURST_STEP * period && LEAST_PACKET_ROWS * ends->count <= count;
    ends->inner_step = backdated ? 0 : ends->inner_step;
    return period > 0 && ends->count >= LEAST_PACKETS && (backdated || bursts);
}

/* A quantile of how much longer the packets took than their rows account for. */
static double excess(const packet_ends *ends, double period, double share, double *scratch) {
    for (size_t i = 0; i + 1 < ends->count; i++) {
        scratch[i] = time_of(ends, i) - rows_in(ends, i) * period;
    }
    return pep_quantile(scratch, ends->count - 1, share);
}

/* Leaves out the packets that come after a loss or a stall. */
static double mean_period(const packet_ends *ends, const packet_clock *clock, double *scratch) {
    const double reach = fmax(0.6 * clock->cycle, -excess(ends, clock->period, 0.02, scratch));
    double time = 0;
    double rows = 0;
    for (size_t i = 0; i + 1 < ends->count; i++) {
        if (fabs(time_of(ends, i) - rows_in(ends, i) * clock->period) <= reach) {
            time += time_of(ends, i);
            rows += rows_in(ends, i);
        }
    }
    return rows > 0 ? time / rows : clock->period;
}

/* Quantiles of the time for each row, over `lag` packets. */
typedef struct {
    double median, spread;
} pace;

static pace pace_over(const packet_ends *ends, size_t lag, double *scratch) {
    const size_t count = ends->count - lag;
    for (size_t i = 0; i < count; i++) {
        const size_t from = (size_t)ends->rows[i];
        const size_t to = (size_t)ends->rows[i + lag];
        scratch[i] = (ends->stamps[to] - ends->stamps[from]) / (double)(to - from);
    }
    return (pace){pep_quantile(scratch, count, 0.5),
                  pep_quantile(scratch, count, 0.75) - pep_quantile(scratch, count, 0.25)};
}

static void measure(const packet_ends *ends, packet_clock *clock, double *scratch) {
    enum { LONG_LAG = 17 };
    const size_t lag = min_size(LONG_LAG, 1 + ends->count / 8);
    const pace near = pace_over(ends, 1, scratch);
    const pace far = pace_over(ends, lag, scratch);
    /* Over many packets jitter stays as it is, while losses add up. */
    const bool losses = lag < LONG_LAG || far.spread * (double)lag > 1.5 * near.spread;
    clock->period = losses ? near.median : far.median;
    for (size_t i = 0; i + 1 < ends->count; i++) {
        scratch[i] = rows_in(ends, i);
    }
    clock->cycle = clock->period * pep_quantile(scratch, ends->count - 1, 0.5);
    clock->period = mean_period(ends, clock, scratch);
    clock->period = mean_period(ends, clock, scratch);
    /* No loss makes a packet early, so the early ones tell the jitter. */
    const double jitter = fmax(-excess(ends, clock->period, 0.05, scratch), 0);
    clock->least_gap =
        fmin(2 * jitter, clock->cycle / 2) + 2 * SLEW * clock->cycle + 0.75 * clock->period;
}

/* A pause between bursts goes with the rows that it held back. One that is a loss does not. */
static bool pauses_fit_bursts(const packet_ends *ends, const packet_clock *clock, double *scratch) {
    const double pause = clock->cycle * (1 - ends->inner_step / clock->period);
    return excess(ends, clock->period, 0.75, scratch) - excess(ends, clock->period, 0.25, scratch) <
           pause / 2;
}

/* A sensor that loses samples still stamps the rest on its own grid. */
static bool pauses_fit_losses(const packet_ends *ends) {
    size_t on_grid = 0;
    for (size_t i = 0; i < ends->count; i++) {
        const double *end = ends->stamps + (size_t)ends->rows[i];
        on_grid += fabs(remainder(end[1] - end[0], ends->inner_step)) < 0.15 * ends->inner_step;
    }
    return 2 * on_grid > ends->count;
}

bool pep_packets_survey(const double *stamps, size_t count, double *scratch, packet_clock *clock) {
    packet_ends ends = {.stamps = stamps, .rows = scratch + count};
    size_t unstamped = 0;
    for (size_t i = 0; i < count; i++) {
        unstamped += isnan(stamps[i]) != 0;
    }
    if (!(unstamped ? find_sparse_ends(&ends, count) : find_burst_ends(&ends, count, scratch))) {
        return false;
    }
    *clock = (packet_clock){.stamped_last = isnan(stamps[0]) != 0};
    measure(&ends, clock, scratch);
    for (int pass = 0; pass < 3 && clock->period > 0; pass++) {
        clock->period = refined_period(clock, stamps, count, scratch);
    }
    clock->could_be_losses = ends.inner_step > CRAMMED_STEP * clock->period;
    return clock->period > 0 && clock->cycle > 0 && isfinite(clock->period) &&
           (!clock->could_be_losses || pauses_fit_bursts(&ends, clock, scratch) ||
            !pauses_fit_losses(&ends));
}
