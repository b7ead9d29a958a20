/* Where else on an ensemble a person might put the ejection mark. */
#ifndef PEP_ANALYSIS_OTHER_PLACES_H
#define PEP_ANALYSIS_OTHER_PLACES_H

#include "doubts.h"

/* From the start of ejection to its first peak. */
enum { LONGEST_RISE_MS = 120 };

/* Start with `mark_ms` set and the rest zero. All times are after R. */
typedef struct {
    double mark_ms;
    double ms[MOST_CANDIDATES]; /* in order of time */
    size_t count;
} pep_places;

/* Leaves out NaN, one that is hardly another place, and any once it is full. */
void pep_places_add(pep_places *places, double ms);

/* The peaks around the mark, the nearest first; with a `sign` of -1, the troughs. */
void pep_places_add_peaks(pep_places *places, const pep_ensemble *ensemble, int sign);

/* The rise of dZ/dt to C. */
typedef struct {
    double height;                                    /* of C over the lowest point before it */
    double height_of_b;                               /* as a fraction of that */
    double second_derivative_ms, third_derivative_ms; /* where each is greatest */
} pep_rise;

/* Adds the places that the field's rules give for B. The ensemble must have B and C. */
pep_rise pep_rise_survey(const pep_ensemble *ensemble, pep_places *places);

#endif
