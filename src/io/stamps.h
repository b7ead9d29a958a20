/* Time stamps are rounded and they jitter, while the samples themselves come evenly. This finds the
 * even clock behind the stamps, and the jumps where samples are missing. */
#ifndef PEP_IO_STAMPS_H
#define PEP_IO_STAMPS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double period;       /* between samples */
    double longest_step; /* between two stamps, without a sample being missed */
} stamp_clock;

/* From the first stamps of a recording, in any unit. `scratch` has room for `count` values. False
 * if the stamps do not advance. */
bool pep_stamps_survey(const double *stamps, size_t count, double *scratch, stamp_clock *clock);

/* The median step from row to row, measured over `lag` rows. */
double pep_stamps_usual_step(const double *stamps, size_t count, size_t lag, double *scratch);

/* How far the stamps usually lie from their clock, apart from its slewing. */
double pep_stamps_jitter(const stamp_clock *clock, const double *stamps, size_t count,
                         double *scratch);

/* The last row that was straightened. Starts as zeros. */
typedef struct {
    bool exists;
    double stamp, time;
} stamp_tail;

/* Replaces each run of stamps between jumps by the straight line through them, or by several where
 * the clock slews. Returns false if they follow no even clock. */
bool pep_stamps_straighten(const stamp_clock *clock, stamp_tail *tail, double *stamps,
                           size_t count);

/* The whole number nearest to `rate_hz`, if `count` samples could not tell the two apart. */
double pep_stamps_round_rate(double rate_hz, size_t count);

#endif
