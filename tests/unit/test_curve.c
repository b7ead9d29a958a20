#include "check.h"
#include "pep/curve.h"

#define NONE SIZE_MAX

static size_t index_or_none(pep_status status, const size_t *index) {
    assert_true(status == PEP_OK || status == PEP_ERROR_NO_RESULT);
    return status == PEP_OK ? *index : NONE;
}

static size_t elbow(const float *samples, size_t count, pep_side side) {
    size_t index = 0;
    return index_or_none(pep_curve_elbow(samples, count, side, &index), &index);
}

static size_t first_minimum(const float *samples, size_t count, size_t after) {
    size_t index = 0;
    return index_or_none(pep_curve_first_minimum(samples, count, after, &index), &index);
}

TEST(elbow_is_the_corner_on_the_side_asked_for) {
    const float step[] = {0, 0, 0, 0, 4, 8, 8};
    assert_int_equal(elbow(step, LENGTH(step), PEP_SIDE_BELOW), 3);
    assert_int_equal(elbow(step, LENGTH(step), PEP_SIDE_ABOVE), 5);
    assert_int_equal(elbow(step, LENGTH(step), PEP_SIDE_EITHER), 3);
    assert_int_equal(elbow(step, 6, PEP_SIDE_ABOVE), NONE);
}

TEST(elbow_of_a_cubic_is_where_its_slope_is_the_chords_in_any_unit) {
    const double scales[] = {1e-6, 1, 1e6};
    for (size_t k = 0; k < LENGTH(scales); k++) {
        float cubic[101];
        for (size_t i = 0; i < LENGTH(cubic); i++) {
            cubic[i] = (float)(scales[k] * (5 + pow((double)i / 100, 3)));
        }
        assert_near(elbow(cubic, LENGTH(cubic), PEP_SIDE_BELOW), 100 / sqrt(3), 0.5);
    }
}

TEST(elbow_is_the_first_of_equals_and_passes_over_nan) {
    const float samples[] = {0, NAN, -1, 1, -1, 0};
    assert_int_equal(elbow(samples, LENGTH(samples), PEP_SIDE_EITHER), 2);
    assert_int_equal(elbow(samples + 1, LENGTH(samples) - 1, PEP_SIDE_EITHER), NONE);
}

TEST(straight_line_has_no_elbow_even_when_rounded) {
    float line[50];
    for (size_t i = 0; i < LENGTH(line); i++) {
        line[i] = 0.3f + 0.1f * (float)i;
    }
    for (size_t count = 0; count <= LENGTH(line); count++) {
        assert_int_equal(elbow(line, count, PEP_SIDE_EITHER), NONE);
    }
}

TEST(first_minimum_is_the_first_after_the_start_and_not_the_deepest) {
    const float samples[] = {3, 2, 4, -5, 6, 0};
    assert_int_equal(first_minimum(samples, LENGTH(samples), 0), 1);
    assert_int_equal(first_minimum(samples, LENGTH(samples), 1), 3);
    assert_int_equal(first_minimum(samples, LENGTH(samples), 3), NONE);
}

TEST(first_minimum_is_the_middle_of_a_floor_and_never_a_ledge) {
    const float samples[] = {5, 4, 4, 1, 1, 1, 1, 2};
    assert_int_equal(first_minimum(samples, LENGTH(samples), 0), 4);
    assert_int_equal(first_minimum(samples, LENGTH(samples) - 1, 0), NONE);
}

TEST(first_minimum_does_not_bridge_nan) {
    const float samples[] = {3, 1, NAN, 2, 3, 0, 1};
    assert_int_equal(first_minimum(samples, LENGTH(samples), 0), 5);
}

TEST(curvature_is_in_units_per_second_squared) {
    const float fall[] = {0, -0.04905f, -0.1962f}; /* metres under gravity, at 10 Hz */
    assert_near(pep_curve_curvature(fall, 3, 1, 10), -9.81, 1e-5);
    assert_nan(pep_curve_curvature(fall, 3, 0, 10));
    assert_nan(pep_curve_curvature(fall, 3, 2, 10));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(elbow_is_the_corner_on_the_side_asked_for),
        cmocka_unit_test(elbow_of_a_cubic_is_where_its_slope_is_the_chords_in_any_unit),
        cmocka_unit_test(elbow_is_the_first_of_equals_and_passes_over_nan),
        cmocka_unit_test(straight_line_has_no_elbow_even_when_rounded),
        cmocka_unit_test(first_minimum_is_the_first_after_the_start_and_not_the_deepest),
        cmocka_unit_test(first_minimum_is_the_middle_of_a_floor_and_never_a_ledge),
        cmocka_unit_test(first_minimum_does_not_bridge_nan),
        cmocka_unit_test(curvature_is_in_units_per_second_squared),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
