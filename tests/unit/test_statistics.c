/* Cases worked out by hand, and missing values. tests/oracle compares the rest with SciPy. */
#include "check.h"
#include "pep/pep.h"

#define UNKNOWN ((double)NAN)

TEST(summary_leaves_out_what_is_not_finite) {
    const double values[] = {UNKNOWN, 2, HUGE_VAL, 6, 4, -HUGE_VAL};
    pep_summary summary;
    assert_ok(pep_summarize(values, LENGTH(values), &summary));
    assert_int_equal(summary.count, 3);
    assert_near(summary.mean, 4, 1e-12);
    assert_near(summary.sd, 2, 1e-12);
    assert_near(summary.min, 2, 0);
    assert_near(summary.max, 6, 0);
}

TEST(summary_of_too_few_values_is_unknown) {
    const double value = -7;
    pep_summary summary;
    assert_int_equal(pep_summarize(NULL, 0, &summary), PEP_ERROR_NO_RESULT);
    assert_int_equal(summary.count, 0);
    assert_nan(summary.mean);
    assert_nan(summary.min);
    assert_ok(pep_summarize(&value, 1, &summary));
    assert_near(summary.max, -7, 0);
    assert_nan(summary.sd);
    assert_nan(summary.mean_ci95.low);
}

TEST(tally_of_a_million_values_on_a_large_offset_keeps_its_precision) {
    pep_tally tally = {{0}};
    for (int i = 0; i < 1000000; i++) {
        assert_ok(pep_tally_push(&tally, 1e9 + (i % 2 ? 1 : -1)));
    }
    pep_summary summary;
    assert_ok(pep_tally_summary(&tally, &summary));
    assert_near(summary.mean, 1e9, 1e-5);
    assert_near(summary.sd, 1, 1e-5);
    assert_near(summary.mean_ci95.high - summary.mean, 1.96e-3, 1e-5);
}

TEST(constant_series_has_an_interval_of_no_width) {
    const double values[] = {0.1, 0.1, 0.1, 0.1, 0.1};
    pep_summary summary;
    assert_ok(pep_summarize(values, LENGTH(values), &summary));
    assert_near(summary.mean_ci95.low, 0.1, 1e-15);
    assert_near(summary.mean_ci95.high, 0.1, 1e-15);
}

TEST(mean_of_a_steady_drift_is_known_as_well_as_one_value_tells_it) {
    pep_tally tally = {{0}};
    for (int i = 1; i <= 1000; i++) {
        assert_ok(pep_tally_push(&tally, i));
    }
    pep_summary summary;
    assert_ok(pep_tally_summary(&tally, &summary));
    const double sd = sqrt(1000 * 1001 / 12.0); /* of the whole numbers from 1 to 1000 */
    assert_near(summary.mean_ci95.low, 500.5 - 1.96 * sd, 1e-6);
    assert_near(summary.mean_ci95.high, 500.5 + 1.96 * sd, 1e-6);
}

TEST(quantile_interpolates_between_the_finite_values) {
    double values[] = {40, UNKNOWN, 10, HUGE_VAL, 30, 20};
    assert_nan(pep_quantile(values + 1, 1, 0.5));
    assert_near(pep_quantile(values, LENGTH(values), 0.5), 25, 0);
    assert_near(pep_quantile(values, LENGTH(values), 0), 10, 0);
    assert_near(pep_quantile(values, LENGTH(values), 1), 40, 0);
}

/* A program may read further ranks from the array. Steps of 7919, a prime, visit each rank
 * once. */
TEST(quantile_leaves_the_values_sorted_however_often_they_repeat) {
    static double values[3000];
    for (size_t count = 1; count < LENGTH(values); count += 1 + count / 3) {
        for (size_t repeats = 1; repeats <= count; repeats *= 5) {
            for (size_t i = 0; i < count; i++) {
                values[i] = floor((double)(i * 7919 % count) / (double)repeats) - 9;
            }
            assert_near(pep_quantile(values, count, 0), -9, 0);
            for (size_t i = 0; i < count; i++) {
                assert_near(values[i], floor((double)i / (double)repeats) - 9, 0);
            }
        }
    }
}

