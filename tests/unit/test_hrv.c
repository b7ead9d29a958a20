/* HRV against planted swings and sums done by hand. tests/cli/test_hrv.py compares with SciPy. */
#include "check.h"
#include "guarded.h"
#include "pep/hrv.h"

enum { MOST = 5000 };

static double t_s[MOST], nn_ms[MOST];

/* Intervals around 800 ms with a sine on them, whose power is half its amplitude squared. */
static size_t plant(double seconds, double hz, double amplitude_ms) {
    size_t count = 0;
    for (double now = 0; now < seconds; count++) {
        nn_ms[count] = 800 + amplitude_ms * sin(2 * PI * hz * now);
        t_s[count] = now;
        now += nn_ms[count] / 1000;
    }
    return count;
}

/* In exactly the memory asked for, at an odd address. Skips the test in a build without the FFT. */
static pep_hrv_power power_of(size_t count, pep_status expected) {
    const size_t size = pep_hrv_spectrum_size(count, t_s[count - 1] - t_s[0]);
    void *memory = guarded_new_at(size, 1);
    double *density = guarded_new(PEP_HRV_BINS * sizeof *density);
    pep_hrv_power power;
    const pep_status status = pep_hrv_spectrum(t_s, nn_ms, count, &power, density, memory, size);
    guarded_free(memory);
    guarded_free(density);
    if (status == PEP_ERROR_UNSUPPORTED) {
        skip();
    }
    assert_int_equal(status, expected);
    return power;
}

TEST(planted_swing_gives_its_power_in_its_own_band) {
    const pep_hrv_power slow = power_of(plant(600, 0.1, 40), PEP_OK);
    assert_near(slow.lf_ms2, 800, 4);
    assert_near(slow.total_ms2, 800, 4);
    assert_between(slow.hf_ms2 + slow.vlf_ms2, 0, 1);
    assert_near(power_of(plant(600, 0.25, 40), PEP_OK).hf_ms2, 800, 16);
    assert_near(power_of(plant(600, 0.02, 40), PEP_OK).vlf_ms2, 800, 4);
}

TEST(an_hour_tells_ultra_low_from_very_low) {
    const pep_hrv_power power = power_of(plant(3800, 0.002, 40), PEP_OK);
    assert_near(power.ulf_ms2, 800, 24);
    assert_between(power.vlf_ms2, 0, 24);
}

TEST(bands_appear_as_the_series_grows) {
    assert_nan(power_of(plant(50, 0.1, 40), PEP_ERROR_NO_RESULT).hf_ms2);
    const pep_hrv_power one = power_of(plant(60, 0.1, 40), PEP_OK);
    assert_true(one.hf_ms2 >= 0 && isnan(one.lf_ms2) && isnan(one.lf_hf_ratio));
    const pep_hrv_power two = power_of(plant(120, 0.1, 40), PEP_OK);
    assert_true(two.lf_ms2 > 0 && isnan(two.vlf_ms2) && isnan(two.total_ms2));
    const pep_hrv_power five = power_of(plant(300, 0.1, 40), PEP_OK);
    assert_true(five.vlf_ms2 >= 0 && isnan(five.ulf_ms2));
}

TEST(long_hole_costs_segments_and_not_power) {
    const size_t count = plant(3800, 0.1, 40);
    for (size_t i = 1000; i < 3000; i++) {
        nn_ms[i] = (double)NAN;
    }
    const pep_hrv_power power = power_of(count, PEP_OK);
    assert_true(power.segments_left_out >= 10);
    assert_near(power.lf_ms2, 800, 8);
    assert_nan(power.ulf_ms2);
}

static void fill_intervals(size_t first, size_t end, double value_ms) {
    for (size_t i = first; i < end; i++) {
        nn_ms[i] = value_ms;
    }
}

/* A beat each second, with no normal interval from `hole` for `hole_s`. */
static size_t plant_steady(size_t seconds, size_t hole, size_t hole_s) {
    for (size_t i = 0; i < seconds; i++) {
        t_s[i] = (double)i;
    }
    fill_intervals(0, seconds, 1000);
    fill_intervals(hole, hole + hole_s, (double)NAN);
    return seconds;
}

