/* Which of the template's waves is the landmark, and whether another is nearly as likely. The rules
 * of the sensor say, or a profile does. */
#ifndef PEP_TIMING_WAVE_CHOICE_H
#define PEP_TIMING_WAVE_CHOICE_H

#include "timing/profile_bytes.h"
#include "timing/wave_template.h"

typedef struct {
    const uint8_t *profile; /* or null */
    int beats;              /* since the template started */
    int dissent;            /* reviews in a row that a rival has led */
    float rival;            /* ticks after the landmark; NaN if the wave is not in doubt */
    uint32_t flags;         /* those that hold for each beat until the next review */
} wave_choice;

/* Chooses afresh. False if the template shows no candidate. */
bool pep_choice_make(wave_choice *self, wave_template *template);

/* For each beat that the template has learnt. True if the landmark has moved to another wave. */
bool pep_choice_review(wave_choice *self, wave_template *template);

/* The template as it lies after R, for a profile. */
void pep_choice_shape(const wave_choice *self, const wave_template *template, profile_shape *shape);

#endif
