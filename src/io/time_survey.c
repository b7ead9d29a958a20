#include "io/time_survey.h"

#include "io/counter.h"

#include <stdlib.h>

enum { SURVEYED_ROWS = 16384, GLANCED_ROWS = 1024, SECONDS_PER_DAY = 86400 };

/* Units of time are a thousand apart, so just one of them puts a rate in this range. */
static const double LEAST_PLAUSIBLE_HZ = 15;
/* Stamps that move more often are merely rounded, and pauses that come more seldom are gaps. */
static const double SHORTEST_CYCLE_S = 0.012;
static const double LONGEST_CYCLE_S = 3;
/* Stamps this close to their clock, in periods, show every lost sample by themselves. */
static const double EXACT_PERIODS = 0.1;
/* A first stamp of zero is no time if the next lies this many of its own steps ahead. Stamps that
 * come in bursts can leap by a few hundred. */
static const double UNCLOCKED_STEPS = 2000;

/* Splits the next row into the table's cells. */
static bool peek_row(pep_table *table, text_cursor *cursor, size_t column) {
    const dialect *written = &table->dialect;
    for (span line; pep_text_peek(table->file, cursor, &line);) {
        const size_t cells =
            pep_cell_split(line, written->delimiter, table->cells, written->column_count);
        if (cells > column && cells >= written->usual_cells && !pep_line_is_empty(line) &&
            !pep_line_is_comment(line)) {
            return true;
        }
    }
    return false;
}

/* NaN unless it is of its column's kind, or zero. */
static double peeked(const pep_table *table, size_t column) {
    double value;
    const cell_kind kind = pep_cell_read(table->cells[column], table->dialect.decimal_mark, &value);
    return kind == table->dialect.kinds[column] || value == 0 ? value : (double)NAN;
}

bool pep_column_counts_rows(pep_table *table, size_t column) {
    text_cursor cursor = table->dialect.first_row;
    double before = (double)NAN;
    size_t rows = 0;
    size_t ones = 0;
    for (; rows < GLANCED_ROWS && peek_row(table, &cursor, column); rows++) {
        const double number = peeked(table, column);
        ones += number == before + 1;
        before = number;
    }
    return 4 * ones > 3 * rows;
}

void pep_skip_unclocked_rows(pep_table *table, size_t column) {
    text_cursor start = table->dialect.first_row;
    text_cursor cursor = start;
    size_t zeros = 0;
    for (; peek_row(table, &cursor, column) && peeked(table, column) == 0; zeros++) {
        start = cursor;
    }
    const double first = zeros ? peeked(table, column) : (double)NAN;
    double step = (double)NAN; /* to the next stamp that moves */
    while (zeros && isnan(step) && peek_row(table, &cursor, column)) {
        const double stamp = peeked(table, column);
        step = stamp > first ? stamp - first : step;
    }
    if (first > UNCLOCKED_STEPS * (double)zeros * step) {
        table->dialect.first_row = start;
        pep_text_seek(table->file, start);
        pep_io_warn(&table->config, "%s: left out %zu row%s at the top whose time is zero",
                    pep_text_name(table->file), zeros, zeros == 1 ? "" : "s");
    }
}

typedef struct {
    double values[SURVEYED_ROWS]; /* since the first; NaN where a row has none */
    double lost[SURVEYED_ROWS];   /* samples before each row, by the counter */
    double scratch[2 * SURVEYED_ROWS];
    size_t count;
    size_t stamped;
    size_t falls;
} first_stamps;

static void peek_stamps(pep_table *table, time_column *of, first_stamps *stamps) {
    text_cursor cursor = table->dialect.first_row;
    sample_counter counter = {0};
    double laps = 0;
    double before = (double)NAN;
    const size_t last =
        of->counter != NO_COLUMN && of->counter > of->column ? of->counter : of->column;
    for (size_t row = 0; row < SURVEYED_ROWS && peek_row(table, &cursor, last); row++) {
        const double value = peeked(table, of->column);
        counter_advance(&counter, of->counter == NO_COLUMN ? 0 : peeked(table, of->counter));
        if (!isnan(value)) {
            const bool next_day = of->wrap > 0 && before - value > of->wrap / 2;
            const double lap = next_day ? of->wrap : overflow_between(before, value);
            of->first = stamps->stamped++ ? of->first : value;
            stamps->falls += lap == 0 && value < before;
            stamps->count = row + 1;
            laps += lap;
            before = value;
        }
        stamps->values[row] = value + (laps - of->first);
        stamps->lost[row] = counter.lost;
    }
}

