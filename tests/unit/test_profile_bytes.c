/* A profile as plain bytes: what they keep, and what is refused. */
#include "guarded.h"
#include "profiles.h"

#include <string.h>

/* The layout of version 1, which stored profiles depend on. */
enum {
    VERSION_AT = 4,
    SENSOR_AT = 5,
    COUNT_AT = 6,
    VALVE_AT = 8,
    VALVE_U95_AT = 12,
    R_AT = 16,
    QRS_SIGN_AT = 20,
    QRS_STEP_AT = 24,
    CHECKSUM_BYTES = 4,
    /* These count back from the end. */
    RIVAL_BACK = CHECKSUM_BYTES + PEP_TEMPLATE_LENGTH + 4,
    LANDMARK_BACK = RIVAL_BACK + 4,
    RR_BACK = LANDMARK_BACK + 4
};

static profile resting_profile(pep_sensor sensor) {
    recording heart = quiet_recording(250, 20);
    const profile made = profile_handed_out(sensor, &heart);
    recording_free(&heart);
    return made;
}

static void put_word(uint8_t *to, uint32_t word) {
    for (int i = 0; i < 4; i++) {
        to[i] = (uint8_t)(word >> 8 * i);
    }
}

/* zlib's CRC-32, bit by bit. */
static void reseal(profile *changed) {
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < changed->size - CHECKSUM_BYTES; i++) {
        crc ^= changed->bytes[i];
        for (int bit = 0; bit < 8; bit++) {
            crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320U : 0);
        }
    }
    put_word(changed->bytes + changed->size - CHECKSUM_BYTES, ~crc);
}

static const char *problem_with_number(profile changed, size_t at, float value) {
    uint32_t word = 0;
    memcpy(&word, &value, sizeof word);
    put_word(changed.bytes + at, word);
    reseal(&changed);
    return pep_profile_problem(changed.bytes, changed.size);
}

static const char *problem_with_byte(profile changed, size_t at, uint8_t value) {
    changed.bytes[at] = value;
    reseal(&changed);
    return pep_profile_problem(changed.bytes, changed.size);
}

static bool says(const char *problem, const char *word) {
    return problem && strstr(problem, word);
}

static double lowest_ms(const pep_template *of) {
    size_t lowest = 0;
    for (size_t i = 0; i < PEP_TEMPLATE_LENGTH; i++) {
        lowest = of->samples[i] < of->samples[lowest] ? i : lowest;
    }
    return (double)(of->start_ms + (float)lowest * of->step_ms);
}

TEST_CASES(bytes_keep_the_sensor_the_rate_and_the_landmark) {
    const pep_simulator_config body = quiet_config(250);
    for (pep_sensor sensor = PEP_SENSOR_BCG; sensor <= PEP_SENSOR_ICG; sensor++) {
        name_case("%s", sensor_name(sensor));
        const profile made = resting_profile(sensor);
        const pep_profile_info info = profile_info(&made);
        const pep_template shape = profile_template(&made, 0);
        expect_equal(info.sensor, sensor);
        expect_equal(info.template_count, 1);
        expect_equal(info.overruled, false);
        assert_nan(info.valve_offset_ms);
        assert_nan(shape.rival_ms);
        expect_near(shape.rr_ms, 60000 / body.heart_rate_bpm, 40);
        expect_near(shape.landmark_ms, body.pep_ms, tolerance_ms(sensor) + 1);
        if (sensor == PEP_SENSOR_BCG) {
            expect_near(lowest_ms(&shape), body.pep_ms, shape.step_ms);
        }
    }
}

TEST(valve_is_stored_and_can_be_taken_away_again) {
    const profile plain = resting_profile(PEP_SENSOR_BCG);
    profile changed = plain;
    assert_ok(pep_profile_set_valve(changed.bytes, changed.size, -12.5f, 1.25f));
    assert_near(profile_info(&changed).valve_offset_ms, -12.5, 0);
    assert_near(profile_info(&changed).valve_u95_ms, 1.25, 0);
    assert_ok(pep_profile_set_valve(changed.bytes, changed.size, NAN, NAN));
    assert_memory_equal(changed.bytes, plain.bytes, plain.size);
}

