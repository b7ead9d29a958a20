/* Whether each channel is the signal that it is said to be, by its shape in a few dozen excerpts.
 */
#ifndef PEP_ANALYSIS_IDENTITY_H
#define PEP_ANALYSIS_IDENTITY_H

#include "analysis.h"

/* Each warns of what it finds, and then returns false. The first also serves without beats. */
bool pep_ecg_looks_right(const pep_analysis *recording);
bool pep_sensors_look_right(const pep_analysis *recording);

#endif
