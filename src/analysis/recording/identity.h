/* Whether each channel is the signal that it is said to be, by its shape in a few dozen excerpts.
 */
#ifndef PEP_ANALYSIS_IDENTITY_H
#define PEP_ANALYSIS_IDENTITY_H

#include "raw_beats.h"

/* Heart rates that the methods are made for, but that a wrong sampling rate explains more often. */
static const double LEAST_USUAL_BPM = 35, GREATEST_USUAL_BPM = 190;

/* Each warns of what it finds, and then returns false. Both take the same excerpts of the ECG,
 * in this order, and spoil them. The first also serves without beats. */
bool pep_ecg_looks_right(const raw_beats *ecg);
bool pep_sensors_look_right(const raw_beats *ecg);

#endif
