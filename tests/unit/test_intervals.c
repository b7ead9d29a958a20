/* Intervals and velocities whose answers can be worked out by hand. */
#include "check.h"
#include "pep/intervals.h"

TEST(intervals_come_from_the_landmarks_that_are_there) {
    pep_beat beat = {.pep_ms = 100};
    for (size_t i = 0; i < PEP_LANDMARK_SLOTS; i++) {
        beat.landmark_ms[i] = NAN;
    }
    beat.landmark_ms[PEP_LANDMARK_B] = 60;
    beat.landmark_ms[PEP_LANDMARK_X] = 310;
    const pep_intervals intervals = pep_beat_intervals(&beat);
    assert_near(intervals.lvet_ms, 250, 0);
    assert_near(intervals.pep_over_lvet, 0.4, 1e-6);
    assert_nan(intervals.ivct_ms);
    assert_nan(intervals.rj_ms);
    assert_nan(pep_beat_intervals(NULL).lvet_ms);
}

TEST(velocity_drops_what_is_out_of_range_and_then_the_outliers) {
    /* At 0.6 m: 6, 7.5, 8, 10 and 30 m/s, then 1 and 60, backward, at once, and unknown. */
    const double delays_ms[] = {100, 80, 75, 60, 20, 600, 10, -50, 0, (double)NAN};
    double velocities[LENGTH(delays_ms)];
    const pep_velocity_config config = pep_velocity_config_defaults(0.6);
    pep_velocity result;
    assert_ok(pep_pulse_velocity(&config, delays_ms, LENGTH(delays_ms), velocities, &result));
    assert_int_equal(result.kept.count, 4);
    assert_int_equal(result.outliers, 1);
    assert_int_equal(result.out_of_range, 4);
    assert_int_equal(result.unknown, 1);
    assert_near(result.median_m_per_s, 7.75, 1e-12);
    assert_near(result.kept.mean, 7.875, 1e-12);
    assert_near(velocities[3], 10, 1e-12);
    assert_nan(velocities[4]);
}

TEST(wrong_calls_are_refused) {
    double delay_ms = 1;
    double velocity = 0;
    pep_velocity result;
    pep_velocity_config config = pep_velocity_config_defaults(0.6);
    assert_int_equal(pep_pulse_velocity(&config, &delay_ms, 1, &velocity, &result),
                     PEP_ERROR_NO_RESULT);
    assert_int_equal(pep_pulse_velocity(&config, &delay_ms, 1, &delay_ms, &result),
                     PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_pulse_velocity(NULL, &delay_ms, 1, &velocity, &result),
                     PEP_ERROR_ARGUMENT);
    config.distance_m = 0;
    assert_int_equal(pep_pulse_velocity(&config, &delay_ms, 1, &velocity, &result),
                     PEP_ERROR_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intervals_come_from_the_landmarks_that_are_there),
        cmocka_unit_test(velocity_drops_what_is_out_of_range_and_then_the_outliers),
        cmocka_unit_test(wrong_calls_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
