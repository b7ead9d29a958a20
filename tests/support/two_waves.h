/* A BCG with two troughs of one figure, either of which could be I. */
#ifndef PEP_TESTS_TWO_WAVES_H
#define PEP_TESTS_TWO_WAVES_H

#include "estimate.h"

/* The first trough is at each beat's true PEP, and the second this much later. */
#define SECOND_WAVE_MS 50
/* Each trough's slopes and the filters move the other a little. */
#define SAME_WAVE_MS 4

/* A quiet adult whose PEP leaves both troughs at times that are usual for I. */
pep_simulator_config two_waves_config(void);

/* Replaces the BCG of the beats from `first_s` on. The second trough has `second_share` of the
 * troughs' height, from 0 to 1, and the first has the rest. */
void plant_two_waves(recording *heart, double first_s, double second_share);

recording two_waves_recording(const pep_simulator_config *body, double seconds,
                              double second_share);

/* Every beat from `first_s` on is timed, `later_ms` after its true PEP. */
void expect_wave_timed(const beat_list *beats, const recording *heart, double first_s,
                       double later_ms);

#endif
