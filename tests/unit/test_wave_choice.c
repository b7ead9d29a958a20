/* Which wave the streaming estimator times: by the rules, and with a profile. */
#include "interference.h"
#include "profiles.h"
#include "two_waves.h"

/* Shares of the second trough at which the rules have no doubt. */
static const double FIRST_IS_CLEAR = 0.15, SECOND_IS_CLEAR = 0.95;

static const pep_beat *last_timed(const beat_list *beats) {
    size_t i = beats->count - 1;
    while (i > 0 && beats->items[i].status != PEP_BEAT_OK) {
        i--;
    }
    assert_int_equal(beats->items[i].status, PEP_BEAT_OK);
    return &beats->items[i];
}

static float true_pep_ms(const recording *heart, const pep_beat *beat) {
    return beats_nearest(&heart->truth, beat_position(beat))->pep_ms;
}

static bool is_on_second_wave(const recording *heart, const pep_beat *beat) {
    return beat->pep_ms - true_pep_ms(heart, beat) > SECOND_WAVE_MS / 2.0f;
}

static void expect_rivals_on_the_other_wave(const beat_list *beats, const recording *heart) {
    for (const pep_beat *beat = beats->items; beat < beats->items + beats->count; beat++) {
        if (beat->flags & PEP_FLAG_AMBIGUOUS) {
            expect_near(beat->rival_ms - true_pep_ms(heart, beat),
                        is_on_second_wave(heart, beat) ? 0 : SECOND_WAVE_MS, SAME_WAVE_MS);
        } else {
            assert_nan(beat->rival_ms);
        }
    }
}

/* Where the two are equally likely is a matter of tuning, so the second trough grows in steps. */
TEST_CASES(choice_passes_from_one_wave_to_the_other_only_through_doubt) {
    enum { STEPS = 40 };
    const pep_simulator_config body = two_waves_config();
    bool was_second = false;
    bool was_in_doubt = false;
    for (int step = 0; step <= STEPS; step++) {
        const double share = FIRST_IS_CLEAR + (SECOND_IS_CLEAR - FIRST_IS_CLEAR) * step / STEPS;
        name_case("the second trough has %.2f", share);
        recording heart = two_waves_recording(&body, 20, share);
        beat_list beats = estimate_default(PEP_SENSOR_BCG, &heart, LIVE);
        const bool second = is_on_second_wave(&heart, last_timed(&beats));
        const bool in_doubt = last_timed(&beats)->flags & PEP_FLAG_AMBIGUOUS;
        expect_rivals_on_the_other_wave(&beats, &heart);
        if (second != was_second) {
            expect_equal(in_doubt && was_in_doubt, true);
        }
        if (step == 0 || step == STEPS) {
            expect_equal(second, step == STEPS);
            expect_equal(beats_with_flag(&beats, PEP_FLAG_AMBIGUOUS), 0);
        }
        was_second = second;
        was_in_doubt = in_doubt;
        beats_free(&beats);
        recording_free(&heart);
    }
}

/* The second trough is the larger at first, and fades over the next beats. */
static recording misleading_opening(void) {
    enum { CLEAR_S = 7, FADING_S = 16 };
    const pep_simulator_config body = two_waves_config();
    recording heart = two_waves_recording(&body, 70, SECOND_IS_CLEAR);
    for (size_t i = 0; i < heart.truth.count; i++) {
        const double time_s = pep_time_seconds(heart.truth.items[i].r, (double)heart.rate_hz);
        const double faded = fmin((time_s - CLEAR_S) / FADING_S, 1);
        if (faded > 0) {
            plant_two_waves(&heart, time_s - 0.3,
                            SECOND_IS_CLEAR + faded * (0.25 - SECOND_IS_CLEAR));
        }
    }
    return heart;
}

TEST_CASES(early_wrong_choice_is_corrected_once_and_that_beat_says_so) {
    recording heart = misleading_opening();
    beat_list beats = estimate_default(PEP_SENSOR_BCG, &heart, LIVE);
    expect_equal(beats_with_flag(&beats, PEP_FLAG_CORRECTED), 1);
    expect_equal(beats_with_flag(&beats, PEP_FLAG_RELEARNED), 1);
    bool corrected = false;
    for (const pep_beat *beat = beats.items; beat < beats.items + beats.count; beat++) {
        if (beat->flags & PEP_FLAG_CORRECTED) {
            corrected = true;
            assert_true(beat->flags & PEP_FLAG_RELEARNED);
            assert_nan(beat->ensemble_ms); /* it must not mix the two waves */
        }
        if (beat->status == PEP_BEAT_OK) {
            expect_equal(is_on_second_wave(&heart, beat), !corrected);
        }
    }
    beats_free(&beats);
    recording_free(&heart);
}

