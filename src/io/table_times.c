/* The times of a table's rows, from their stamps or by counting them. */
#include "io/source_table.h"

#include <inttypes.h>

/* A link can hold samples back this long, and two clocks drift apart by less than this share. */
static const double GREATEST_DELAY_S = 5;
static const double GREATEST_DRIFT = 0.01;

static pep_status reject_time(const table_source *self, uint64_t line, double time_s,
                              pep_io_error *error) {
    const double step_s = time_s - self->latest_s;
    return MALFORMED(error, "%s: line %" PRIu64 ": time %s by %.6g s%s", self->base.path, line,
                     step_s < 0 ? "runs backward" : "leaps ahead", fabs(step_s),
                     step_s < 0 ? "; split the file there, or ignore its times (--time none)" : "");
}

static double lap_before(const table_source *self, double stamp) {
    const time_column *time = &self->time;
    if (time->wrap == 0) {
        return overflow_between(self->last_stamp, stamp);
    }
    return time->counts_samples || self->last_stamp - stamp > time->wrap / 2 ? time->wrap : 0;
}

static double time_of_stamp(const table_source *self, double stamp) {
    return (stamp - self->time.first + self->laps) * self->time.unit_s;
}

static pep_status time_row(table_source *self, uint64_t line, double *time_s, pep_io_error *error) {
    const time_column *time = &self->time;
    if (self->counter.lost > LONGEST_RECORDING_S * self->rate_hz) {
        return reject_time(self, line, self->counter.lost / self->rate_hz, error);
    }
    if (time->column == NO_COLUMN) {
        *time_s = ((double)self->rows_read + self->counter.lost) / self->rate_hz + self->paused_s;
        return PEP_OK;
    }
    const double stamp = *time_s;
    if (isnan(stamp) && time->packets.cycle > 0) {
        return PEP_OK;
    }
    self->laps += self->rows_read && stamp < self->last_stamp ? lap_before(self, stamp) : 0;
    *time_s = time_of_stamp(self, stamp);
    if (isnan(stamp)) {
        *time_s = self->rows_read ? self->latest_s + time->clock.period : 0;
    } else {
        self->last_stamp = stamp;
    }
    /* Jitter may put a stamp before the one above it by as much as it may put it after. */
    const double jitter_s = time->clock.longest_step - time->clock.period;
    if (*time_s < self->latest_s - jitter_s || *time_s > LONGEST_RECORDING_S) {
        return reject_time(self, line, *time_s, error);
    }
    self->latest_s = *time_s > self->latest_s ? *time_s : self->latest_s;
    *time_s -= self->counter.lost * time->clock.period;
    return PEP_OK;
}

/* Where stamps only rise, as most do, the rows between two good ones need no checks. Times such
 * rows after one that has been timed, and returns their number: all or none. */
static size_t time_rising_rows(table_source *self, double *restrict stamps, size_t count) {
    if (count < 2 || self->time.column == NO_COLUMN || self->time.counter != NO_COLUMN ||
        !(time_of_stamp(self, stamps[count - 1]) <= LONGEST_RECORDING_S)) {
        return 0;
    }
    double last = self->last_stamp;
    IN_FOURS for (size_t i = 0; i < count; i++) {
        if (!(stamps[i] >= last)) {
            return 0;
        }
        last = stamps[i];
    }
    for (size_t i = 0; i < count; i++) {
        stamps[i] = time_of_stamp(self, stamps[i]);
    }
    self->last_stamp = last;
    self->latest_s = fmax(self->latest_s, stamps[count - 1]);
    self->rows_read += count;
    return count;
}

pep_status pep_table_time_rows(table_source *self, source_rows *rows, size_t count,
                               pep_io_error *error) {
    const uint64_t first_line = pep_table_line(self->table) + 1 - count;
    double *times_s = rows->times_s + rows->count;
    double *lost = self->lost + rows->count;
    pep_status status = PEP_OK;
    for (size_t i = 0; status == PEP_OK && i < count; i++) {
        if (self->time.counter != NO_COLUMN) {
            counter_advance(&self->counter, lost[i]);
            lost[i] = self->counter.lost;
        }
        status = time_row(self, first_line + i, &times_s[i], error);
        self->rows_read++;
        i += i == 0 ? time_rising_rows(self, times_s + 1, count - 1) : 0;
    }
    rows->count += count;
    self->empty_rows_inside = self->table->empty_rows;
    return status;
}

void pep_table_compare_clocks(table_source *self, double time_s) {
    const time_column *arrival = &self->arrival;
    double stamp;
    pep_cell_read(self->table->cells[arrival->column], self->table->dialect.decimal_mark, &stamp);
    double apart_s = (stamp - arrival->first) * arrival->unit_s - time_s;
    apart_s = arrival->wrap > 0 ? remainder(apart_s, arrival->wrap) : apart_s;
    const double allowed_s = GREATEST_DELAY_S + GREATEST_DRIFT * (time_s - self->compared_at_s);
    if (fabs(apart_s - self->clocks_apart_s) > allowed_s) {
        pep_io_warn(&self->table->config,
                    "%s: above line %" PRIu64 ", column '%s' moves by %.3g s against the clock in "
                    "use, which may hide a pause; --time chooses the other",
                    self->base.path, pep_table_line(self->table),
                    self->table->names[arrival->column], apart_s - self->clocks_apart_s);
        self->arrival.column = NO_COLUMN;
    } else if (!isnan(apart_s)) {
        self->clocks_apart_s = apart_s;
        self->compared_at_s = time_s;
    }
}

/* Returns whether the stamps follow the clock. */
static bool fit_times(table_source *self, source_rows *rows) {
    const time_column *time = &self->time;
    if (time->packets.cycle > 0) {
        return pep_packets_spread(&time->packets, &self->phase, rows->times_s, rows->count,
                                  self->scratch);
    }
    return pep_stamps_straighten(&time->clock, &self->tail, rows->times_s, rows->count);
}

void pep_table_even_times(table_source *self, source_rows *rows) {
    if (!fit_times(self, rows) && !self->warned_of_uneven_times) {
        self->warned_of_uneven_times = true;
        pep_io_warn(&self->table->config,
                    "%s: the times above line %" PRIu64
                    " follow no even clock; does the rate change, or are many samples lost?",
                    self->base.path, pep_table_line(self->table));
    }
    const double period_s = self->time.clock.period;
    double *times_s = rows->times_s;
    for (size_t i = 0; self->counter.lost > 0 && i < rows->count; i++) {
        times_s[i] += self->lost[i] * period_s;
    }
    double previous_s = self->rows_read > rows->count ? self->previous_s : -HUGE_VAL;
    IN_FOURS for (size_t i = 0; i < rows->count; i++) {
        if (!(times_s[i] > previous_s + period_s / 16)) {
            times_s[i] = previous_s + period_s / 16;
        }
        previous_s = times_s[i];
    }
    self->previous_s = previous_s;
}
