/* The published tables and the figures drawn from them. data/README.md lists the misprints. */
#include "check.h"
#include "pep/pep.h"
#include "published.h"

static const char WEARABLE_1KHZ[] = "wearable_1khz.csv";
static const char WEARABLE_250HZ[] = "wearable_250hz.csv";
static const char PAIRED[] = "paired_pep.csv";

/* An event of the 1 kHz table. Its curvature is printed as a second derivative. */
typedef struct {
    const char *curvature, *noise_ms, *scaled_noise_ms;
    double noise_slope, variance_scale;
} event;

static const event R_PEAK = {"r_curvature", "r_sigma_n_ms", "r_sigma_n_scaled_ms", 15.768, 4.6};
static const event I_WAVE = {"i_curvature", "i_sigma_n_ms", "i_sigma_n_scaled_ms", 31.544, 7.6};

static pep_summary summary_of(column data) {
    pep_summary summary;
    assert_ok(pep_summarize(data.values, data.count, &summary));
    return summary;
}

static void assert_columns_near(column ours, column printed, double tolerance) {
    assert_int_equal(ours.count, printed.count);
    for (size_t i = 0; i < ours.count; i++) {
        assert_near(ours.values[i], printed.values[i], tolerance);
    }
}

static void check_hamming(const char *table, size_t tap_count, double cutoff_hz) {
    pep_fir_config config = pep_fir_config_defaults(PEP_FIR_LOW_PASS, 1800, cutoff_hz);
    config.tap_count = tap_count;
    column taps = {.count = tap_count};
    assert_ok(pep_fir_design_double(&config, taps.values));
    assert_columns_near(taps, published_column(table, "tap"), 1e-8);
    assert_near(summary_of(taps).mean * (double)tap_count, 1, 1e-12);
}

TEST(hamming_taps_match_both_tables) {
    check_hamming("fir_hamming_31taps_50hz_at_1800hz.csv", 31, 50);
    check_hamming("fir_hamming_51taps_30hz_at_1800hz.csv", 51, 30);
}

static pep_summary summary_of_pep(const char *table) {
    const column r = published_column(table, "t_r_ms");
    column pep = published_column(table, "t_i_ms");
    for (size_t i = 0; i < pep.count; i++) {
        pep.values[i] -= r.values[i];
    }
    assert_columns_near(pep, published_column(table, "pep_ms"), 0);
    return summary_of(pep);
}

TEST(mean_pep_at_1_khz_is_54_ms_and_not_the_printed_53) {
    const pep_summary pep = summary_of_pep(WEARABLE_1KHZ);
    assert_int_equal(pep.count, 13);
    assert_near(pep.mean, 54.0, 0.05);
}

TEST(mean_pep_at_250_hz_is_61_ms) {
    const pep_summary pep = summary_of_pep(WEARABLE_250HZ);
    assert_int_equal(pep.count, 26);
    assert_near(pep.mean, 61.08, 0.005);
}

static void check_quantisation(const char *curvature_name, const char *printed_name) {
    column terms = published_column(WEARABLE_250HZ, curvature_name);
    for (size_t i = 0; i < terms.count; i++) {
        const float curvature = (float)fabs(terms.values[i]);
        terms.values[i] =
            (double)pep_uncertainty_of_extremum(250, curvature, 3.3f / 1024, 0).quantisation_ms;
    }
    /* Half of the last printed digit, and a little for the curvature's own rounding. */
    assert_columns_near(terms, published_column(WEARABLE_250HZ, printed_name), 0.000055);
}

TEST(quantisation_terms_follow_from_the_curvatures) {
    check_quantisation("r_curvature", "r_sigma_q_ms");
    check_quantisation("i_curvature", "i_sigma_q_ms");
}

static column noise_terms(const event *of, double variance_scale) {
    const float slope = (float)(of->noise_slope * sqrt(variance_scale));
    column terms = published_column(WEARABLE_1KHZ, of->curvature);
    for (size_t i = 0; i < terms.count; i++) {
        const float curvature = (float)fabs(terms.values[i]);
        terms.values[i] = (double)pep_uncertainty_of_extremum(1000, curvature, 0, slope).noise_ms;
    }
    return terms;
}

static void check_noise(const event *of) {
    assert_columns_near(noise_terms(of, 1), published_column(WEARABLE_1KHZ, of->noise_ms), 0.001);
    assert_columns_near(noise_terms(of, of->variance_scale),
                        published_column(WEARABLE_1KHZ, of->scaled_noise_ms), 0.001);
}

TEST(noise_terms_follow_from_the_curvatures) {
    check_noise(&R_PEAK);
    check_noise(&I_WAVE);
}

TEST(misprinted_variance_scale_does_not_give_the_table) {
    const column printed = published_column(WEARABLE_1KHZ, R_PEAK.scaled_noise_ms);
    assert_true(summary_of(printed).mean - summary_of(noise_terms(&R_PEAK, 3.6)).mean > 0.1);
}

