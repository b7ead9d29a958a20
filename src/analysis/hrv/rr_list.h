/* A list of intervals in a table, with or without their times. */
#ifndef PEP_ANALYSIS_RR_LIST_H
#define PEP_ANALYSIS_RR_LIST_H

#include "analysis/job/input.h"
#include "rr_series.h"

#define NO_TIMES SIZE_MAX

/* Rounding moves a time by less than this share of an interval, and a deleted row by more. */
#define SAME_INTERVAL_SHARE 0.2

typedef struct {
    size_t column; /* or NO_TIMES */
    bool is_guess; /* then it is used only if it fits the intervals */
} pep_rr_times;

pep_rr_series pep_rr_list_read(const pep_input *file, size_t column, pep_rr_times times);

/* The time in a cell of the current row: a number in any unit, or a time of day in seconds. Other
 * text is an error, or in a guessed column NaN. */
double pep_rr_stamp(const pep_input *file, size_t column, bool is_guess);

/* The series starts with a beat that has no interval, and the others have their stamps in `t_s`.
 * Turns those into seconds, and marks the breaks that they show. If they are not the times of these
 * intervals, returns why, and leaves the intervals as they were. */
const char *pep_rr_follow_stamps(pep_job *job, pep_rr_series *series, double usual_ms);

static inline bool is_heartbeat_ms(double value) {
    return value >= SHORTEST_RR_MS && value <= LONGEST_RR_MS;
}

#endif