TEST(two_complete_pairs_give_a_bias_but_no_test_of_slope) {
    const double a[] = {11, UNKNOWN, 5, 23};
    const double b[] = {10, 7, UNKNOWN, 20};
    pep_agreement result;
    assert_int_equal(pep_bland_altman(a, b, NULL, 3, &result), PEP_ERROR_NO_RESULT);
    assert_ok(pep_bland_altman(a, b, NULL, 4, &result));
    assert_int_equal(result.count, 2);
    assert_int_equal(result.subject_count, 1);
    assert_near(result.bias, 2, 1e-12);
    assert_near(result.bias_ci95.high, 2 + 12.706, 0.001); /* the tables' t for one degree */
    assert_nan(result.slope_p);
}

TEST(pure_gain_error_is_a_certain_proportional_bias) {
    const double a[] = {3, 6, 9, 12};
    const double b[] = {1, 2, 3, 4};
    pep_agreement result;
    assert_ok(pep_bland_altman(a, b, NULL, LENGTH(a), &result));
    assert_near(result.slope, 1, 1e-12);
    assert_near(result.intercept, 0, 1e-12);
    assert_near(result.slope_p, 0, 1e-12);
}

TEST(identical_methods_agree_exactly_in_repeated_measures) {
    const double values[] = {1, 2, 3, 5};
    const uint32_t subjects[] = {4, 4, 9, 9};
    pep_agreement result;
    assert_ok(pep_bland_altman(values, values, subjects, LENGTH(values), &result));
    assert_int_equal(result.subject_count, 2);
    assert_near(result.lower_ci95.low, 0, 0);
    assert_near(result.upper_ci95.high, 0, 0);
}

/* The example of Bland and Altman, J. Biopharm. Stat. 17:571 (2007): 60 pairs from 12 people, by
 * radionuclide ventriculography (RV) and impedance cardiography (IC). */
static pep_agreement agreement_of_the_published_example(void) {
    static const double RV[] = {
        7.83, 7.42, 7.89, 7.12, 7.88, 6.16, 7.26, 6.71, 6.54, 4.75, 5.24, 4.86, 4.78, 6.05, 5.42,
        4.21, 3.61, 3.72, 3.87, 3.92, 3.13, 2.98, 2.85, 3.17, 3.09, 3.12, 5.92, 6.42, 5.92, 6.27,
        7.13, 6.62, 6.58, 6.93, 4.54, 4.81, 5.11, 5.29, 5.39, 5.57, 4.48, 4.92, 3.97, 4.22, 4.65,
        4.74, 4.44, 4.50, 6.78, 6.07, 6.52, 6.42, 6.41, 5.76, 5.06, 4.72, 4.90, 4.80, 4.90, 5.10};
    static const double IC[LENGTH(RV)] = {
        6.57, 5.62, 6.90, 6.57, 6.35, 4.06, 4.29, 4.26, 4.09, 4.71, 5.50, 5.08, 5.02, 6.01, 5.67,
        4.14, 4.20, 4.61, 4.68, 5.04, 3.03, 2.86, 2.77, 2.46, 2.32, 2.43, 5.90, 5.81, 5.70, 5.76,
        5.09, 4.63, 4.61, 5.09, 4.72, 4.61, 4.36, 4.20, 4.36, 4.20, 3.17, 3.12, 2.96, 4.35, 4.62,
        3.16, 3.53, 3.53, 7.20, 6.09, 7.00, 7.10, 7.40, 6.80, 4.50, 4.20, 3.80, 3.80, 4.20, 4.50};
    static const uint32_t PEOPLE[LENGTH(RV)] = {
        1, 1, 1, 1,  1,  2,  2,  2,  2,  3,  3,  3,  3,  3,  3,  4,  4,  4,  4,  4,
        5, 5, 5, 5,  5,  5,  6,  6,  6,  6,  7,  7,  7,  7,  8,  8,  8,  8,  8,  8,
        9, 9, 9, 10, 10, 10, 10, 10, 11, 11, 11, 11, 11, 11, 12, 12, 12, 12, 12, 12};
    pep_agreement result;
    assert_ok(pep_bland_altman(RV, IC, PEOPLE, LENGTH(RV), &result));
    return result;
}

TEST(repeated_measures_give_bland_and_altmans_published_limits) {
    const pep_agreement result = agreement_of_the_published_example();
    assert_near(result.bias, 0.6021667, 1e-6);
    assert_near(result.sd, 0.99062408, 1e-6);
    assert_near(result.lower, -1.3394565, 1e-6);
    assert_near(result.upper, 2.5437899, 1e-6);
}

