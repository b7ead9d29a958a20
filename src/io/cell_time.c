/* Dates and times of day. */
#include "io/cell.h"

enum { SECONDS_PER_DAY = 86400 };

/* Takes `least` to `most` digits; -1 if they are not there. */
static long take_field(span *rest, int least, int most) {
    long value = 0;
    int length = 0;
    for (; length < most && rest->start < rest->end && is_digit(*rest->start); length++) {
        value = value * 10 + (*rest->start++ - '0');
    }
    return length >= least ? value : -1;
}

static bool take_any_of(span *rest, const char *marks) {
    const bool there = rest->start < rest->end && *rest->start && strchr(marks, *rest->start);
    rest->start += there;
    return there;
}

static long days_since_1970(long year, long month, long day) {
    static const long DAYS_BEFORE[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
    const long leap_year = month > 2 ? year : year - 1; /* the last whose leap day has passed */
    const long leap_days = leap_year / 4 - leap_year / 100 + leap_year / 400 - 477;
    return (year - 1970) * 365 + leap_days + DAYS_BEFORE[month - 1] + day - 1;
}

/* Takes a date if there is one. With the year last, day and month cannot be told apart; such a date
 * is passed over, since the time of day is enough to order samples. */
static cell_kind take_date(span *rest, double *seconds) {
    span after = *rest;
    long fields[3];
    for (int i = 0; i < 3; i++) {
        fields[i] = take_field(&after, 1, 4);
        if (fields[i] < 0 || !take_any_of(&after, i < 2 ? "-/." : "T _")) {
            return CELL_CLOCK;
        }
    }
    *rest = after;
    if (fields[0] < 1000) {
        return CELL_CLOCK;
    }
    if (fields[1] < 1 || fields[1] > 12 || fields[2] < 1 || fields[2] > 31) {
        return CELL_TEXT;
    }
    *seconds = (double)days_since_1970(fields[0], fields[1], fields[2]) * SECONDS_PER_DAY;
    return CELL_DATE;
}

/* [hours:]minutes:seconds[.fraction] */
static bool take_clock(span *rest, double *seconds) {
    double total = (double)take_field(rest, 1, 3);
    int fields = 1;
    for (; total >= 0 && fields < 3 && take_any_of(rest, ":"); fields++) {
        const long field = take_field(rest, 2, 2);
        total = field >= 0 && field <= 60 ? total * 60 + (double)field : -1;
    }
    if (take_any_of(rest, ".,")) {
        const char *start = rest->start;
        const long fraction = take_field(rest, 0, 9);
        total += (double)fraction / pep_powers_of_ten[rest->start - start];
    }
    *seconds += total;
    return total >= 0 && fields > 1;
}

static bool take_zone(span *rest, double *seconds) {
    take_any_of(rest, " ");
    if (rest->start == rest->end || pep_span_equals(*rest, "Z") || pep_span_equals(*rest, "UTC")) {
        return true;
    }
    const double sign = *rest->start == '-' ? -1 : 1;
    const long hours = take_any_of(rest, "+-") ? take_field(rest, 2, 2) : -1;
    take_any_of(rest, ":");
    *seconds -= sign * (double)(hours * 3600 + take_field(rest, 0, 2) * 60);
    return hours >= 0 && rest->start == rest->end;
}

cell_kind pep_cell_read_time(span cell, double *seconds) {
    double total = 0;
    const cell_kind kind = take_date(&cell, &total);
    if (kind == CELL_TEXT || !take_clock(&cell, &total) || !take_zone(&cell, &total)) {
        return CELL_TEXT;
    }
    *seconds = total;
    return kind;
}
