/* A PPG, timed beside the main sensor by an estimator of its own and then joined to its beats. */
#ifndef CLI_PULSE_H
#define CLI_PULSE_H

#include "beat_store.h"
#include "method.h"

extern const option PPG_OPTIONS[], PULSE_OPTIONS[];

/* The point that --pulse-point chooses, and its name. */
pep_landmark pulse_point(const arguments *args);
const char *pulse_point_name(const arguments *args);

typedef struct pulse_run pulse_run;

pulse_run *pulse_start(const arguments *args, double rate_hz);
void pulse_push(pulse_run *run, uint64_t skipped, const float *ecg, const float *ppg, size_t count);

/* Ends the run, and replaces `*beats` by the same beats with their pulses. Without another sensor,
 * a beat's status becomes its pulse's. Returns whether the PPG was turned over. */
bool pulse_finish(pulse_run *run, beat_store **beats, bool has_sensor);

#endif
