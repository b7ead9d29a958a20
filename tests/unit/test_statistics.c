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

TEST(quantile_interpolates_between_the_finite_values) {
    double values[] = {40, UNKNOWN, 10, HUGE_VAL, 30, 20};
    assert_nan(pep_quantile(values + 1, 1, 0.5));
    assert_near(pep_quantile(values, LENGTH(values), 0.5), 25, 0);
    assert_near(pep_quantile(values, LENGTH(values), 0), 10, 0);
    assert_near(pep_quantile(values, LENGTH(values), 1), 40, 0);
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
        cmocka_unit_test(quantile_interpolates_between_the_finite_values),
        cmocka_unit_test(two_complete_pairs_give_a_bias_but_no_test_of_slope),
        cmocka_unit_test(pure_gain_error_is_a_certain_proportional_bias),
        cmocka_unit_test(identical_methods_agree_exactly_in_repeated_measures),
        cmocka_unit_test(overlap_counts_bars_that_nest_cross_or_touch),
        cmocka_unit_test(terms_add_linearly_or_as_a_root_sum_of_squares),
        cmocka_unit_test(noise_on_a_flat_top_has_no_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
