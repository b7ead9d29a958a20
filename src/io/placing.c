#include "io/placing.h"

#include "io/cell.h"

#include <math.h>

enum { SECONDS_PER_DAY = 86400 };

/* Two streams of one sensor can reach a computer this far apart, and usually within the second. */
static const double GREATEST_LATENCY_S = 2;
static const double USUAL_LATENCY_S = 0.25;
/* A clock that reads less at the first sample may have been started with its file. */
static const double FRESH_CLOCK_S = 1;

static source_start start_on(span date, double time_s, double error_s) {
    char midnight[sizeof(excerpt) + sizeof " 00:00:00"];
    (void)snprintf(midnight, sizeof midnight, "%s 00:00:00", pep_span_excerpt(date).text);
    double date_s = 0;
    const bool dated = pep_cell_read_time(span_of(midnight), &date_s) == CELL_DATE;
    /* Midnight without a date, or on EDF's first day, stands for a start that is unknown. */
    if (!isfinite(time_s) || (time_s == 0 && (!dated || pep_span_equals(date, "1985-1-1")))) {
        return (source_start){0};
    }
    return (source_start){START_IN_HEADER, (dated ? date_s : 0) + time_s, !dated,
                          time_s == floor(time_s) ? 1 : error_s};
}

source_start pep_start_at(int year, int month, int day, double time_s, double error_s) {
    char date[48];
    (void)snprintf(date, sizeof date, "%d-%d-%d", year, month, day);
    return start_on(span_of(date), time_s, error_s);
}

source_start pep_stated_start(span date, span time, double error_s) {
    /* Headers leave out the leading zeros that a cell needs. */
    span fields[3];
    const size_t count = pep_cell_split(time, ':', fields, 3);
    double time_s = count == 2 || count == 3 ? 0 : (double)NAN;
    for (size_t i = 0; i < count && i < 3; i++) {
        double value = (double)NAN;
        pep_cell_read(fields[i], '.', &value);
        time_s = 60 * time_s + value;
    }
    return start_on(date, time_s, error_s);
}

static double between_starts(const source *lead, const source *other) {
    const double apart_s = other->start.at_s - lead->start.at_s;
    return lead->start.time_of_day || other->start.time_of_day ? remainder(apart_s, SECONDS_PER_DAY)
                                                               : apart_s;
}

static void warn_of_rough_place(const source *lead, const source *other, const char *how,
                                const pep_io_config *config) {
    pep_io_warn(config,
                "%s is placed against %s only roughly: %s. Any interval from one file to the "
                "other, such as PEP, is off by as much as that place is",
                other->path, lead->path, how);
}

static void note_placing(source *other, const char *by, double apart_s) {
    const size_t length = strlen(other->clock);
    (void)snprintf(other->clock + length, sizeof other->clock - length, "; placed at %+.3f s by %s",
                   apart_s, by);
}

/* Sensors' clocks share a zero if they put the files as far apart as the stamps of arrival do. */
static double place_by_stamps(const source *lead, source *other, const pep_io_config *config) {
    const double own_s = other->epoch_s - lead->epoch_s;
    const double arrival_s = between_starts(lead, other);
    const double discord_s = fabs(own_s - arrival_s) - lead->start.error_s - other->start.error_s;
    const bool fresh = fabs(lead->epoch_s) < FRESH_CLOCK_S && fabs(other->epoch_s) < FRESH_CLOCK_S;
    if (discord_s > (fresh ? USUAL_LATENCY_S : GREATEST_LATENCY_S)) {
        warn_of_rough_place(lead, other,
                            "their clocks do not share a zero, so the times of arrival were used",
                            config);
        note_placing(other, "its time of arrival", arrival_s);
        return arrival_s;
    }
    if (discord_s > USUAL_LATENCY_S || (fresh && fabs(own_s - arrival_s) > 0.001)) {
        char how[128];
        (void)snprintf(how, sizeof how,
                       "their clocks are taken to share a zero, though the times of arrival "
                       "disagree by %.0f ms",
                       1000 * fabs(own_s - arrival_s));
        warn_of_rough_place(lead, other, how, config);
    }
    return own_s;
}

static double place_by_header(const source *lead, source *other, const pep_io_config *config) {
    const double apart_s = between_starts(lead, other);
    const double error_s = fmax(lead->start.error_s, other->start.error_s);
    /* Headers that state the very same start are those of one recording. */
    if (lead->start.kind != other->start.kind || (apart_s != 0 && error_s > 0)) {
        warn_of_rough_place(lead, other,
                            error_s >= 1 ? "a header gives its start in whole seconds"
                                         : "a header gives its start by a computer's clock",
                            config);
    }
    if (apart_s != 0) {
        note_placing(other, "the starts that the files state", apart_s);
    }
    return apart_s;
}

double pep_place_source(const source *lead, source *other, const pep_io_config *config) {
    const start_kind one = lead->start.kind;
    const start_kind two = other->start.kind;
    const bool both_known = one != START_UNKNOWN && two != START_UNKNOWN;
    if (both_known && (one == START_IN_HEADER || two == START_IN_HEADER)) {
        return place_by_header(lead, other, config);
    }
    if (lead->stamped_on_arrival || other->stamped_on_arrival) {
        warn_of_rough_place(lead, other, "the stamps tell when samples arrived, or only packets",
                            config);
    } else if (!both_known && one != two) {
        warn_of_rough_place(lead, other,
                            "only one of them says when it started, so both are taken to count "
                            "from the same zero",
                            config);
    }
    if (one == START_BY_CLOCK && two == START_BY_CLOCK) {
        return between_starts(lead, other);
    }
    return both_known ? place_by_stamps(lead, other, config) : other->epoch_s - lead->epoch_s;
}
