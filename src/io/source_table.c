#include "io/source_table.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

/* What to do with each column of a row, up to the last one that is wanted. */
typedef struct {
    float *values[PEP_IO_MAX_COLUMNS]; /* null if it is no wanted channel */
    size_t width;
} row_plan;

static void plan_rows(const table_source *self, const source_rows *rows, row_plan *plan) {
    plan->width = self->table->dialect.column_count;
    memset((void *)plan->values, 0, plan->width * sizeof *plan->values);
    for (size_t i = 0; i < rows->channel_count; i++) {
        plan->values[self->columns[rows->channels[i]]] = rows->values[i];
    }
}

/* Reads a row that is nothing but plain numbers, as nearly every row is. */
static bool read_plain_row(const table_source *self, const row_plan *plan, span line, size_t row,
                           double *stamp) {
    const char delimiter = self->table->dialect.delimiter;
    const char decimal_mark = self->table->dialect.decimal_mark;
    const char *at = line.start;
    for (size_t column = 0; column < plan->width; column++, at++) {
        double value;
        at = cell_read_plain(at, decimal_mark, &value);
        if (!at || (*at != delimiter && (at != line.end || column + 1 < plan->width))) {
            return false;
        }
        if (plan->values[column]) {
            plan->values[column][row] = (float)value;
        } else if (column == self->time.column) {
            *stamp = value;
        }
    }
    return at >= line.end && delimiter != decimal_mark;
}

static pep_status read_stamp(const table_source *self, double *stamp, pep_io_error *error) {
    const pep_table *table = self->table;
    const size_t column = self->time.column;
    const cell_kind kind = pep_cell_read(table->cells[column], table->dialect.decimal_mark, stamp);
    if (kind != CELL_EMPTY && kind != table->dialect.kinds[column]) {
        return pep_table_reject_cell(table, column, "is not a time like those above it", error);
    }
    return PEP_OK;
}

static pep_status read_any_row(const table_source *self, const row_plan *plan, size_t row,
                               double *stamp, pep_io_error *error) {
    for (size_t column = 0; column < plan->width; column++) {
        double value = 0;
        if (plan->values[column]) {
            const pep_status status = pep_table_number(self->table, column, &value, error);
            if (status != PEP_OK) {
                return status;
            }
            if (fabs(value) > (double)FLT_MAX) {
                return pep_table_reject_cell(self->table, column, "is too large", error);
            }
            plan->values[column][row] = (float)value;
        }
    }
    return self->time.column == NO_COLUMN ? PEP_OK : read_stamp(self, stamp, error);
}

static pep_status reject_time(const table_source *self, double time_s, pep_io_error *error) {
    const double step_s = time_s - self->latest_s;
    return MALFORMED(error, "%s: line %" PRIu64 ": time %s by %.6g s%s", self->base.path,
                     pep_table_line(self->table), step_s < 0 ? "runs backward" : "leaps ahead",
                     fabs(step_s),
                     step_s < 0 ? "; split the file there, or ignore its times (--time none)" : "");
}

static pep_status time_of_row(table_source *self, double stamp, double *time_s,
                              pep_io_error *error) {
    const time_column *time = &self->time;
    if (time->column == NO_COLUMN) {
        *time_s = (double)self->rows_read / self->rate_hz + self->paused_s;
        return PEP_OK;
    }
    *time_s = (stamp - time->first + self->laps) * time->unit_s;
    if (isnan(stamp)) {
        *time_s = self->rows_read ? self->latest_s + time->clock.period : 0;
    }
    /* Jitter may put a stamp before the one above it by as much as it may put it after. */
    const double jitter_s = time->clock.longest_step - time->clock.period;
    if (*time_s < self->latest_s - jitter_s && time->wrap > 0 &&
        (time->counts_samples || (self->latest_s - *time_s) / time->unit_s > time->wrap / 2)) {
        self->laps += time->wrap;
        *time_s += time->wrap * time->unit_s;
    }
    if (*time_s < self->latest_s - jitter_s || *time_s > LONGEST_RECORDING_S) {
        return reject_time(self, *time_s, error);
    }
    self->latest_s = *time_s > self->latest_s ? *time_s : self->latest_s;
    return PEP_OK;
}

static void end_rows(table_source *self) {
    self->ended = true;
    if (self->time.column == NO_COLUMN && self->empty_rows_inside) {
        pep_io_warn(&self->table->config,
                    "%s: %" PRIu64 " empty rows were passed over; without a time column, write NaN "
                    "for a missing sample",
                    self->base.path, self->empty_rows_inside);
    }
}

