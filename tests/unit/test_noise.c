#include "check.h"
#include "guarded.h"
#include "pep/noise.h"

enum { RATE_HZ = 1000, SAMPLES = 3000, AMPLITUDE = 2 };

static void make_sine(float *samples, double frequency_hz, double offset) {
    for (size_t i = 0; i < SAMPLES; i++) {
        samples[i] = (float)(offset + AMPLITUDE * sin(2 * PI * frequency_hz * (double)i / RATE_HZ));
    }
}

static double rms_slope_of_sine(double frequency_hz) {
    return AMPLITUDE * 2 * PI * frequency_hz / sqrt(2);
}

/* NaN where there is no result. */
static float measure(const float *samples, size_t count, size_t misalignment) {
    const size_t size = pep_noise_slope_size(RATE_HZ);
    void *memory = guarded_new_at(size, misalignment);
    float slope = NAN;
    const pep_status status = pep_noise_slope(samples, count, RATE_HZ, 7, 40, &slope, memory, size);
    assert_int_equal(status, isnan(slope) ? PEP_ERROR_NO_RESULT : PEP_OK);
    guarded_free(memory);
    return slope;
}

TEST(sine_in_the_band_has_its_known_slope_at_any_offset_and_alignment) {
    float sine[SAMPLES];
    for (size_t i = 0; i < GUARDED_ALIGNMENTS; i++) {
        const double frequency_hz = 15 + (double)i;
        make_sine(sine, frequency_hz, 1000 * (double)i);
        assert_near((double)measure(sine, SAMPLES, i) / rms_slope_of_sine(frequency_hz), 1, 0.005);
    }
}

TEST(breathing_and_mains_do_not_count) {
    const double frequencies_hz[] = {0.3, 50, 60};
    float sine[SAMPLES];
    for (size_t i = 0; i < LENGTH(frequencies_hz); i++) {
        make_sine(sine, frequencies_hz[i], 0);
        assert_between(measure(sine, SAMPLES, 0), 0, 0.005 * rms_slope_of_sine(frequencies_hz[i]));
    }
}

TEST(slope_needs_over_half_a_second_without_nan) {
    float sine[SAMPLES];
    make_sine(sine, 20, 0);
    assert_nan(measure(sine, 0, 0));
    assert_nan(measure(sine, RATE_HZ / 2, 0));
    sine[SAMPLES / 2] = NAN;
    assert_near((double)measure(sine, SAMPLES, 0) / rms_slope_of_sine(20), 1, 0.005);
    for (size_t i = 0; i < SAMPLES; i += RATE_HZ / 2) {
        sine[i] = NAN;
    }
    assert_nan(measure(sine, SAMPLES, 0));
}

TEST(step_is_the_smallest_change) {
    const float samples[] = {3, 3, 4.5f, NAN, 4.4f, 2, 1.75f, INFINITY};
    assert_near(pep_noise_step(samples, LENGTH(samples)), 0.25, 0);
    assert_near(pep_noise_step(samples, 2), 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sine_in_the_band_has_its_known_slope_at_any_offset_and_alignment),
        cmocka_unit_test(breathing_and_mains_do_not_count),
        cmocka_unit_test(slope_needs_over_half_a_second_without_nan),
        cmocka_unit_test(step_is_the_smallest_change),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
