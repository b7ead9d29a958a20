/* The shape of one simulated heartbeat on every channel, and where its landmarks truly are. */
#ifndef PEP_SIM_ANATOMY_H
#define PEP_SIM_ANATOMY_H

#include "pep/beat.h"

typedef enum { SIM_ECG, SIM_BCG, SIM_SCG, SIM_ICG, SIM_PPG, SIM_SHAPES } sim_shape;

enum { SIM_MOST_BUMPS = 10 };

typedef struct {
    double centre_ms, sd_ms, height; /* a Gaussian; unused if its height is 0 */
} sim_bump;

typedef struct {
    sim_bump bumps[SIM_MOST_BUMPS];
} sim_wave;

typedef struct {
    double rr_ms; /* of the underlying rhythm: it sets the length of systole */
    double pep_ms;
    double transit_ms;
    bool ectopic;
} sim_physiology;

/* Shapes the waves, with R at time 0, and writes the true times to `truth`. */
void pep_sim_shape_beat(const sim_physiology *body, sim_wave waves[SIM_SHAPES], pep_beat *truth);

double pep_sim_wave_at(const sim_wave *wave, double time_ms);

/* The wave's integral up to that time, in its unit times ms. */
double pep_sim_wave_area(const sim_wave *wave, double until_ms);

#endif