/* 200 s of one-second intervals, with `holes` of `seconds` each, 25 s apart. */
static size_t plant_holes(size_t holes, size_t seconds) {
    const size_t count = plant_steady(200, 0, 0);
    for (size_t i = 0; i < holes * seconds; i++) {
        nn_ms[10 + 25 * (i / seconds) + i % seconds] = (double)NAN;
    }
    return count;
}

TEST(segment_counts_if_normal_intervals_fill_four_fifths_of_it) {
    const pep_hrv_power enough = power_of(plant_holes(6, 6), PEP_OK);
    assert_int_equal(enough.segments, 1);
    assert_int_equal(enough.segments_left_out, 0);
    const pep_hrv_power too_few = power_of(plant_holes(7, 6), PEP_ERROR_NO_RESULT);
    assert_int_equal(too_few.segments, 0);
    assert_int_equal(too_few.segments_left_out, 1);
}

TEST(segment_with_a_break_of_over_ten_seconds_is_left_out) {
    assert_int_equal(power_of(plant_holes(1, 8), PEP_OK).segments, 1);
    assert_int_equal(power_of(plant_holes(1, 11), PEP_ERROR_NO_RESULT).segments_left_out, 1);
}

TEST(block_counts_if_normal_intervals_fill_half_of_it) {
    pep_hrv_indices indices;
    assert_ok(pep_hrv_measure(t_s, nn_ms, plant_steady(900, 400, 149), &indices));
    assert_int_equal(indices.blocks, 3);
    assert_ok(pep_hrv_measure(t_s, nn_ms, plant_steady(900, 400, 151), &indices));
    assert_int_equal(indices.blocks, 2);
}

TEST(pnn50_counts_differences_over_50_ms_and_not_of_50_ms) {
    const double values[] = {800, 850, 800, 851, 800, 849};
    const double times[] = {1, 2, 3, 4, 5, 6};
    pep_hrv_indices indices;
    assert_ok(pep_hrv_measure(times, values, LENGTH(values), &indices));
    assert_near(indices.pnn50_percent, 40, 1e-9);
}

TEST(no_difference_is_taken_across_a_hole) {
    const double values[] = {800, 810, 800, 810, (double)NAN, 1200, 1210, 1200};
    const double times[] = {1, 2, 3, 4, (double)NAN, 6, 7, 8};
    pep_hrv_indices indices;
    assert_ok(pep_hrv_measure(times, values, LENGTH(values), &indices));
    assert_int_equal(indices.differences, 5);
    assert_near(indices.rmssd_ms, 10, 1e-9);
    assert_near(indices.pnn50_percent, 0, 0);
    assert_near(indices.rate_ratio, 1210.0 / 800, 1e-9);
    assert_nan(indices.sdann_ms);
    assert_ok(pep_hrv_measure(times, values, 2, &indices));
    assert_near(indices.mean_nn_ms, 805, 1e-9);
    assert_true(isnan(indices.sdnn_ms) && isnan(indices.rmssd_ms));
    assert_int_equal(pep_hrv_measure(times, values, 0, &indices), PEP_ERROR_NO_RESULT);
    assert_nan(indices.mean_rate_bpm);
}

/* Screens intervals of 1000 ms, with a run of `length` others among them. */
static pep_hrv_screening screen_run(size_t length, double run_ms) {
    double kept[40];
    pep_hrv_screening found;
    fill_intervals(0, LENGTH(kept), 1000);
    fill_intervals(15, 15 + length, run_ms);
    assert_ok(pep_hrv_screen(nn_ms, LENGTH(kept), kept, &found));
    return found;
}

TEST(screen_finds_an_interval_only_if_it_is_over_a_fifth_off) {
    assert_int_equal(screen_run(1, 801).early, 0);
    assert_int_equal(screen_run(1, 799).early, 1);
    assert_int_equal(screen_run(1, 1199).missed, 0);
    assert_int_equal(screen_run(1, 1201).missed, 1);
}

TEST(screen_finds_both_ends_of_a_run_of_five_and_takes_six_for_a_change_of_rate) {
    assert_int_equal(screen_run(5, 600).early, 2);
    const pep_hrv_screening six = screen_run(6, 600);
    assert_int_equal(six.early + six.missed, 0);
}

