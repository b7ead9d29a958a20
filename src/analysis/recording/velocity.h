/* The result of the task "pwv". */
#ifndef PEP_ANALYSIS_VELOCITY_H
#define PEP_ANALYSIS_VELOCITY_H

#include "pep/intervals.h"

/* For each beat of the far pulse's recording. */
typedef struct {
    size_t count;
    double *t_r_s, *near_ms, *far_ms, *delay_ms, *velocity;
    bool together;
    pep_velocity_config config;
    pep_velocity result;
    const char *point;
    const char *account; /* what was kept, and how it was measured */
} pep_velocities;

#endif
