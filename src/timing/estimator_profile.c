/* Giving the estimator a profile, and taking one from it. */
#include "timing/estimator_state.h"

#include <math.h>

pep_status pep_estimator_use_profile(pep_estimator *estimator, const uint8_t *profile,
                                     size_t size) {
    if (!estimator) {
        return PEP_ERROR_ARGUMENT;
    }
    if (profile && pep_profile_problem(profile, size)) {
        return PEP_ERROR_FORMAT;
    }
    if (profile && pep_profile_header(profile).sensor != estimator->config.sensor) {
        return PEP_ERROR_ARGUMENT;
    }
    if (profile) {
        pep_profile_read_qrs(profile, &estimator->known_qrs);
    }
    estimator->detector.known = profile ? &estimator->known_qrs : NULL;
    if (estimator->tracker) {
        estimator->tracker->choice.profile = profile;
        pep_tracker_forget(estimator->tracker, true);
    }
    return PEP_OK;
}

pep_status pep_estimator_profile(const pep_estimator *estimator, uint8_t *profile, size_t *size) {
    if (!estimator || !profile || !size || !estimator_has_landmark(estimator) ||
        profile == estimator->tracker->choice.profile) {
        return PEP_ERROR_ARGUMENT;
    }
    const wave_tracker *tracker = estimator->tracker;
    if (!tracker->has_template) {
        return PEP_ERROR_NO_RESULT;
    }
    /* The wave is still that of a given profile, so what was known of it holds. */
    pep_profile_info info = {
        .sensor = estimator->config.sensor, .valve_offset_ms = NAN, .valve_u95_ms = NAN};
    if (tracker->choice.profile && !(tracker->choice.flags & PEP_FLAG_UNFAMILIAR)) {
        info = pep_profile_header(tracker->choice.profile);
    }
    info.template_count = 1;
    profile_shape shape;
    pep_choice_shape(&tracker->choice, &tracker->template, &shape);
    pep_profile_write_header(profile, &info, &estimator->detector.describer.dominant);
    pep_profile_write_shape(profile, 0, &shape);
    *size = pep_profile_seal(profile);
    return pep_profile_problem(profile, *size) ? PEP_ERROR_NO_RESULT : PEP_OK;
}