static pep_uncertainty mean_terms(const event *of) {
    pep_uncertainty terms = pep_uncertainty_of_extremum(1000, 1, 0, 0);
    terms.noise_ms = (float)summary_of(noise_terms(of, of->variance_scale)).mean;
    return terms;
}

TEST(terms_add_up_to_the_published_error_bar) {
    const pep_uncertainty events[] = {mean_terms(&R_PEAK), mean_terms(&I_WAVE)};
    assert_near(pep_uncertainty_total_ms(&events[0], 1, PEP_PROPAGATION_LINEAR), 1 + 1.7, 0.05);
    /* The table's own mean is 3.449, which is printed as 3.5. */
    assert_near(pep_uncertainty_total_ms(&events[1], 1, PEP_PROPAGATION_LINEAR), 1 + 3.5, 0.055);
    assert_near(pep_uncertainty_total_ms(events, 2, PEP_PROPAGATION_LINEAR), 7.2, 0.05);
}

TEST(doppler_r_terms_follow_from_pixels_even_at_zero_and_negative_curvature) {
    const float pixels_per_s = 1000 / 3.5f;
    const column curvature_px = published_column("doppler_r_peaks.csv", "r_curvature_px");
    const column printed = published_column("doppler_r_peaks.csv", "r_sigma_q_ms");
    assert_int_equal(printed.count, 26);
    assert_int_equal(summary_of(printed).count, 25);
    for (size_t i = 0; i < printed.count; i++) {
        const float curvature = (float)curvature_px.values[i] * pixels_per_s * pixels_per_s;
        const pep_uncertainty terms =
            pep_uncertainty_of_extremum(pixels_per_s, curvature, 1.0f / 3, 0);
        if (isnan(printed.values[i])) {
            assert_nan(terms.quantisation_ms);
        } else {
            assert_near(terms.quantisation_ms, printed.values[i], 0.005);
        }
    }
}

static void check_agreement(const char *doppler_name, double bias, double sd,
                            pep_confidence_interval limits) {
    const column wearable = published_column(PAIRED, "wearable_ms");
    const column doppler = published_column(PAIRED, doppler_name);
    pep_agreement result;
    assert_ok(pep_bland_altman(wearable.values, doppler.values, NULL, wearable.count, &result));
    assert_int_equal(result.count, 26);
    assert_near(result.bias, bias, 0.0005);
    assert_near(result.sd, sd, 0.0005);
    assert_near(result.lower, limits.low, 0.0005);
    assert_near(result.upper, limits.high, 0.0005);
}

TEST(wearable_agrees_with_doppler_as_published) {
    check_agreement("doppler_detected_ms", 7.465, 6.260, (pep_confidence_interval){-4.804, 19.735});
    check_agreement("doppler_labelled_ms", 7.612, 6.122, (pep_confidence_interval){-4.388, 19.611});
}

static size_t overlapping_bars(const char *doppler_name) {
    const column wearable = published_column(PAIRED, "wearable_ms");
    const column doppler = published_column(PAIRED, doppler_name);
    double wearable_error[PUBLISHED_MOST_ROWS];
    double doppler_error[PUBLISHED_MOST_ROWS];
    for (size_t i = 0; i < PUBLISHED_MOST_ROWS; i++) {
        wearable_error[i] = 8;
        doppler_error[i] = 9;
    }
    pep_overlap overlap;
    assert_ok(pep_error_bar_overlap(wearable.values, wearable_error, doppler.values, doppler_error,
                                    wearable.count, &overlap));
    assert_int_equal(overlap.count, 26);
    return overlap.overlapping;
}

TEST(error_bars_overlap_in_25_and_24_pairs) {
    assert_int_equal(overlapping_bars("doppler_detected_ms"), 25);
    assert_int_equal(overlapping_bars("doppler_labelled_ms"), 24); /* printed as 25 */
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hamming_taps_match_both_tables),
        cmocka_unit_test(mean_pep_at_1_khz_is_54_ms_and_not_the_printed_53),
        cmocka_unit_test(mean_pep_at_250_hz_is_61_ms),
        cmocka_unit_test(quantisation_terms_follow_from_the_curvatures),
        cmocka_unit_test(noise_terms_follow_from_the_curvatures),
        cmocka_unit_test(misprinted_variance_scale_does_not_give_the_table),
        cmocka_unit_test(terms_add_up_to_the_published_error_bar),
        cmocka_unit_test(doppler_r_terms_follow_from_pixels_even_at_zero_and_negative_curvature),
        cmocka_unit_test(wearable_agrees_with_doppler_as_published),
        cmocka_unit_test(error_bars_overlap_in_25_and_24_pairs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
