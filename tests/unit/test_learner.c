/* The learner: one wave through all the shapes that a person's recordings show. */
#include "profiles.h"
#include "two_waves.h"

/* From rest to just after exercise, where the second trough has grown past the first. */
static const struct {
    float bpm, pep_ms;
    double second_share;
} STAGES[] = {{60, 62, 0.15}, {65, 60, 0.2},  {70, 58, 0.3},  {80, 55, 0.45},
              {90, 50, 0.62}, {100, 46, 0.8}, {110, 42, 0.95}};

enum { STAGE_COUNT = LENGTH(STAGES) };

static void record_stages(recording *stages) {
    for (size_t i = 0; i < STAGE_COUNT; i++) {
        pep_simulator_config body = two_waves_config();
        body.seed = (uint32_t)i + 1;
        body.heart_rate_bpm = STAGES[i].bpm;
        body.pep_ms = STAGES[i].pep_ms;
        body.rr_jitter_ms = body.rr_breathing_ms = body.rr_slow_ms = 5;
        stages[i] = two_waves_recording(&body, 30, STAGES[i].second_share);
    }
}

static void free_stages(recording *stages) {
    for (size_t i = 0; i < STAGE_COUNT; i++) {
        recording_free(&stages[i]);
    }
}

/* As their number is prime, each `stride` takes the stages in another order. */
static profile learn_stages(const recording *stages, size_t stride, float near_ms) {
    const recording *order[STAGE_COUNT];
    for (size_t i = 0; i < STAGE_COUNT; i++) {
        order[i] = &stages[(i + 1) * stride % STAGE_COUNT];
    }
    return profile_learnt(PEP_SENSOR_BCG, order, STAGE_COUNT, near_ms);
}

static void expect_one_wave(const profile *known, const recording *stages, double later_ms) {
    for (size_t i = 0; i < STAGE_COUNT; i++) {
        beat_list beats = estimate_with_profile(known, &stages[i]);
        expect_wave_timed(&beats, &stages[i], 0, later_ms);
        expect_equal(beats_with_flag(&beats, PEP_FLAG_UNFAMILIAR), 0);
        beats_free(&beats);
    }
}

TEST_CASES(one_wave_is_timed_from_rest_to_exercise_in_whatever_order_they_were_learnt) {
    recording stages[STAGE_COUNT];
    record_stages(stages);
    name_case("by the rules alone, exercise has the other wave");
    beat_list alone = estimate_default(PEP_SENSOR_BCG, &stages[STAGE_COUNT - 1], PRIMED);
    expect_wave_timed(&alone, &stages[STAGE_COUNT - 1], 0, SECOND_WAVE_MS);
    beats_free(&alone);
    for (size_t stride = 1; stride < STAGE_COUNT; stride++) {
        name_case("stride %zu", stride);
        const profile known = learn_stages(stages, stride, NAN);
        expect_equal(profile_info(&known).overruled, false);
        expect_one_wave(&known, stages, 0);
    }
    free_stages(stages);
}

TEST_CASES(near_takes_the_nearest_wave_through_every_stage) {
    static const struct {
        float near_ms, later_ms;
    } CASES[] = {{45, 0}, {70, 0}, {90, SECOND_WAVE_MS}, {110, SECOND_WAVE_MS}};
    recording stages[STAGE_COUNT];
    record_stages(stages);
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        name_case("near %g ms", (double)CASES[i].near_ms);
        const profile known = learn_stages(stages, 1, CASES[i].near_ms);
        expect_equal(profile_info(&known).overruled, true);
        expect_one_wave(&known, stages, (double)CASES[i].later_ms);
    }
    free_stages(stages);
}

TEST_CASES(each_sensor_is_learnt_through_a_run_and_timed_at_both_its_ends) {
    pep_simulator_config body = quiet_config(250);
    body.rr_jitter_ms = body.rr_breathing_ms = body.rr_slow_ms = 5;
    pep_simulator_config ends[] = {body, body};
    ends[0].pep_ms = body.pep_ms = 100;
    ends[1].pep_ms = body.end_pep_ms = 50;
    ends[1].heart_rate_bpm = body.end_heart_rate_bpm = 150;
    recording run = recording_simulate(&body, 110);
    for (pep_sensor sensor = PEP_SENSOR_BCG; sensor <= PEP_SENSOR_ICG; sensor++) {
        const profile known = profile_learnt(sensor, &(const recording *){&run}, 1, NAN);
        for (size_t i = 0; i < LENGTH(ends); i++) {
            name_case("%s, %g bpm", sensor_name(sensor), (double)ends[i].heart_rate_bpm);
            recording heart = recording_simulate(&ends[i], 10);
            beat_list beats = estimate_with_profile(&known, &heart);
            expect_all_timed(score_from(&beats, &heart, 0), sensor);
            beats_free(&beats);
            recording_free(&heart);
        }
    }
    recording_free(&run);
}

TEST_CASES(more_shapes_than_it_keeps_still_give_a_profile_of_2_kib_that_fits_them_all) {
    enum { COUNT = 48, STRIDE = 11 };
    recording hearts[COUNT];
    const recording *order[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        pep_simulator_config body = two_waves_config();
        body.pep_ms = 36 + 2.5f * (float)(i * STRIDE % COUNT);
        hearts[i] = two_waves_recording(&body, 20, 0);
        order[i] = &hearts[i];
    }
    const profile known = profile_learnt(PEP_SENSOR_BCG, order, COUNT, NAN);
    expect_between(known.size, 1536, 2048);
    for (size_t i = 0; i < COUNT; i++) {
        name_case("recording %zu", i);
        beat_list beats = estimate_with_profile(&known, &hearts[i]);
        expect_wave_timed(&beats, &hearts[i], LEARNING_S, 0);
        expect_equal(beats_with_flag(&beats, PEP_FLAG_UNFAMILIAR), 0);
        beats_free(&beats);
        recording_free(&hearts[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            one_wave_is_timed_from_rest_to_exercise_in_whatever_order_they_were_learnt),
        cmocka_unit_test(near_takes_the_nearest_wave_through_every_stage),
        cmocka_unit_test(each_sensor_is_learnt_through_a_run_and_timed_at_both_its_ends),
        cmocka_unit_test(
            more_shapes_than_it_keeps_still_give_a_profile_of_2_kib_that_fits_them_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
