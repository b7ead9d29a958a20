#include "profiles.h"

#include "guarded.h"

#include <string.h>

profile profile_handed_out(pep_sensor sensor, const recording *of) {
    const pep_config config = pep_config_defaults(sensor, of->rate_hz);
    stream live = stream_open(&config);
    profile made = {{0}, 0};
    stream_push(&live, of, 0, of->count);
    assert_ok(pep_estimator_profile(live.estimator, made.bytes, &made.size));
    beat_list beats = stream_close(&live);
    beats_free(&beats);
    return made;
}

void observe(const pep_beat *beat, void *context) {
    const observer *self = context;
    assert_ok(pep_learner_observe(self->learner, self->estimator, beat));
}

static void show(pep_learner *learner, pep_sensor sensor, const recording *of) {
    const pep_config config = pep_config_defaults(sensor, of->rate_hz);
    stream live = stream_open(&config);
    assert_ok(pep_estimator_push(live.estimator, of->ecg, recording_wave(of, sensor), of->count,
                                 observe, &(observer){learner, live.estimator}));
    beat_list last = stream_close(&live);
    beats_free(&last);
}

profile profile_learnt(pep_sensor sensor, const recording *const *from, size_t count,
                       float near_ms) {
    void *memory = guarded_new_at(pep_learner_size(), 1);
    uint8_t *bytes = guarded_new(PEP_PROFILE_MAX_BYTES);
    pep_learner *learner = NULL;
    profile made = {{0}, 0};
    assert_ok(pep_learner_init(&learner, memory, pep_learner_size()));
    for (size_t i = 0; i < count; i++) {
        show(learner, sensor, from[i]);
    }
    assert_ok(pep_learner_profile(learner, near_ms, bytes, &made.size));
    assert_in_range(made.size, 1, PEP_PROFILE_MAX_BYTES);
    memcpy(made.bytes, bytes, made.size);
    guarded_free(bytes);
    guarded_free(memory);
    return made;
}

pep_profile_info profile_info(const profile *of) {
    pep_profile_info info;
    assert_ok(pep_profile_describe(of->bytes, of->size, &info));
    return info;
}

pep_template profile_template(const profile *of, size_t index) {
    pep_template copy;
    assert_ok(pep_profile_template(of->bytes, of->size, index, &copy));
    return copy;
}

beat_list estimate_with_profile(const profile *known, const recording *of) {
    const pep_config config = pep_config_defaults(profile_info(known).sensor, of->rate_hz);
    stream live = stream_open(&config);
    assert_ok(pep_estimator_use_profile(live.estimator, known->bytes, known->size));
    stream_push(&live, of, 0, of->count);
    return stream_close(&live);
}
