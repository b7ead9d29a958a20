#include "io/time_column.h"

#include "io/names.h"
#include "numeric.h"

#include <math.h>

/* Two columns whose rates are this close tell the time of the same samples. */
static const double SAME_RATE = 0.05;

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
             {"\xB5s", 1e-6},
             {"usec", 1e-6},
             {"\xC2\xB5sec", 1e-6},
             {"\xCE\xBCsec", 1e-6},
             {"\xB5sec", 1e-6},
             {"microsec", 1e-6},
             {"millisec", 1e-3},
             {"micros", 1e-6},
             {"microseconds", 1e-6},
             {"ns", 1e-9},
             {"nanoseconds", 1e-9},
             {"min", 60},
             {"minutes", 60}};

static const char *const TIME_WORDS[] = {
    "t",    "time",  "times",  "timestamp", "timestamps", "date", "datetime", "elapsed",
    "zeit", "temps", "tiempo", "tempo",     "tijd",       "ts",   "uptime",   "clock"};
static const char *const SENSOR_WORDS[] = {"sensor",   "device", "dev",   "board",  "hardware",
                                           "firmware", "hw",     "mcu",   "sample", "internal",
                                           "uptime",   "millis", "micros"};
static const char *const ARRIVAL_WORDS[] = {
    "phone",    "host",    "pc",      "computer", "system", "sys", "app",    "server",
    "received", "receive", "arrival", "arrived",  "recv",   "rx",  "logged", "wall"};
static const char *const COUNTER_WORDS[] = {"index",   "idx",      "sample", "samples",
                                            "counter", "count",    "cnt",    "seq",
                                            "nseq",    "sequence", "n",      "frame"};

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

static bool has_word(const char *name, const char *const *words, size_t count) {
    bool found = false;
    for (span rest = pep_name_stem(span_of(name)); !found && rest.start < rest.end;) {
        found = pep_span_is_one_of(take_word(&rest), words, count);
    }
    return found;
}

#define HAS_WORD(name, words) has_word(name, words, COUNT_OF(words))

static double stated_unit_s(const pep_table *table, size_t column) {
    double unit_s = pep_time_unit_s(span_of(table->units[column]));
    for (span rest = span_of(table->names[column]); unit_s == 0 && rest.start < rest.end;) {
        unit_s = pep_time_unit_s(take_word(&rest));
    }
    return unit_s;
}

/* Such as "device_ms". A sensor's name alone, or with a unit of its own, is a signal's. */
static bool names_time(const pep_table *table, size_t column) {
    const char *name = table->names[column];
    return pep_time_unit_s(pep_name_stem(span_of(name))) > 0 || HAS_WORD(name, TIME_WORDS) ||
           (stated_unit_s(table, column) > 0 &&
            (HAS_WORD(name, SENSOR_WORDS) || HAS_WORD(name, ARRIVAL_WORDS)));
}

static size_t find_counter(pep_table *table) {
    for (size_t column = 0; column < table->dialect.column_count; column++) {
        if (HAS_WORD(table->names[column], COUNTER_WORDS) && !names_time(table, column) &&
            pep_column_counts_rows(table, column)) {
            return column;
        }
    }
    return NO_COLUMN;
}

/* Steps of one, without a unit, may count milliseconds or samples. */
static void settle_counter(const pep_table *table, const pep_io_config *config,
                           time_column *found) {
    if (!found->unit_is_guessed || found->rate_hz != 1000 || found->unit_s != 1e-3 ||
        found->packets.cycle > 0) {
        return;
    }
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
    return pep_time_column_survey(table, column, unit_s, find_counter(table), found, error);
}

static bool may_tell_time(const pep_table *table, size_t column) {
    const cell_kind kind = table->dialect.kinds[column];
    const bool nameless_first =
        column == 0 && !table->dialect.names.start && table->dialect.column_count > 1;
    return kind == CELL_DATE || kind == CELL_CLOCK ||
           (kind == CELL_NUMBER && (nameless_first || names_time(table, column)));
}

static bool is_rough(const time_column *time) {
    /* Stamps that are rounded to a millisecond lie a quarter of one from their clock. */
    return time->error_s > fmax(time->clock.period / 8, 3e-4);
}

bool pep_time_is_of_arrival(const pep_table *table, const time_column *time) {
    return is_rough(time) || HAS_WORD(table->names[time->column], ARRIVAL_WORDS);
}

/* Higher for the clock that is nearer to the sensor. */
static int merit(const pep_table *table, const time_column *time) {
    const char *name = table->names[time->column];
    return 2 * !is_rough(time) + 3 * HAS_WORD(name, SENSOR_WORDS) - HAS_WORD(name, ARRIVAL_WORDS);
}

static void weigh(const pep_table *table, time_column other, time_column *best,
                  time_column *arrival) {
    const bool agree = fabs(other.rate_hz / best->rate_hz - 1) < SAME_RATE;
    if (best->column == NO_COLUMN || (!agree && best->unit_is_guessed && !other.unit_is_guessed)) {
        *best = other;
        return;
    }
    if (merit(table, &other) > merit(table, best) &&
        (agree || (is_rough(best) && !other.unit_is_guessed))) {
        const time_column beaten = *best;
        *best = other;
        other = beaten;
    } else if (!agree) {
        return;
    }
    if (arrival->column == NO_COLUMN || merit(table, &other) < merit(table, arrival)) {
        *arrival = other;
    }
}

static pep_status choose_column(pep_table *table, const pep_io_config *config, time_column *best,
                                time_column *arrival, pep_io_error *error) {
    for (size_t column = 0; column < table->dialect.column_count; column++) {
        if (may_tell_time(table, column)) {
            pep_skip_unclocked_rows(table, column);
        }
    }
    pep_status status = PEP_OK;
    for (size_t column = 0; status == PEP_OK && column < table->dialect.column_count; column++) {
        time_column tried = {.rate_hz = (double)NAN};
        if (may_tell_time(table, column)) {
            status = try_column(table, column, config, &tried, error);
        }
        if (!isnan(tried.rate_hz)) {
            weigh(table, tried, best, arrival);
        }
    }
    return status;
}

static pep_status take_named_column(pep_table *table, const pep_io_config *config,
                                    time_column *found, pep_io_error *error) {
    size_t column = 0;
    pep_status status = pep_table_find(table, config->time_column, &column, error);
    if (status == PEP_OK) {
        pep_skip_unclocked_rows(table, column);
        status = try_column(table, column, config, found, error);
    }
    if (status == PEP_OK && isnan(found->rate_hz)) {
        return MALFORMED(error, "%s: column '%s' does not run forward as time does",
                         pep_text_name(table->file), config->time_column);
    }
    return status;
}

pep_status pep_time_column_find(pep_table *table, const pep_io_config *config, time_column *found,
                                time_column *arrival, pep_io_error *error) {
    const time_column none = {.column = NO_COLUMN, .counter = NO_COLUMN, .rate_hz = (double)NAN};
    *found = *arrival = none;
    if (config->time_column && !strcmp(config->time_column, "none")) {
        return PEP_OK;
    }
    const pep_status status = config->time_column
                                  ? take_named_column(table, config, found, error)
                                  : choose_column(table, config, found, arrival, error);
    settle_counter(table, config, found);
    if (isnan(found->rate_hz)) {
        *found = none;
        found->counter = find_counter(table);
    }
    return status;
}
