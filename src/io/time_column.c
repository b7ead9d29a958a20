#include "io/time_column.h"

#include "io/names.h"
#include "numeric.h"

#include <math.h>
#include <stdlib.h>

enum { SURVEYED_ROWS = 16384, SECONDS_PER_DAY = 86400 };

/* Units of time are a thousand apart, so just one of them puts a rate in this range. */
static const double LEAST_PLAUSIBLE_HZ = 15;

static const struct {
    const char *word;
    double seconds;
} UNITS[] = {{"s", 1},
             {"sec", 1},
             {"secs", 1},
             {"second", 1},
             {"seconds", 1},
             {"ms", 1e-3},
             {"msec", 1e-3},
             {"millis", 1e-3},
             {"milliseconds", 1e-3},
             {"us", 1e-6},
             {"\xC2\xB5s", 1e-6},
             {"usec", 1e-6},
             {"micros", 1e-6},
             {"microseconds", 1e-6},
             {"ns", 1e-9},
             {"nanoseconds", 1e-9},
             {"min", 60},
             {"minutes", 60}};

static const char *const TIME_WORDS[] = {"t",      "time",     "times",   "timestamp", "timestamps",
                                         "date",   "datetime", "elapsed", "zeit",      "temps",
                                         "tiempo", "tempo",    "tijd"};

double pep_time_unit_s(span word) {
    for (size_t i = 0; i < COUNT_OF(UNITS); i++) {
        if (pep_span_equals(word, UNITS[i].word)) {
            return UNITS[i].seconds;
        }
    }
    return 0;
}

/* Words end at punctuation, and where camelCase changes. */
static span take_word(span *rest) {
    static const char BREAKS[] = " _-./,:()[]";
    while (rest->start < rest->end && strchr(BREAKS, *rest->start)) {
        rest->start++;
    }
    const char *start = rest->start;
    for (; rest->start < rest->end && !strchr(BREAKS, *rest->start); rest->start++) {
        const char c = *rest->start;
        if (rest->start > start && c != lower_case(c) &&
            rest->start[-1] == lower_case(rest->start[-1])) {
            break;
        }
    }
    return (span){start, rest->start};
}

static bool names_time(const char *name) {
    span rest = pep_name_stem(span_of(name));
    bool found = pep_time_unit_s(rest) > 0;
    while (!found && rest.start < rest.end) {
        found = pep_span_is_one_of(take_word(&rest), TIME_WORDS, COUNT_OF(TIME_WORDS));
    }
    return found;
}

static double stated_unit_s(const pep_table *table, size_t column) {
    double unit_s = pep_time_unit_s(span_of(table->units[column]));
    for (span rest = span_of(table->names[column]); unit_s == 0 && rest.start < rest.end;) {
        unit_s = pep_time_unit_s(take_word(&rest));
    }
    return unit_s;
}

typedef struct {
    double values[SURVEYED_ROWS];
    double scratch[SURVEYED_ROWS];
    size_t count;
    size_t falls;
    size_t rows_before; /* rows at the start whose time is empty */
} first_stamps;

static void peek_stamps(pep_table *table, time_column *of, first_stamps *stamps) {
    const dialect *written = &table->dialect;
    text_cursor cursor = written->first_row;
    double laps = 0;
    span line;
    while (stamps->count < SURVEYED_ROWS && pep_text_peek(table->file, &cursor, &line)) {
        const size_t cells = pep_cell_split(line, written->delimiter, table->cells, of->column + 1);
        if (cells <= of->column || cells < written->usual_cells || pep_line_is_empty(line)) {
            continue;
        }
        double value;
        const cell_kind kind =
            pep_cell_read(table->cells[of->column], written->decimal_mark, &value);
        stamps->rows_before += !stamps->count && kind == CELL_EMPTY;
        if (kind != written->kinds[of->column] || isnan(value)) {
            continue;
        }
        of->first = stamps->count ? of->first : value;
        value += laps - of->first;
        const double fall = stamps->count ? stamps->values[stamps->count - 1] - value : 0;
        if (of->wrap > 0 && fall > of->wrap / 2) {
            laps += of->wrap;
            value += of->wrap;
        } else {
            stamps->falls += fall > 0;
        }
        stamps->values[stamps->count++] = value;
    }
}

