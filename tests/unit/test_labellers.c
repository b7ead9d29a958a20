/* The labellers' statistics, against the published table and sums done by hand. */
#include "check.h"
#include "pep/labellers.h"
#include "published.h"

#include <math.h>

#define NO_MARK ((double)NAN)

TEST(published_marks_give_the_published_means_and_uncertainty) {
    static const char TABLE[] = "doppler_labellers.csv";
    static const char *const NAMES[] = {"labeller_1_ms", "labeller_2_ms", "labeller_3_ms"};
    double marks[PUBLISHED_MOST_ROWS * LENGTH(NAMES)];
    for (size_t who = 0; who < LENGTH(NAMES); who++) {
        const column own = published_column(TABLE, NAMES[who]);
        for (size_t i = 0; i < own.count; i++) {
            marks[i * LENGTH(NAMES) + who] = own.values[i];
        }
    }
    const column means = published_column(TABLE, "mean_ms");
    const column sds = published_column(TABLE, "sd_ms");
    pep_consensus events[PUBLISHED_MOST_ROWS];
    pep_labellers_spread spread;
    assert_ok(pep_labellers_merge(marks, means.count, LENGTH(NAMES), events, &spread));
    for (size_t i = 0; i < means.count; i++) {
        assert_near(events[i].mean, means.values[i], 0.1); /* marks and results are both rounded */
        assert_near(events[i].sd, sds.values[i], 0.1);
    }
    assert_int_equal(spread.count, 27);
    assert_near(spread.sd, 3.067, 0.0005);
    assert_near(spread.uncertainty, 3.527, 0.0005);
}

TEST(only_events_with_two_marks_count_towards_the_spread) {
    const double marks[] = {1,       2, 6,       10,      NO_MARK, 14,
                            NO_MARK, 7, NO_MARK, NO_MARK, NO_MARK, NO_MARK};
    pep_consensus events[4];
    pep_labellers_spread spread;
    assert_ok(pep_labellers_merge(marks, 4, 3, events, &spread));
    assert_int_equal(spread.count, 2);
    assert_near(spread.sd, sqrt((14.0 / 3 + 8.0 / 2) / 2), 1e-12);
    assert_near(spread.pooled_sd, sqrt((14.0 + 8.0) / (2 + 1)), 1e-12);
    assert_near(events[1].mean, 12, 0);
    assert_near(events[2].mean, 7, 0);
    assert_nan(events[2].sd);
    assert_int_equal(events[3].count, 0);
    assert_nan(events[3].mean);
}

TEST(one_labeller_has_an_unknown_spread_and_not_a_spread_of_zero) {
    pep_labellers_spread spread;
    assert_ok(pep_labellers_merge((double[]){3, 4}, 2, 1, NULL, &spread));
    assert_nan(spread.sd);
    assert_nan(spread.uncertainty);
    assert_nan(spread.pooled_sd);
}

TEST(wrong_calls_and_no_marks_are_errors) {
    const double marks[] = {NO_MARK, NO_MARK};
    pep_labellers_spread spread;
    assert_int_equal(pep_labellers_merge(NULL, 1, 2, NULL, &spread), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_labellers_merge(marks, 1, 2, NULL, NULL), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_labellers_merge(marks, SIZE_MAX, 2, NULL, &spread), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_labellers_merge(marks, 1, 2, NULL, &spread), PEP_ERROR_NO_RESULT);
    assert_int_equal(pep_labellers_merge(marks, 0, 2, NULL, &spread), PEP_ERROR_NO_RESULT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(published_marks_give_the_published_means_and_uncertainty),
        cmocka_unit_test(only_events_with_two_marks_count_towards_the_spread),
        cmocka_unit_test(one_labeller_has_an_unknown_spread_and_not_a_spread_of_zero),
        cmocka_unit_test(wrong_calls_and_no_marks_are_errors),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
