/* Dates and times of day. */
#include "io/cell.h"

#include <math.h>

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

/* 1 to 12 for "Jan" or "January" to "Dec", else -1. */
static long take_month_name(span *rest) {
    static const char NAMES[][4] = {"jan", "feb", "mar", "apr", "may", "jun",
                                    "jul", "aug", "sep", "oct", "nov", "dec"};
    for (long month = 1; month <= 12; month++) {
        if (pep_span_starts_with(*rest, NAMES[month - 1])) {
            while (rest->start < rest->end && is_letter(*rest->start)) {
                rest->start++;
            }
            return month;
        }
    }
    return -1;
}

/* As MATLAB and spreadsheets write it: 05-Mar-2024, or 5 Mar 2024. */
static bool take_spelt_date(span *rest, double *seconds) {
    span after = *rest;
    const long day = take_field(&after, 1, 2);
    const long month = take_any_of(&after, "- ") ? take_month_name(&after) : -1;
    const long year = take_any_of(&after, "- ") ? take_field(&after, 4, 4) : -1;
    if (day < 1 || day > 31 || month < 0 || year < 0 || !take_any_of(&after, " ")) {
        return false;
    }
    *rest = after;
    *seconds = (double)days_since_1970(year, month, day) * SECONDS_PER_DAY;
    return true;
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

static void take_half_of_day(span *rest, double *clock_s) {
    span after = *rest;
    take_any_of(&after, " ");
    const bool afternoon = pep_span_starts_with(after, "PM");
    if (afternoon || pep_span_starts_with(after, "AM")) {
        const double half_day_s = SECONDS_PER_DAY / 2.0;
        *clock_s = fmod(*clock_s, half_day_s) + (afternoon ? half_day_s : 0);
        rest->start = after.start + strlen("AM");
    }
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
    double date_s = 0;
    double clock_s = 0;
    const cell_kind kind = take_spelt_date(&cell, &date_s) ? CELL_DATE : take_date(&cell, &date_s);
    if (kind == CELL_TEXT || !take_clock(&cell, &clock_s)) {
        return CELL_TEXT;
    }
    take_half_of_day(&cell, &clock_s);
    if (!take_zone(&cell, &date_s)) {
        return CELL_TEXT;
    }
    *seconds = date_s + clock_s;
    return kind;
}