/* These are worked out from the paper's mean squares, B = 4.2090856 between people and
 * W = 0.170714026 within, its divisor m = 4.9818182 and its SD:
 *
 *   var(bias)  = (B - W) / m * 312 / 60^2 + W / 60              = 0.0730991
 *   var(SD^2)  = 2 (B / m)^2 / 11 + 2 ((1 - 1 / m) W)^2 / 48    = 0.1305645
 *   var(limit) = var(bias) + 1.96^2 var(SD^2) / (4 SD^2)        = 0.2008781
 *
 * where 312 is the sum of the people's squared counts. Student's t for 11 degrees is 2.200985. */
TEST(intervals_of_repeated_measures_follow_from_the_published_mean_squares) {
    const pep_agreement result = agreement_of_the_published_example();
    assert_near(result.bias_ci95.low, 0.6021667 - 0.595077, 1e-5);
    assert_near(result.bias_ci95.high, 0.6021667 + 0.595077, 1e-5);
    assert_near(result.lower_ci95.low, -1.3394565 - 0.986469, 1e-5);
    assert_near(result.lower_ci95.high, -1.3394565 + 0.986469, 1e-5);
    assert_near(result.upper_ci95.low, 2.5437899 - 0.986469, 1e-5);
    assert_near(result.upper_ci95.high, 2.5437899 + 0.986469, 1e-5);
}

TEST(overlap_counts_bars_that_nest_cross_or_touch) {
    const double a[] = {0, 0, 0, 0, UNKNOWN, 0};
    const double a_error[] = {3, 3, 3, 3, 3, UNKNOWN};
    const double b[] = {1, -3, 4, 5, 0, 0}; /* shared: 2, 1, 0, apart */
    const double b_error[] = {1, 1, 1, 1, 1, 1};
    pep_overlap overlap;
    assert_ok(pep_error_bar_overlap(a, a_error, b, b_error, LENGTH(a), &overlap));
    assert_int_equal(overlap.count, 4);
    assert_int_equal(overlap.overlapping, 3);
    assert_near(overlap.mean_length, 1, 1e-12);
    assert_near(overlap.mean_share, 0.5, 1e-12);
    assert_int_equal(pep_error_bar_overlap(a + 4, a_error + 4, b, b_error, 2, &overlap),
                     PEP_ERROR_NO_RESULT);
}

TEST(terms_add_linearly_or_as_a_root_sum_of_squares) {
    const pep_uncertainty events[] = {{1, 2, 2}, {4, 0, 0}};
    assert_near(pep_uncertainty_total_ms(events, 2, PEP_PROPAGATION_LINEAR), 9, 0);
    assert_near(pep_uncertainty_total_ms(events, 2, PEP_PROPAGATION_RSS), 5, 1e-6);
}

TEST(noise_on_a_flat_top_has_no_bound) {
    const pep_uncertainty terms = pep_uncertainty_of_extremum(250, 0, 1, 1);
    assert_near(terms.sampling_ms, 4, 0);
    assert_nan(pep_uncertainty_total_ms(&terms, 1, PEP_PROPAGATION_LINEAR));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(summary_leaves_out_what_is_not_finite),
        cmocka_unit_test(summary_of_too_few_values_is_unknown),
        cmocka_unit_test(tally_of_a_million_values_on_a_large_offset_keeps_its_precision),
        cmocka_unit_test(constant_series_has_an_interval_of_no_width),
        cmocka_unit_test(mean_of_a_steady_drift_is_known_as_well_as_one_value_tells_it),
        cmocka_unit_test(quantile_interpolates_between_the_finite_values),
        cmocka_unit_test(quantile_leaves_the_values_sorted_however_often_they_repeat),
        cmocka_unit_test(two_complete_pairs_give_a_bias_but_no_test_of_slope),
        cmocka_unit_test(pure_gain_error_is_a_certain_proportional_bias),
        cmocka_unit_test(identical_methods_agree_exactly_in_repeated_measures),
        cmocka_unit_test(repeated_measures_give_bland_and_altmans_published_limits),
        cmocka_unit_test(intervals_of_repeated_measures_follow_from_the_published_mean_squares),
        cmocka_unit_test(overlap_counts_bars_that_nest_cross_or_touch),
        cmocka_unit_test(terms_add_linearly_or_as_a_root_sum_of_squares),
        cmocka_unit_test(noise_on_a_flat_top_has_no_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