TEST(screen_drops_early_and_missed_beats_and_keeps_deep_breathing) {
    static double kept[MOST];
    pep_hrv_screening found;
    assert_ok(pep_hrv_screen(nn_ms, plant(120, 0.1, 220), kept, &found));
    assert_int_equal(found.early + found.missed, 0);

    const size_t count = plant(120, 0.25, 30);
    nn_ms[20] = 500;
    nn_ms[21] = 1100;
    nn_ms[50] = 1600;
    assert_ok(pep_hrv_screen(nn_ms, count, kept, &found));
    assert_int_equal(found.early, 1);
    assert_int_equal(found.missed, 1);
    for (size_t i = 0; i < count; i++) {
        assert_true(i == 20 || i == 21 || i == 50 ? isnan(kept[i]) : kept[i] == nn_ms[i]);
    }
}

static void assert_series_refused(const double *times, const double *values) {
    pep_hrv_indices indices;
    pep_hrv_power power;
    char memory[1];
    assert_int_equal(pep_hrv_measure(times, values, 2, &indices), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_hrv_spectrum(times, values, 2, &power, NULL, memory, 1),
                     PEP_ERROR_ARGUMENT);
}

TEST(broken_series_is_refused) {
    const double times[] = {1, 2};
    const double values[] = {800, 800};
    assert_series_refused(NULL, values);
    assert_series_refused(times, NULL);
    const double wrong_times[] = {1, 0, (double)NAN, (double)INFINITY, PEP_HRV_MAX_SPAN_S + 2};
    for (size_t i = 0; i < LENGTH(wrong_times); i++) {
        assert_series_refused((double[]){1, wrong_times[i]}, values);
    }
    const double wrong_values[] = {0, -800, (double)INFINITY};
    for (size_t i = 0; i < LENGTH(wrong_values); i++) {
        const double broken[] = {800, wrong_values[i]};
        pep_hrv_screening found;
        assert_series_refused(times, broken);
        assert_int_equal(pep_hrv_screen(broken, 2, nn_ms, &found), PEP_ERROR_ARGUMENT);
    }
}

TEST(wrong_calls_are_refused) {
    const size_t count = plant(100, 0.1, 40);
    pep_hrv_screening found;
    pep_hrv_power power;
    char memory[1];
    assert_int_equal(pep_hrv_screen(NULL, 1, t_s, &found), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_hrv_screen(nn_ms, 1, NULL, &found), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_hrv_screen(nn_ms, 1, t_s, NULL), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_hrv_screen(nn_ms, 1, nn_ms, &found), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_hrv_measure(t_s, nn_ms, count, NULL), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_hrv_spectrum_size(SIZE_MAX, 100), 0);
    assert_int_equal(pep_hrv_spectrum_size(1, -1), 0);
    assert_int_equal(pep_hrv_spectrum_size(1, (double)NAN), 0);
    assert_int_equal(pep_hrv_spectrum_size(1, PEP_HRV_MAX_SPAN_S + 1), 0);
    assert_int_equal(pep_hrv_spectrum(t_s, nn_ms, count, NULL, NULL, memory, 1),
                     PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_hrv_spectrum(t_s, nn_ms, count, &power, NULL, NULL, 1),
                     PEP_ERROR_ARGUMENT);
    const pep_status small = pep_hrv_spectrum(t_s, nn_ms, count, &power, NULL, memory, 1);
    assert_true(small == PEP_ERROR_MEMORY || small == PEP_ERROR_UNSUPPORTED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planted_swing_gives_its_power_in_its_own_band),
        cmocka_unit_test(an_hour_tells_ultra_low_from_very_low),
        cmocka_unit_test(bands_appear_as_the_series_grows),
        cmocka_unit_test(long_hole_costs_segments_and_not_power),
        cmocka_unit_test(segment_counts_if_normal_intervals_fill_four_fifths_of_it),
        cmocka_unit_test(segment_with_a_break_of_over_ten_seconds_is_left_out),
        cmocka_unit_test(block_counts_if_normal_intervals_fill_half_of_it),
        cmocka_unit_test(pnn50_counts_differences_over_50_ms_and_not_of_50_ms),
        cmocka_unit_test(no_difference_is_taken_across_a_hole),
        cmocka_unit_test(screen_finds_an_interval_only_if_it_is_over_a_fifth_off),
        cmocka_unit_test(
            screen_finds_both_ends_of_a_run_of_five_and_takes_six_for_a_change_of_rate),
        cmocka_unit_test(screen_drops_early_and_missed_beats_and_keeps_deep_breathing),
        cmocka_unit_test(broken_series_is_refused),
        cmocka_unit_test(wrong_calls_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
