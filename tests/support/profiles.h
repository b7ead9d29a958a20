/* Learning profiles from simulated recordings, and timing beats with them. */
#ifndef PEP_TESTS_PROFILES_H
#define PEP_TESTS_PROFILES_H

#include "estimate.h"
#include "pep/profile.h"

typedef struct {
    uint8_t bytes[PEP_PROFILE_MAX_BYTES];
    size_t size;
} profile;

typedef struct {
    pep_learner *learner;
    pep_estimator *estimator;
} observer;

/* An estimator's callback that shows each beat to a learner. `context` is an observer. */
void observe(const pep_beat *beat, void *context);

/* What an estimator hands out at the end of the recording. */
profile profile_handed_out(pep_sensor sensor, const recording *of);

/* What a learner makes of `count` recordings, in this order. */
profile profile_learnt(pep_sensor sensor, const recording *const *from, size_t count,
                       float near_ms);

pep_profile_info profile_info(const profile *of);

pep_template profile_template(const profile *of, size_t index);

/* The beats of an estimator that has the profile, and is not primed. */
beat_list estimate_with_profile(const profile *known, const recording *of);

#endif