/* Where most rows have a stamp, the others get one from their neighbours. */
static void fill_stamps(first_stamps *stamps) {
    double *values = stamps->values;
    for (size_t row = 0, next = 0; row < stamps->count; row++) {
        while (next < row || isnan(values[next])) {
            next++;
        }
        if (next > row) {
            values[row] =
                row ? values[row - 1] + (values[next] - values[row - 1]) / (double)(next - row + 1)
                    : values[next];
        }
    }
}

static double plausible_unit_s(double period) {
    double unit_s = 1;
    while (unit_s > 2e-9 && period * unit_s > 1 / LEAST_PLAUSIBLE_HZ) {
        unit_s /= 1000;
    }
    return unit_s;
}

static double unit_for(const time_column *of, double period) {
    return of->unit_is_guessed ? plausible_unit_s(period) : of->unit_s;
}

/* Sets the clock and the error, in the column's own unit. */
static bool fit_clock(first_stamps *stamps, time_column *of) {
    const bool sparse = 2 * stamps->stamped <= stamps->count + 1 && stamps->stamped < stamps->count;
    packet_clock *packets = &of->packets;
    if (!sparse) {
        fill_stamps(stamps);
    }
    if (pep_packets_survey(stamps->values, stamps->count, stamps->scratch, packets)) {
        const double cycle_s = packets->cycle * unit_for(of, packets->period);
        if (sparse || (cycle_s >= SHORTEST_CYCLE_S && cycle_s <= LONGEST_CYCLE_S)) {
            of->clock = (stamp_clock){packets->period, packets->period + packets->cycle};
            of->error_s = packets->cycle;
            return true;
        }
    }
    *packets = (packet_clock){0};
    if (sparse || !pep_stamps_survey(stamps->values, stamps->count, stamps->scratch, &of->clock)) {
        return false;
    }
    of->error_s = pep_stamps_jitter(&of->clock, stamps->values, stamps->count, stamps->scratch);
    return true;
}

/* Takes the time of the lost samples out of the stamps. That needs the period, which is better
 * known after each round. Stamps that are exact need no counter, which may only number the rows. */
static bool fit_clock_by_counter(first_stamps *stamps, time_column *of) {
    const double lost = stamps->lost[stamps->count - 1];
    if (!fit_clock(stamps, of) || of->error_s < EXACT_PERIODS * of->clock.period) {
        of->counter = NO_COLUMN;
        return of->clock.period > 0 && isfinite(of->clock.period);
    }
    double taken = 0;
    for (int round = 0; lost > 0 && round < 8; round++) {
        for (size_t i = 0; i < stamps->count; i++) {
            stamps->values[i] -= stamps->lost[i] * (of->clock.period - taken);
        }
        taken = of->clock.period;
        if (!fit_clock(stamps, of)) {
            return false;
        }
    }
    return true;
}

static void convert_to_seconds(time_column *of, size_t rows) {
    const double unit_s = of->unit_s = unit_for(of, of->clock.period);
    of->rate_hz = pep_stamps_round_rate(1 / (of->clock.period * unit_s), rows);
    of->clock = (stamp_clock){1 / of->rate_hz, of->clock.longest_step * unit_s};
    of->error_s *= unit_s;
    of->packets.period = of->clock.period;
    of->packets.cycle *= unit_s;
    of->packets.least_gap *= unit_s;
}

pep_status pep_time_column_survey(pep_table *table, size_t column, double unit_s, size_t counter,
                                  time_column *found, pep_io_error *error) {
    const cell_kind kind = table->dialect.kinds[column];
    first_stamps *stamps = calloc(1, sizeof *stamps);
    if (!stamps) {
        return OUT_OF_MEMORY(error);
    }
    *found = (time_column){.column = column,
                           .counter = counter == column ? NO_COLUMN : counter,
                           .unit_s = kind == CELL_NUMBER ? unit_s : 1,
                           .unit_is_guessed = kind == CELL_NUMBER && unit_s == 0,
                           .wrap = kind == CELL_CLOCK ? SECONDS_PER_DAY : 0,
                           .rate_hz = (double)NAN};
    peek_stamps(table, found, stamps);
    size_t rows_before = 0;
    while (rows_before < stamps->count && isnan(stamps->values[rows_before])) {
        rows_before++;
    }
    /* A nameless column that ever falls is a slow signal. */
    const size_t most_falls = *table->names[column] ? 1 + stamps->stamped / 10 : 0;
    if (stamps->stamped > 1 && stamps->falls <= most_falls && fit_clock_by_counter(stamps, found)) {
        found->first -= (double)rows_before * found->clock.period;
        convert_to_seconds(found, stamps->count);
    }
    free(stamps);
    return PEP_OK;
}