static pep_status read_row(table_source *self, const row_plan *plan, source_rows *rows,
                           pep_io_error *error) {
    span line;
    pep_status status = pep_text_read(self->table->file, &line, error);
    if (status != PEP_OK || !line.start) {
        end_rows(self);
        return status;
    }
    double stamp = 0;
    if (!read_plain_row(self, plan, line, rows->count, &stamp)) {
        bool is_header = false;
        status =
            self->take_header_line ? self->take_header_line(self, line, &is_header, error) : PEP_OK;
        if (status != PEP_OK || is_header) {
            return status;
        }
        status = pep_table_take_line(self->table, line, error);
        if (status != PEP_OK || !self->table->has_row) {
            return status;
        }
        status = read_any_row(self, plan, rows->count, &stamp, error);
    }
    if (status == PEP_OK) {
        status = time_of_row(self, stamp, &rows->times_s[rows->count++], error);
        self->rows_read++;
        self->empty_rows_inside = self->table->empty_rows;
    }
    return status;
}

static void straighten_times(table_source *self, source_rows *rows) {
    const double moved_s = pep_stamps_straighten(&self->time.clock, rows->times_s, rows->count);
    if (moved_s > self->time.clock.longest_step / 2 && !self->warned_of_uneven_times) {
        self->warned_of_uneven_times = true;
        pep_io_warn(&self->table->config,
                    "%s: the times above line %" PRIu64 " follow no even clock, and were moved by "
                    "%.3g ms on average; does the rate change?",
                    self->base.path, pep_table_line(self->table), 1000 * moved_s);
    }
    const double least_step_s = self->time.clock.period / 16;
    double previous_s = self->rows_read > rows->count ? self->previous_s : -HUGE_VAL;
    for (size_t i = 0; i < rows->count; i++) {
        if (rows->times_s[i] < previous_s + least_step_s) {
            rows->times_s[i] = previous_s + least_step_s;
        }
        previous_s = rows->times_s[i];
    }
    self->previous_s = previous_s;
}

static pep_status read_rows(source *base, source_rows *rows, pep_io_error *error) {
    table_source *self = (table_source *)base;
    row_plan plan;
    plan_rows(self, rows, &plan);
    pep_status status = PEP_OK;
    for (rows->count = 0; status == PEP_OK && !self->ended && rows->count < SOURCE_ROWS;) {
        status = read_row(self, &plan, rows, error);
    }
    if (status == PEP_OK && self->time.column != NO_COLUMN) {
        straighten_times(self, rows);
    }
    return status;
}

static double progress(const source *base) {
    return pep_text_progress(((const table_source *)base)->table->file);
}

static void release(source *base) {
    pep_table_close(((table_source *)base)->table);
}

static const source_kind TABLE = {read_rows, progress, release, false};

pep_status pep_table_source_open(source **opened, const char *format, text_file *file,
                                 text_cursor start, const pep_io_config *config,
                                 pep_io_error *error) {
    pep_status status =
        pep_source_create(opened, sizeof(table_source), &TABLE, format, pep_text_name(file), error);
    if (status != PEP_OK) {
        pep_text_close(file);
        return status;
    }
    table_source *self = (table_source *)*opened;
    self->time.column = NO_COLUMN;
    status = pep_table_adopt(&self->table, file, start, config, error);
    self->base.column_count = pep_table_column_count(self->table);
    return status;
}

pep_status pep_table_source_add(table_source *self, size_t column, span sensor,
                                pep_io_error *error) {
    const pep_table *table = self->table;
    const cell_kind kind = table->dialect.kinds[column];
    if (column == self->time.column || (kind != CELL_NUMBER && kind != CELL_EMPTY)) {
        return PEP_OK;
    }
    self->columns[self->base.channel_count] = column;
    const channel_facts facts = {span_of(table->names[column]),
                                 span_of(table->units[column]),
                                 sensor,
                                 column,
                                 self->rate_hz,
                                 NULL};
    return pep_source_add_channel(&self->base, facts, error);
}

pep_status pep_table_source_describe(table_source *self, double stated_hz,
                                     const pep_io_config *config, pep_io_error *error) {
    pep_status status = pep_time_column_find(self->table, config, &self->time, error);
    const bool stamps_agree =
        isnan(stated_hz) || fabs(self->time.rate_hz / stated_hz - 1) < RATE_TOLERANCE;
    self->rate_hz =
        pep_source_rate(self->base.path, stamps_agree ? self->time.rate_hz : stated_hz, config);
    for (size_t column = 0; status == PEP_OK && column < self->base.column_count; column++) {
        status = pep_table_source_add(self, column, span_of(""), error);
    }
    if (self->rate_hz == self->time.rate_hz) {
        self->base.epoch_s = self->time.first * self->time.unit_s;
    } else {
        self->time.column = NO_COLUMN;
    }
    return status;
}

pep_status pep_plain_table_open(source **opened, text_file *file, const pep_io_config *config,
                                pep_io_error *error) {
    const pep_status status =
        pep_table_source_open(opened, "table", file, (text_cursor){0, 0}, config, error);
    return status == PEP_OK
               ? pep_table_source_describe((table_source *)*opened, (double)NAN, config, error)
               : status;
}
