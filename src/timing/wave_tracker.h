/* Times each beat's wave or rejects it, and decides when a template is learnt and given up. */
#ifndef PEP_TIMING_WAVE_TRACKER_H
#define PEP_TIMING_WAVE_TRACKER_H

#include "beat/qrs_beat.h"
#include "timing/wave_axes.h"
#include "timing/wave_choice.h"

typedef struct {
    landmark_finder find_others; /* or null */
    wave_axes *axes;             /* or null */
    float skew;                  /* in ticks */
    float max_u95_ms;
    wave_cutter cutter;
    wave_matcher matcher;
    wave_template template;
    wave_choice choice;
    bool has_template, had_template;
    uint32_t flags;      /* for the next timed beat alone */
    wave_average latest; /* beats not aligned to each other: what a new template is made of */
    int beats_without_template;
    int rejections; /* rejected beats, less the timed ones since */
} wave_tracker;

void pep_tracker_init(wave_tracker *self, const sensor_rules *rules, const pep_config *config);

/* Forgets the template; the next one will have PEP_FLAG_RELEARNED if `flag_relearned`. */
void pep_tracker_forget(wave_tracker *self, bool flag_relearned);

/* Keeps the template, for a recording that starts again, and chooses its landmark anew. */
void pep_tracker_rewind(wave_tracker *self);

/* How many ticks after R the wave must be known. */
int pep_tracker_look_ahead(const wave_tracker *self);

/* Sets the beat's status, flags and quality. If it is timed, also its landmarks, its rival's time
 * after R and `u95_ms`, and `peak` is the main landmark's. */
void pep_tracker_time(wave_tracker *self, const history *wave, const qrs_beat *qrs, pep_beat *beat,
                      sharpness *peak);

#endif