TEST_CASES(profile_from_one_estimator_has_another_time_its_first_beats) {
    recording earlier = quiet_recording(500, 20);
    pep_simulator_config body = quiet_config(250);
    body.seed = 2;
    body.pep_ms += 5;
    recording later = recording_simulate(&body, 10);
    for (pep_sensor sensor = PEP_SENSOR_BCG; sensor <= PEP_SENSOR_ICG; sensor++) {
        name_case("%s", sensor_name(sensor));
        const profile known = profile_handed_out(sensor, &earlier);
        beat_list beats = estimate_with_profile(&known, &later);
        expect_all_timed(score_from(&beats, &later, 0), sensor);
        expect_equal(beats_with_flag(&beats, PEP_FLAG_UNFAMILIAR), 0);
        expect_equal(beats_with_flag(&beats, PEP_FLAG_RELEARNED), 0);
        beats_free(&beats);
    }
    recording_free(&later);
    recording_free(&earlier);
}

/* A person whose first trough is clearly the likelier, with a profile that names the second. */
typedef struct {
    recording heart;
    profile known;
    stream live;
} overruled;

static void overrule(overruled *self) {
    const pep_simulator_config body = two_waves_config();
    const pep_config config = pep_config_defaults(PEP_SENSOR_BCG, body.rate_hz);
    self->heart = two_waves_recording(&body, 90, 0.3);
    self->known = profile_learnt(PEP_SENSOR_BCG, &(const recording *){&self->heart}, 1,
                                 body.pep_ms + SECOND_WAVE_MS);
    self->live = stream_open(&config);
    assert_ok(pep_estimator_use_profile(self->live.estimator, self->known.bytes, self->known.size));
    stream_push(&self->live, &self->heart, 0, self->heart.count);
}

/* Starts the recording again, and ends the test. */
static void expect_second_run(overruled *self, double first_s, double later_ms) {
    assert_ok(pep_estimator_reset(self->live.estimator));
    self->live.beats.count = 0;
    stream_push(&self->live, &self->heart, 0, self->heart.count);
    beat_list beats = stream_close(&self->live);
    expect_wave_timed(&beats, &self->heart, first_s, later_ms);
    beats_free(&beats);
    recording_free(&self->heart);
}

TEST_CASES(profile_holds_its_wave_against_the_rules_and_through_a_reset) {
    overruled person;
    overrule(&person);
    expect_wave_timed(&person.live.beats, &person.heart, 0, SECOND_WAVE_MS);
    expect_equal(beats_with_flag(&person.live.beats, PEP_FLAG_CORRECTED), 0);
    expect_equal(beats_with_flag(&person.live.beats, PEP_FLAG_AMBIGUOUS), 0);
    expect_second_run(&person, 0, SECOND_WAVE_MS);
}

TEST_CASES(null_profile_goes_back_to_the_rules) {
    overruled person;
    overrule(&person);
    assert_ok(pep_estimator_use_profile(person.live.estimator, NULL, 0));
    expect_second_run(&person, LEARNING_S, 0);
}

TEST_CASES(profile_handed_on_keeps_the_chosen_wave_and_the_valve) {
    overruled person;
    profile next;
    overrule(&person);
    assert_ok(pep_profile_set_valve(person.known.bytes, person.known.size, 7, 2));
    assert_ok(pep_estimator_profile(person.live.estimator, next.bytes, &next.size));
    expect_equal(profile_info(&next).overruled, true);
    expect_equal(profile_info(&next).valve_offset_ms, 7);
    assert_ok(pep_estimator_use_profile(person.live.estimator, next.bytes, next.size));
    expect_second_run(&person, 0, SECOND_WAVE_MS);
}

TEST_CASES(wave_unlike_the_profiles_is_unfamiliar_and_does_not_inherit_its_valve) {
    recording heart = quiet_recording(250, 30);
    profile known = profile_handed_out(PEP_SENSOR_BCG, &heart);
    assert_ok(pep_profile_set_valve(known.bytes, known.size, 7, 2));
    scale_samples(heart.bcg, heart.count, -1, 0);
    const pep_config config = pep_config_defaults(PEP_SENSOR_BCG, heart.rate_hz);
    stream live = stream_open(&config);
    assert_ok(pep_estimator_use_profile(live.estimator, known.bytes, known.size));
    stream_push(&live, &heart, 0, heart.count);
    profile next;
    assert_ok(pep_estimator_profile(live.estimator, next.bytes, &next.size));
    assert_nan(profile_info(&next).valve_offset_ms);
    beat_list beats = stream_close(&live);
    const size_t timed = beats_with_status(&beats, PEP_BEAT_OK);
    expect_between(timed, (double)beats.count / 2, beats.count);
    expect_equal(beats_with_flag(&beats, PEP_FLAG_UNFAMILIAR), timed);
    beats_free(&beats);
    recording_free(&heart);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(choice_passes_from_one_wave_to_the_other_only_through_doubt),
        cmocka_unit_test(early_wrong_choice_is_corrected_once_and_that_beat_says_so),
        cmocka_unit_test(profile_from_one_estimator_has_another_time_its_first_beats),
        cmocka_unit_test(profile_holds_its_wave_against_the_rules_and_through_a_reset),
        cmocka_unit_test(null_profile_goes_back_to_the_rules),
        cmocka_unit_test(profile_handed_on_keeps_the_chosen_wave_and_the_valve),
        cmocka_unit_test(wave_unlike_the_profiles_is_unfamiliar_and_does_not_inherit_its_valve),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
