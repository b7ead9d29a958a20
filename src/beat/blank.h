#ifndef PEP_BEAT_BLANK_H
#define PEP_BEAT_BLANK_H

#include "pep/beat.h"

/* Makes `beat` an accepted beat at sample 0 of which nothing is known. */
void pep_beat_blank(pep_beat *beat);

#endif
