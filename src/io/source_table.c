#include "io/source_table.h"

#include "io/formats/formats.h"
#include "numeric.h"

#include <float.h>
#include <inttypes.h>

enum { COMPARED_EVERY = 256 }; /* rows, between two looks at a second clock */
enum { FEWEST_PACKET_ROWS = 3 * SOURCE_ROWS / 4 };

/* A count of seconds beyond this is Unix time: 2001 and later. */
static const double LEAST_UNIX_TIME_S = 1e9;

/* Where a column's numbers go. Either may be null. */
typedef struct {
    float *samples;
    double *marks; /* the clock's stamps, or the counter's numbers */
} column_plan;

typedef struct {
    column_plan columns[PEP_IO_MAX_COLUMNS];
    size_t width;
} row_plan;

static void plan_rows(table_source *self, const source_rows *rows, row_plan *plan) {
    plan->width = self->table->dialect.column_count;
    for (size_t column = 0; column < plan->width; column++) {
        double *counts = column == self->time.counter ? self->lost : NULL;
        plan->columns[column] =
            (column_plan){NULL, column == self->time.column ? rows->times_s : counts};
    }
    for (size_t i = 0; i < rows->channel_count; i++) {
        plan->columns[self->columns[rows->channels[i]]].samples = rows->values[i];
    }
}

/* Reads a line that is nothing but plain numbers, as nearly every row is. Returns the start of the
 * next line; or null if this one is harder. */
