/* The tables that `pep pressure` reads: beats with their RJ, and cuff readings. */
#ifndef CLI_RJ_TABLE_H
#define CLI_RJ_TABLE_H

#include "command.h"

/* Wider than any living person's, so that only a wrong unit or a slip of the hand lies outside. */
enum { LEAST_RJ_MS = 10, GREATEST_RJ_MS = 1000, LEAST_MMHG = 20, GREATEST_MMHG = 300 };

enum { SYSTOLIC, DIASTOLIC, PRESSURE_KINDS };

extern const char *const PRESSURE_NAMES[PRESSURE_KINDS];

typedef struct {
    double *t_s, *rj_ms; /* RJ is NaN for a beat without one */
    size_t count;
} rj_beats;

/* Fails unless some beat has an RJ. */
rj_beats rj_beats_load(const arguments *args, const char *path);
void rj_beats_free(rj_beats *beats);

typedef struct {
    double *rj_ms, *mmhg[PRESSURE_KINDS];
    size_t count;
} cuff_readings;

/* A reading without an RJ takes the median of the beats within `window_s` of its time. */
cuff_readings cuff_readings_load(const arguments *args, const char *path, const rj_beats *beats,
                                 double window_s);
void cuff_readings_free(cuff_readings *readings);

#endif