TEST(every_flipped_bit_is_refused) {
    profile made = resting_profile(PEP_SENSOR_SCG);
    for (size_t bit = 0; bit < 8 * made.size; bit++) {
        made.bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
        assert_non_null(pep_profile_problem(made.bytes, made.size));
        made.bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
    assert_null(pep_profile_problem(made.bytes, made.size));
}

TEST(every_other_length_is_refused) {
    const profile made = resting_profile(PEP_SENSOR_BCG);
    for (size_t size = 0; size <= PEP_PROFILE_MAX_BYTES; size++) {
        uint8_t *part = guarded_new(size);
        memcpy(part, made.bytes, size);
        assert_int_equal(!pep_profile_problem(part, size), size == made.size);
        guarded_free(part);
    }
}

TEST_CASES(impossible_numbers_are_refused_under_a_valid_checksum) {
    const profile made = resting_profile(PEP_SENSOR_BCG);
    const size_t landmark_at = made.size - LANDMARK_BACK;
    const size_t rival_at = made.size - RIVAL_BACK;
    const struct {
        size_t at;
        float value;
    } cases[] = {{VALVE_AT, 1e4f},    {VALVE_AT, -INFINITY}, {VALVE_U95_AT, -1},
                 {R_AT, -1},          {R_AT, 1e4f},          {R_AT, NAN},
                 {QRS_SIGN_AT, 0},    {QRS_SIGN_AT, NAN},    {QRS_STEP_AT, 0},
                 {QRS_STEP_AT, NAN},  {QRS_STEP_AT, 1e30f},  {landmark_at, NAN},
                 {landmark_at, 1e3f}, {landmark_at, -1e3f},  {rival_at, INFINITY}};
    assert_null(problem_with_number(made, landmark_at, 100));
    for (size_t i = 0; i < LENGTH(cases); i++) {
        name_case("%g at byte %zu", (double)cases[i].value, cases[i].at);
        expect_equal(says(problem_with_number(made, cases[i].at, cases[i].value), "impossible"), 1);
    }
}

TEST(wrong_sensor_count_rate_and_version_are_each_named) {
    const profile made = resting_profile(PEP_SENSOR_BCG);
    assert_true(says(problem_with_byte(made, 0, 'X'), "not a profile"));
    assert_true(says(problem_with_byte(made, VERSION_AT, 2), "later version"));
    assert_true(says(problem_with_byte(made, SENSOR_AT, PEP_SENSOR_NONE), "impossible"));
    assert_true(says(problem_with_byte(made, SENSOR_AT, PEP_SENSOR_PPG), "impossible"));
    assert_true(says(problem_with_byte(made, COUNT_AT, 0), "length"));
    assert_true(says(problem_with_byte(made, COUNT_AT, UINT8_MAX), "length"));
    assert_true(says(problem_with_number(made, made.size - RR_BACK, 0), "impossible"));
}

#define assert_wrong(call) assert_int_equal(call, PEP_ERROR_ARGUMENT)
#define assert_damaged(call) assert_int_equal(call, PEP_ERROR_FORMAT)

TEST(wrong_calls_on_bytes_are_refused_and_change_nothing) {
    const profile before = resting_profile(PEP_SENSOR_BCG);
    profile made = before;
    pep_profile_info info;
    pep_template shape;
    assert_non_null(pep_profile_problem(NULL, made.size));
    assert_wrong(pep_profile_describe(NULL, made.size, &info));
    assert_wrong(pep_profile_describe(made.bytes, made.size, NULL));
    assert_damaged(pep_profile_describe(made.bytes, made.size - 1, &info));
    assert_wrong(pep_profile_template(NULL, made.size, 0, &shape));
    assert_wrong(pep_profile_template(made.bytes, made.size, 0, NULL));
    assert_wrong(pep_profile_template(made.bytes, made.size, 1, &shape));
    assert_damaged(pep_profile_template(made.bytes, made.size - 1, 0, &shape));
    assert_wrong(pep_profile_set_valve(NULL, made.size, 0, 1));
    assert_wrong(pep_profile_set_valve(made.bytes, made.size, INFINITY, 1));
    assert_wrong(pep_profile_set_valve(made.bytes, made.size, 0, -1));
    assert_damaged(pep_profile_set_valve(made.bytes, made.size - 1, 0, 1));
    assert_memory_equal(made.bytes, before.bytes, sizeof made.bytes);
}

static stream open_for(pep_sensor sensor) {
    const pep_config config = pep_config_defaults(sensor, 250);
    return stream_open(&config);
}

TEST(estimator_refuses_wrong_calls_about_profiles) {
    profile made = resting_profile(PEP_SENSOR_BCG);
    profile out;
    stream live = open_for(PEP_SENSOR_BCG);
    assert_wrong(pep_estimator_use_profile(NULL, made.bytes, made.size));
    assert_damaged(pep_estimator_use_profile(live.estimator, made.bytes, made.size - 1));
    assert_wrong(pep_estimator_profile(NULL, out.bytes, &out.size));
    assert_wrong(pep_estimator_profile(live.estimator, NULL, &out.size));
    assert_wrong(pep_estimator_profile(live.estimator, out.bytes, NULL));
    assert_int_equal(pep_estimator_profile(live.estimator, out.bytes, &out.size),
                     PEP_ERROR_NO_RESULT);
    assert_ok(pep_estimator_use_profile(live.estimator, made.bytes, made.size));
    assert_wrong(pep_estimator_profile(live.estimator, made.bytes, &out.size));
    stream_close(&live);
}

TEST(profile_goes_with_its_own_sensor_alone) {
    static const pep_sensor OTHERS[] = {PEP_SENSOR_NONE, PEP_SENSOR_SCG, PEP_SENSOR_PPG};
    const profile made = resting_profile(PEP_SENSOR_BCG);
    profile out;
    for (size_t i = 0; i < LENGTH(OTHERS); i++) {
        stream live = open_for(OTHERS[i]);
        assert_wrong(pep_estimator_use_profile(live.estimator, made.bytes, made.size));
        assert_ok(pep_estimator_use_profile(live.estimator, NULL, 0));
        assert_int_equal(pep_estimator_profile(live.estimator, out.bytes, &out.size),
                         OTHERS[i] == PEP_SENSOR_SCG ? PEP_ERROR_NO_RESULT : PEP_ERROR_ARGUMENT);
        stream_close(&live);
    }
}

TEST(learner_refuses_wrong_calls) {
    const size_t size = pep_learner_size();
    const pep_beat beat = {.status = PEP_BEAT_LEARNING};
    void *memory = guarded_new(size);
    pep_learner *learner = NULL;
    profile out;
    stream streams[] = {open_for(PEP_SENSOR_BCG), open_for(PEP_SENSOR_SCG),
                        open_for(PEP_SENSOR_NONE), open_for(PEP_SENSOR_PPG)};
    assert_wrong(pep_learner_init(NULL, memory, size));
    assert_wrong(pep_learner_init(&learner, NULL, size));
    assert_int_equal(pep_learner_init(&learner, memory, size - 1), PEP_ERROR_MEMORY);
    assert_ok(pep_learner_init(&learner, memory, size));
    assert_int_equal(pep_learner_profile(learner, NAN, out.bytes, &out.size), PEP_ERROR_NO_RESULT);
    assert_wrong(pep_learner_observe(NULL, streams[0].estimator, &beat));
    assert_wrong(pep_learner_observe(learner, NULL, &beat));
    assert_wrong(pep_learner_observe(learner, streams[0].estimator, NULL));
    for (size_t i = 0; i < LENGTH(streams); i++) {
        assert_int_equal(pep_learner_observe(learner, streams[i].estimator, &beat),
                         i ? PEP_ERROR_ARGUMENT : PEP_OK);
        stream_close(&streams[i]);
    }
    assert_wrong(pep_learner_profile(NULL, NAN, out.bytes, &out.size));
    assert_wrong(pep_learner_profile(learner, NAN, NULL, &out.size));
    assert_wrong(pep_learner_profile(learner, NAN, out.bytes, NULL));
    assert_wrong(pep_learner_profile(learner, INFINITY, out.bytes, &out.size));
    guarded_free(memory);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bytes_keep_the_sensor_the_rate_and_the_landmark),
        cmocka_unit_test(valve_is_stored_and_can_be_taken_away_again),
        cmocka_unit_test(every_flipped_bit_is_refused),
        cmocka_unit_test(every_other_length_is_refused),
        cmocka_unit_test(impossible_numbers_are_refused_under_a_valid_checksum),
        cmocka_unit_test(wrong_sensor_count_rate_and_version_are_each_named),
        cmocka_unit_test(wrong_calls_on_bytes_are_refused_and_change_nothing),
        cmocka_unit_test(estimator_refuses_wrong_calls_about_profiles),
        cmocka_unit_test(profile_goes_with_its_own_sensor_alone),
        cmocka_unit_test(learner_refuses_wrong_calls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
