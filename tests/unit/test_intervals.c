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

TEST(landmarks_out_of_order_give_no_interval) {
    pep_beat beat = {.pep_ms = 100};
    beat.landmark_ms[PEP_LANDMARK_MC] = 70;
    beat.landmark_ms[PEP_LANDMARK_AO] = 60;
    beat.landmark_ms[PEP_LANDMARK_AC] = beat.landmark_ms[PEP_LANDMARK_MO] = 360;
    const pep_intervals intervals = pep_beat_intervals(&beat);
    assert_nan(intervals.ivct_ms);
    assert_nan(intervals.ivrt_ms);
    assert_near(intervals.lvet_ms, 300, 0);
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

TEST(outlier_is_over_three_robust_sds_from_the_median) {
    /* The median is 10 m/s and the median deviation 1, so the limit is 3 x 1.4826 = 4.448 away. */
    const double planted[] = {5.5, 9, 9, 10, 11, 11, 14.4};
    double delays_ms[LENGTH(planted)];
    double velocities[LENGTH(planted)];
    for (size_t i = 0; i < LENGTH(planted); i++) {
        delays_ms[i] = 600 / planted[i];
    }
    const pep_velocity_config config = pep_velocity_config_defaults(0.6);
    pep_velocity result;
    assert_ok(pep_pulse_velocity(&config, delays_ms, LENGTH(delays_ms), velocities, &result));
    assert_int_equal(result.outliers, 1);
    assert_nan(velocities[0]);
    assert_near(velocities[6], 14.4, 1e-12);
}

TEST(delays_that_are_mostly_the_same_make_no_outliers_of_the_others) {
    const double delays_ms[] = {60, 60, 64, 60, 56};
    double velocities[LENGTH(delays_ms)];
    const pep_velocity_config config = pep_velocity_config_defaults(0.6);
    pep_velocity result;
    assert_ok(pep_pulse_velocity(&config, delays_ms, LENGTH(delays_ms), velocities, &result));
    assert_int_equal(result.kept.count, LENGTH(delays_ms));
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
        cmocka_unit_test(landmarks_out_of_order_give_no_interval),
        cmocka_unit_test(velocity_drops_what_is_out_of_range_and_then_the_outliers),
        cmocka_unit_test(outlier_is_over_three_robust_sds_from_the_median),
        cmocka_unit_test(delays_that_are_mostly_the_same_make_no_outliers_of_the_others),
        cmocka_unit_test(wrong_calls_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