static double plausible_unit_s(double period) {
    double unit_s = 1;
    while (unit_s > 2e-9 && period * unit_s > 1 / LEAST_PLAUSIBLE_HZ) {
        unit_s /= 1000;
    }
    return unit_s;
}

/* Leaves the rate unknown if the column does not run forward nearly everywhere. */
pep_status pep_time_column_survey(pep_table *table, size_t column, double unit_s,
                                  time_column *found, pep_io_error *error) {
    const cell_kind kind = table->dialect.kinds[column];
    first_stamps *stamps = calloc(1, sizeof *stamps);
    if (!stamps) {
        return OUT_OF_MEMORY(error);
    }
    *found = (time_column){.column = column,
                           .unit_s = kind == CELL_NUMBER ? unit_s : 1,
                           .wrap = kind == CELL_CLOCK ? SECONDS_PER_DAY : 0,
                           .rate_hz = (double)NAN};
    peek_stamps(table, found, stamps);
    stamp_clock *clock = &found->clock;
    if (stamps->falls <= 1 + stamps->count / 10 &&
        pep_stamps_survey(stamps->values, stamps->count, stamps->scratch, clock)) {
        found->first -= (double)stamps->rows_before * clock->period;
        found->unit_s = found->unit_s > 0 ? found->unit_s : plausible_unit_s(clock->period);
        found->rate_hz = pep_stamps_round_rate(1 / (clock->period * found->unit_s), stamps->count);
        *clock = (stamp_clock){1 / found->rate_hz, clock->longest_step * found->unit_s};
        if (stamps->falls && !*table->names[column]) {
            found->rate_hz = (double)NAN; /* a nameless column that ever falls is a slow signal */
        }
    }
    free(stamps);
    return PEP_OK;
}

/* Steps of one, without a unit, may count milliseconds or samples. */
static void settle_counter(const pep_table *table, const pep_io_config *config,
                           time_column *found) {
    if (config->rate_hz > 0) {
        found->rate_hz = config->rate_hz;
        found->unit_s = 1 / config->rate_hz;
        found->clock = (stamp_clock){found->unit_s, 1.5 * found->unit_s};
    } else if (*table->names[found->column]) {
        pep_io_warn(config,
                    "%s: column '%s' has no unit and goes up by 1: taking it for milliseconds",
                    pep_text_name(table->file), table->names[found->column]);
    } else {
        found->rate_hz = (double)NAN;
    }
}

static pep_status try_column(pep_table *table, size_t column, const pep_io_config *config,
                             time_column *found, pep_io_error *error) {
    const double unit_s =
        config->time_unit_s > 0 ? config->time_unit_s : stated_unit_s(table, column);
    const pep_status status = pep_time_column_survey(table, column, unit_s, found, error);
    if (status == PEP_OK && unit_s == 0 && table->dialect.kinds[column] == CELL_NUMBER &&
        found->rate_hz == 1000 && found->unit_s < 1 && found->unit_s > 1e-4) {
        settle_counter(table, config, found);
    }
    return status;
}

static bool may_tell_time(const pep_table *table, size_t column) {
    const cell_kind kind = table->dialect.kinds[column];
    const bool nameless_first =
        column == 0 && !table->dialect.names.start && table->dialect.column_count > 1;
    return kind == CELL_DATE || kind == CELL_CLOCK ||
           (kind == CELL_NUMBER && (nameless_first || names_time(table->names[column])));
}

pep_status pep_time_column_find(pep_table *table, const pep_io_config *config, time_column *found,
                                pep_io_error *error) {
    const time_column none = {.column = NO_COLUMN, .rate_hz = (double)NAN};
    *found = none;
    if (config->time_column && !strcmp(config->time_column, "none")) {
        return PEP_OK;
    }
    if (config->time_column) {
        size_t column = 0;
        pep_status status = pep_table_find(table, config->time_column, &column, error);
        status = status == PEP_OK ? try_column(table, column, config, found, error) : status;
        if (status == PEP_OK && isnan(found->rate_hz)) {
            return MALFORMED(error, "%s: column '%s' does not run forward as time does",
                             pep_text_name(table->file), config->time_column);
        }
        return status;
    }
    for (size_t column = 0; column < table->dialect.column_count; column++) {
        if (may_tell_time(table, column)) {
            const pep_status status = try_column(table, column, config, found, error);
            if (status != PEP_OK || !isnan(found->rate_hz)) {
                return status;
            }
        }
    }
    *found = none;
    return PEP_OK;
}
