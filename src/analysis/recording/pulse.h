/* A PPG, timed beside the main sensor by an estimator of its own and then joined to its beats. */
#ifndef PEP_ANALYSIS_PULSE_H
#define PEP_ANALYSIS_PULSE_H

#include "beat_store.h"
#include "method.h"

/* The point that the setting pulse-point chooses. */
const char *pep_pulse_point_name(const pep_job *job);

typedef struct pep_pulse_run pep_pulse_run;

/* As the verbs of a method. */
pep_pulse_run *pep_pulse_start(pep_job *job, double rate_hz, pep_origin origin);
void pep_pulse_push(pep_pulse_run *run, uint64_t skipped, const float *ecg, const float *ppg,
                    size_t count);

/* Ends the run, and replaces `*beats` by the same beats with their pulses. Without another sensor,
 * a beat's status becomes its pulse's. Returns whether the PPG was turned over. */
bool pep_pulse_finish(pep_pulse_run *run, pep_beat_store **beats, bool has_sensor);

#endif
