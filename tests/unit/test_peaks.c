/* What SciPy cannot vouch for: ties, memory and the worst cases. The rest is in tests/oracle. */
#include "check.h"
#include "guarded.h"
#include "pep/peaks.h"

enum { MILLION = 1000000 };

typedef struct {
    pep_status status;
    pep_peak *peaks; /* guarded */
    size_t found;
} outcome;

static outcome find(const pep_peaks_config *config, const float *samples, size_t count,
                    size_t capacity, size_t misalignment) {
    const size_t size = pep_peaks_find_size(count);
    void *memory = guarded_new_at(size, misalignment);
    outcome result = {.peaks = guarded_new(capacity * sizeof(pep_peak))};
    result.status =
        pep_peaks_find(config, samples, count, result.peaks, capacity, &result.found, memory, size);
    guarded_free(memory);
    return result;
}

static pep_peak only_peak(const pep_peaks_config *config, const float *samples, size_t count) {
    const outcome result = find(config, samples, count, 1, 0);
    assert_ok(result.status);
    assert_int_equal(result.found, 1);
    const pep_peak peak = result.peaks[0];
    guarded_free(result.peaks);
    return peak;
}

TEST(plateau_has_the_properties_worked_out_by_hand) {
    const float samples[] = {2, 0, 4, 9, 9, 9, 9, 3, 1, 1};
    const pep_peaks_config config = pep_peaks_config_defaults();
    const pep_peak peak = only_peak(&config, samples, LENGTH(samples));
    assert_int_equal(peak.index, 4);
    assert_int_equal(peak.left_edge, 3);
    assert_int_equal(peak.right_edge, 6);
    assert_int_equal(peak.left_base, 1);
    assert_int_equal(peak.right_base, 8);
    assert_near(peak.prominence, 8, 0);
    assert_near(peak.width_height, 5, 0);
    assert_near(peak.left_crossing, 2 + 1.0 / 5, 1e-12);
    assert_near(peak.right_crossing, 7 - 2.0 / 6, 1e-12);
}

TEST(later_of_two_equal_peaks_stays) {
    const float samples[] = {-1, 0.0f, -1, -0.0f, -1};
    pep_peaks_config config = pep_peaks_config_defaults();
    config.distance = 3;
    assert_int_equal(only_peak(&config, samples, LENGTH(samples)).index, 3);
}

TEST(nan_is_no_peak_nor_its_neighbour_and_ends_the_search_for_a_base) {
    const float samples[] = {-9, 7, NAN, 1, 5, 2, NAN, 8, -9};
    const pep_peaks_config config = pep_peaks_config_defaults();
    const pep_peak peak = only_peak(&config, samples, LENGTH(samples));
    assert_int_equal(peak.index, 4);
    assert_int_equal(peak.left_base, 3);
    assert_int_equal(peak.right_base, 5);
}

static float *new_zigzag(size_t count, float rise_per_sample) {
    float *samples = guarded_new(count * sizeof *samples);
    for (size_t i = 0; i < count; i++) {
        samples[i] = (float)i * rise_per_sample + (float)(i % 2 * 4);
    }
    return samples;
}

TEST(densest_peaks_fit_in_memory_of_any_alignment) {
    pep_peaks_config config = pep_peaks_config_defaults();
    config.distance = 3; /* keeps every other peak, and uses all of the scratch memory */
    for (size_t count = 0; count < 300; count++) {
        float *samples = new_zigzag(count, 1);
        const outcome result = find(&config, samples, count, count, count % GUARDED_ALIGNMENTS);
        assert_ok(result.status);
        assert_int_equal(result.found, (count + 1) / 4);
        guarded_free(result.peaks);
        guarded_free(samples);
    }
}

TEST(full_array_holds_the_first_peaks_and_the_count_is_complete) {
    const float samples[] = {0, 1, 0, 2, 0, 3, 0};
    const pep_peaks_config config = pep_peaks_config_defaults();
    const outcome result = find(&config, samples, LENGTH(samples), 2, 0);
    assert_int_equal(result.status, PEP_ERROR_CAPACITY);
    assert_int_equal(result.found, 3);
    assert_int_equal(result.peaks[1].index, 3);
    guarded_free(result.peaks);
}

/* From each of half a million peaks the search for a base runs to an end of the signal: some 1e11
 * steps if taken one by one, which the test's time limit would end. */
static void check_staircase(float rise_per_sample, double prominence) {
    float *samples = new_zigzag(MILLION + 1, rise_per_sample);
    pep_peaks_config config = pep_peaks_config_defaults();
    config.prominence = (pep_range){prominence, prominence};
    const outcome result = find(&config, samples, MILLION + 1, 2, 0);
    assert_int_equal(result.found, MILLION / 2);
    assert_int_equal(result.peaks[1].left_base, rise_per_sample > 0 ? 0 : 2);
    assert_int_equal(result.peaks[1].right_base, rise_per_sample < 0 ? MILLION : 4);
    guarded_free(result.peaks);
    guarded_free(samples);
}

TEST(million_sample_staircases_are_not_quadratic) {
    check_staircase(1, 3);
    check_staircase(0, 4);
    check_staircase(-1, 3);
}

TEST(million_sample_widths_are_not_quadratic) {
    float *samples = new_zigzag(MILLION + 1, 0);
    samples[0] = samples[MILLION] = -1000; /* every peak is now as wide as the signal */
    pep_peaks_config config = pep_peaks_config_defaults();
    config.width.min = MILLION - 2;
    const outcome result = find(&config, samples, MILLION + 1, 0, 0);
    assert_int_equal(result.found, MILLION / 2);
    guarded_free(result.peaks);
    guarded_free(samples);
}

TEST(distance_as_long_as_a_million_samples_is_not_quadratic) {
    float *samples = new_zigzag(MILLION + 1, 1);
    pep_peaks_config config = pep_peaks_config_defaults();
    config.distance = MILLION;
    assert_int_equal(only_peak(&config, samples, MILLION + 1).index, MILLION - 1);
    guarded_free(samples);
}

TEST(offset_finds_the_vertex_of_a_parabola) {
    const float valley[] = {1.69f, 0.09f, 0.49f};  /* (x - 1.3)^2 */
    const float hill[] = {-0.64f, -0.04f, -1.44f}; /* -(x - 0.8)^2 */
    const float line[] = {1, 2, 3};
    assert_near(pep_peak_offset(valley, 3, 1), 0.3, 1e-6);
    assert_near(pep_peak_offset(hill, 3, 1), -0.2, 1e-6);
    assert_near(pep_peak_offset(line, 3, 1), 0, 0);
    assert_near(pep_peak_offset(hill, 3, 0), 0, 0);
    assert_near(pep_peak_offset(hill, 3, 2), 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plateau_has_the_properties_worked_out_by_hand),
        cmocka_unit_test(later_of_two_equal_peaks_stays),
        cmocka_unit_test(nan_is_no_peak_nor_its_neighbour_and_ends_the_search_for_a_base),
        cmocka_unit_test(densest_peaks_fit_in_memory_of_any_alignment),
        cmocka_unit_test(full_array_holds_the_first_peaks_and_the_count_is_complete),
        cmocka_unit_test(million_sample_staircases_are_not_quadratic),
        cmocka_unit_test(million_sample_widths_are_not_quadratic),
        cmocka_unit_test(distance_as_long_as_a_million_samples_is_not_quadratic),
        cmocka_unit_test(offset_finds_the_vertex_of_a_parabola),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
