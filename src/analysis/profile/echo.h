/* Choosing the wave by Doppler, and measuring how far it lies from the valve's opening. */
#ifndef PEP_ANALYSIS_ECHO_H
#define PEP_ANALYSIS_ECHO_H

#include "analysis/recording/analysis.h"

/* Each of the `recordings` has been learnt from, and its job has the setting "pairs". Returns the
 * number of beats that both the echo and the sensor timed. */
size_t pep_profile_by_echo(pep_job *job, pep_learner *learner, pep_analysis *const *recordings,
                           size_t count, pep_profile *profile);

#endif
