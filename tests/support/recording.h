/* A simulated recording held in memory, with its true beats. */
#ifndef PEP_TESTS_RECORDING_H
#define PEP_TESTS_RECORDING_H

#include "beats.h"
#include "pep/simulator.h"

typedef struct {
    float rate_hz;
    size_t count;
    float *ecg, *bcg, *scg, *icg, *ppg, *far_ppg;
    beat_list truth;
} recording;

/* The simulator's defaults without noise, breathing or any variation from beat to beat. */
pep_simulator_config recording_steady_config(float rate_hz);

recording recording_simulate(const pep_simulator_config *config, double seconds);

/* The channel of `sensor`; the ECG for PEP_SENSOR_NONE. */
float *recording_wave(const recording *of, pep_sensor sensor);

void recording_free(recording *unwanted);

/* Overwrites samples `first` up to `end`: with NaN for a hole, or a number for a flat line. */
void fill_samples(float *samples, size_t first, size_t end, float value);

#endif
