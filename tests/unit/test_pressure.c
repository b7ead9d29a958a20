/* The pressure curve, against the published calibration and sums done by hand. */
#include "check.h"
#include "pep/pressure.h"

static const double RJ_MS[] = {84, 32};
static const double SYSTOLIC[] = {106, 133};
static const double DIASTOLIC[] = {71, 76};

TEST(published_readings_give_the_published_constants) {
    pep_pressure_curve curve;
    assert_ok(pep_pressure_fit(RJ_MS, SYSTOLIC, 2, &curve));
    assert_near(curve.a_mmhg_ms, 1396, 0.5);
    assert_near(curve.b_mmhg, 89.4, 0.05);
    assert_ok(pep_pressure_fit(RJ_MS, DIASTOLIC, 2, &curve));
    assert_near(curve.a_mmhg_ms, 258, 0.5);
    assert_near(curve.b_mmhg, 67.9, 0.05);
    assert_nan(curve.residual_mmhg);
}

TEST(published_rounded_constants_give_back_the_readings) {
    const pep_pressure_curve systolic = {.a_mmhg_ms = 1376, .b_mmhg = 90};
    const pep_pressure_curve diastolic = {.a_mmhg_ms = 256, .b_mmhg = 68};
    for (size_t i = 0; i < LENGTH(RJ_MS); i++) {
        assert_near(pep_pressure_estimate(&systolic, RJ_MS[i]), SYSTOLIC[i], 1);
        assert_near(pep_pressure_estimate(&diastolic, RJ_MS[i]), DIASTOLIC[i], 1);
    }
}

TEST(repeated_readings_give_their_scatter_and_their_range) {
    pep_pressure_curve curve;
    assert_ok(pep_pressure_fit((double[]){100, 200, 100, 200}, (double[]){143, 116, 137, 124}, 4,
                               &curve));
    assert_near(curve.a_mmhg_ms, 4000, 1e-6);
    assert_near(curve.b_mmhg, 100, 1e-9);
    assert_near(curve.residual_mmhg, 5, 1e-9);
    assert_true(pep_pressure_covers(&curve, 100) && pep_pressure_covers(&curve, 200));
    assert_false(pep_pressure_covers(&curve, 99.9) || pep_pressure_covers(&curve, 200.1));
    assert_false(pep_pressure_covers(&curve, (double)NAN));
}

TEST(readings_without_a_spread_give_no_curve) {
    pep_pressure_curve curve;
    assert_int_equal(pep_pressure_fit(RJ_MS, SYSTOLIC, 0, &curve), PEP_ERROR_NO_RESULT);
    assert_int_equal(pep_pressure_fit(RJ_MS, SYSTOLIC, 1, &curve), PEP_ERROR_NO_RESULT);
    assert_int_equal(pep_pressure_fit((double[]){84, 85}, SYSTOLIC, 2, &curve),
                     PEP_ERROR_NO_RESULT);
}

TEST(wrong_calls_are_refused) {
    pep_pressure_curve curve = {.a_mmhg_ms = 1};
    assert_int_equal(pep_pressure_fit(NULL, SYSTOLIC, 2, &curve), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_pressure_fit(RJ_MS, NULL, 2, &curve), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_pressure_fit(RJ_MS, SYSTOLIC, 2, NULL), PEP_ERROR_ARGUMENT);
    const double wrong[] = {0, -1, (double)NAN, (double)INFINITY};
    for (size_t i = 0; i < LENGTH(wrong); i++) {
        const double values[] = {100, wrong[i]};
        assert_int_equal(pep_pressure_fit(values, SYSTOLIC, 2, &curve), PEP_ERROR_ARGUMENT);
        assert_int_equal(pep_pressure_fit(RJ_MS, values, 2, &curve), PEP_ERROR_ARGUMENT);
        assert_nan(pep_pressure_estimate(&curve, wrong[i]));
    }
    assert_nan(pep_pressure_estimate(NULL, 84));
    assert_false(pep_pressure_covers(NULL, 84));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(published_readings_give_the_published_constants),
        cmocka_unit_test(published_rounded_constants_give_back_the_readings),
        cmocka_unit_test(repeated_readings_give_their_scatter_and_their_range),
        cmocka_unit_test(readings_without_a_spread_give_no_curve),
        cmocka_unit_test(wrong_calls_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
