/* What is looked for in the recording: the picture's ECG, or its R peaks, at the recording's rate.
 */
#ifndef PEP_DOPPLER_SYNC_PATTERN_H
#define PEP_DOPPLER_SYNC_PATTERN_H

#include "pep/sync.h"

#define SYNC_PULSE_S 0.040 /* the published width of the window at each R */

typedef struct {
    double first_px; /* the column of the first sample */
    double step_px;
    size_t count; /* 0 if the picture has nothing to look for */
} sync_grid;

sync_grid pep_sync_grid(const pep_sync_config *config, const pep_doppler_reading *picture);

/* The window, at a time from its middle. */
float pep_sync_pulse(double from_r_s);

size_t pep_sync_pattern_size(const pep_doppler_reading *picture);

pep_status pep_sync_pattern(const pep_sync_config *config, const pep_doppler_reading *picture,
                            sync_grid grid, float *pattern, void *scratch, size_t size);

#endif