static inline const char *read_plain_row(const row_plan *plan, char delimiter, char decimal_mark,
                                         const char *at, size_t row) {
    const column_plan *const last = plan->columns + plan->width - 1;
    for (const column_plan *column = plan->columns; column <= last; column++) {
        double value;
        at = cell_read_plain(at, decimal_mark, &value);
        if (at && *at == delimiter) {
            at++;
        } else if (!at || column != last) {
            return NULL;
        }
        if (column->samples) {
            column->samples[row] = (float)value;
        }
        if (column->marks) {
            column->marks[row] = value;
        }
    }
    if (*at == '\n') {
        return at + 1;
    }
    return at[0] == '\r' && at[1] == '\n' ? at + 2 : NULL;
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
                               pep_io_error *error) {
    for (size_t column = 0; column < plan->width; column++) {
        double value = 0;
        if (plan->columns[column].samples) {
            const pep_status status = pep_table_number(self->table, column, &value, error);
            if (status != PEP_OK) {
                return status;
            }
            if (fabs(value) > (double)FLT_MAX) {
                return pep_table_reject_cell(self->table, column, "is too large", error);
            }
            plan->columns[column].samples[row] = (float)value;
        }
    }
    if (self->time.counter != NO_COLUMN) {
        pep_cell_read(self->table->cells[self->time.counter], self->table->dialect.decimal_mark,
                      &plan->columns[self->time.counter].marks[row]);
    }
    return self->time.column == NO_COLUMN
               ? PEP_OK
               : read_stamp(self, &plan->columns[self->time.column].marks[row], error);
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

static bool compares_clocks(const table_source *self, const source_rows *rows) {
    return self->arrival.column != NO_COLUMN && rows->count % COMPARED_EVERY == 0;
}

/* Reads the next line, whatever it holds. */
static pep_status read_line(table_source *self, const row_plan *plan, source_rows *rows,
                            pep_io_error *error) {
    span line;
    pep_status status = pep_text_read(self->table->file, &line, error);
    if (status != PEP_OK || !line.start) {
        end_rows(self);
        return status;
    }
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
    const bool compares = compares_clocks(self, rows);
    status = read_any_row(self, plan, rows->count, error);
    status = status == PEP_OK ? pep_table_time_rows(self, rows, 1, error) : status;
    if (status == PEP_OK && compares) {
        pep_table_compare_clocks(self, rows->times_s[rows->count - 1]);
    }
    return status;
}

/* Rows in packets are read up to one that is on time, as only later rows explain a late one. */
static bool has_enough(const table_source *self, const source_rows *rows) {
    const packet_clock *packets = &self->time.packets;
    return rows->count == SOURCE_ROWS ||
           (packets->cycle > 0 && rows->count > FEWEST_PACKET_ROWS &&
            packet_is_on_time(packets, &self->phase, rows->times_s[rows->count - 1],
                              rows->count - 1));
}

/* How many rows can be read before one needs a closer look. */
static size_t plain_rows_allowed(const table_source *self, const source_rows *rows) {
    const dialect *written = &self->table->dialect;
    if (compares_clocks(self, rows) || written->delimiter == written->decimal_mark) {
        return 0;
    }
    size_t end =
        self->time.packets.cycle > 0 ? max_size(FEWEST_PACKET_ROWS, rows->count + 1) : SOURCE_ROWS;
    if (self->arrival.column != NO_COLUMN) {
        end = min_size(end, (rows->count / COMPARED_EVERY + 1) * COMPARED_EVERY);
    }
    return end - rows->count;
}

/* Plain rows are read where they lie in the buffer, which spares a search for each line's end.
 * Returns how many were. */
static size_t read_plain_rows(const table_source *self, const row_plan *plan, size_t first,
                              size_t most) {
    const span text = pep_text_head(self->table->file);
    text_cursor *cursor = pep_text_cursor(self->table->file);
    const char delimiter = self->table->dialect.delimiter;
    const char decimal_mark = self->table->dialect.decimal_mark;
    const char *at = text.start + cursor->offset;
    size_t count = 0;
    for (; count < most && at < text.end; count++) {
        const char *next = read_plain_row(plan, delimiter, decimal_mark, at, first + count);
        if (!next || next > text.end) { /* the rest of the line may not be in the buffer yet */
            break;
        }
        at = next;
    }
    *cursor = (text_cursor){(size_t)(at - text.start), cursor->line + count};
    return count;
}

static pep_status read_rows(source *base, source_rows *rows, pep_io_error *error) {
    table_source *self = (table_source *)base;
    row_plan plan;
    plan_rows(self, rows, &plan);
    pep_status status = PEP_OK;
    for (rows->count = 0; status == PEP_OK && !self->ended && !has_enough(self, rows);) {
        const size_t plain =
            read_plain_rows(self, &plan, rows->count, plain_rows_allowed(self, rows));
        status = plain ? pep_table_time_rows(self, rows, plain, error)
                       : read_line(self, &plan, rows, error);
    }
    if (status == PEP_OK && self->time.column != NO_COLUMN) {
        pep_table_even_times(self, rows);
    }
    base->share_read = pep_text_progress(self->table->file);
    return status;
}

static void release(source *base) {
    pep_table_close(((table_source *)base)->table);
}

static const source_kind TABLE = {read_rows, release};

pep_status pep_table_source_open(source **opened, const char *format, text_file *file,
                                 text_cursor start, const pep_io_config *config,
                                 pep_io_error *error) {
    pep_status status = pep_source_create(opened, sizeof(table_source), &TABLE, format,
                                          pep_text_name(file), config, error);
    if (status != PEP_OK) {
        pep_text_close(file);
        return status;
    }
    table_source *self = (table_source *)*opened;
    self->time.column = self->time.counter = self->arrival.column = NO_COLUMN;
    self->phase.time = (double)NAN;
    self->base.counts_bridged = true;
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
    const channel_facts facts = {.name = span_of(table->names[column]),
                                 .unit = span_of(table->units[column]),
                                 .sensor = sensor,
                                 .column = column,
                                 .rate_hz = self->rate_hz};
    return pep_source_add_channel(&self->base, facts, error);
}

static source_start start_by(const time_column *time, start_kind kind) {
    return (source_start){kind, time->first * time->unit_s, time->wrap > 0, time->error_s};
}

/* Hours and minutes that start at zero tell the time that has passed, and not that of day. */
static bool tells_date(const time_column *time) {
    return time->first * time->unit_s >= (time->wrap > 0 ? 1 : LEAST_UNIX_TIME_S);
}

static void describe_clock(table_source *self) {
    const time_column *time = &self->time;
    char *const *names = self->table->names;
    const char *name = names[time->column];
    const bool counted = time->counter != NO_COLUMN;
    (void)snprintf(self->base.clock, sizeof self->base.clock, "column '%s'%s%s%s%s",
                   *name ? pep_span_excerpt(span_of(name)).text : "1",
                   time->packets.cycle > 0 ? ", stamped by the packet" : "",
                   counted ? ", with the counter '" : "",
                   counted ? pep_span_excerpt(span_of(names[time->counter])).text : "",
                   counted ? "'" : "");
}

static void adopt_clock(table_source *self) {
    const time_column *time = &self->time;
    const time_column *arrival = &self->arrival;
    describe_clock(self);
    self->base.epoch_s = time->first * time->unit_s;
    self->base.stamped_on_arrival = pep_time_is_of_arrival(self->table, time);
    if (arrival->column != NO_COLUMN &&
        (tells_date(arrival) || pep_time_is_of_arrival(self->table, arrival))) {
        self->base.start = start_by(arrival, START_BY_ARRIVAL);
    } else if (tells_date(time)) {
        self->base.start = start_by(time, START_BY_CLOCK);
    }
    if (time->packets.could_be_losses) {
        pep_io_warn(&self->table->config,
                    "%s: the stamps come in bursts, which are taken for samples at %.5g Hz that "
                    "arrived together; if the pauses are lost samples, that rate is too low",
                    self->base.path, time->rate_hz);
    }
}

/* Leaves the rows to be timed by counting them. */
static void ignore_clock(table_source *self) {
    const size_t counter = self->time.counter;
    self->time = (time_column){.column = NO_COLUMN, .counter = counter};
    self->arrival.column = NO_COLUMN;
    const size_t length = strlen(self->base.clock);
    if (isnan(self->rate_hz)) {
        (void)snprintf(self->base.clock, sizeof self->base.clock, "none");
    } else if (counter != NO_COLUMN) {
        (void)snprintf(self->base.clock + length, sizeof self->base.clock - length,
                       ", with the counter '%s'",
                       pep_span_excerpt(span_of(self->table->names[counter])).text);
    }
}

pep_status pep_table_source_describe(table_source *self, double stated_hz,
                                     const pep_io_config *config, pep_io_error *error) {
    pep_status status =
        pep_time_column_find(self->table, config, &self->time, &self->arrival, error);
    const bool stamps_agree =
        isnan(stated_hz) || fabs(self->time.rate_hz / stated_hz - 1) < RATE_TOLERANCE;
    self->rate_hz = pep_source_rate(&self->base, stamps_agree ? self->time.rate_hz : stated_hz);
    for (size_t column = 0; status == PEP_OK && column < self->base.column_count; column++) {
        status = pep_table_source_add(self, column, span_of(""), error);
    }
    if (self->rate_hz == self->time.rate_hz) {
        adopt_clock(self);
    } else {
        ignore_clock(self);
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
