/* Every public function, called wrongly. Each test starts from a call that succeeds, and each wrong
 * call differs from that in one argument. */
#include "check.h"
#include "guarded.h"
#include "pep/pep.h"

#include <stdio.h>
#include <string.h>

#define refuses(call) assert_int_equal(call, PEP_ERROR_ARGUMENT)
#define wants_memory(call) assert_int_equal(call, PEP_ERROR_MEMORY)

enum { UNLISTED = 99, COUNT = 200 }; /* a value of no enum; the length of each array */

static const float INPUT[COUNT] = {0, 2, 1, 0, 1};
static const double VALUES[] = {1, 2, 4};

static void ignore_beat(const pep_beat *beat, void *context) {
    (void)beat;
    (void)context;
}

/* A setting of type float, with a value too low and one too high. */
typedef struct {
    size_t offset;
    float low, high;
} limits;

enum { WRONG_VALUES = 3 };

/* Gives one of `fields` a wrong value; `number` counts through WRONG_VALUES for each. */
static void spoil(void *config, const limits *fields, size_t number) {
    const limits *field = &fields[number / WRONG_VALUES];
    const float values[WRONG_VALUES] = {field->low, field->high, NAN};
    memcpy((char *)config + field->offset, &values[number % WRONG_VALUES], sizeof(float));
}

TEST(every_status_has_its_own_text_and_so_has_an_unlisted_one) {
    for (int a = 0; a <= PEP_ERROR_IO; a++) {
        for (int b = a + 1; b <= PEP_ERROR_IO + 1; b++) {
            assert_string_not_equal(pep_status_string((pep_status)a),
                                    pep_status_string((pep_status)b));
        }
    }
    const char *const words[] = {"ok",  "learning", "noisy",    "ectopic",
                                 "gap", "clipped",  "no_event", "unknown"};
    for (size_t i = 0; i < LENGTH(words); i++) {
        assert_string_equal(pep_beat_status_string((pep_beat_status)i), words[i]);
    }
}

TEST(version_is_that_of_the_header) {
    char expected[32];
    (void)snprintf(expected, sizeof expected, "%d.%d.%d", PEP_VERSION_MAJOR, PEP_VERSION_MINOR,
                   PEP_VERSION_PATCH);
    assert_string_equal(pep_version(), expected);
}

TEST(time_without_a_rate_is_unknown) {
    const pep_time time = {604800000, 0.25f}; /* a week at 1 kHz */
    assert_near(pep_time_seconds(time, 1000), 604800.00025, 1e-9);
    assert_nan(pep_time_seconds(time, 0));
    assert_nan(pep_time_seconds(time, -1000));
}

TEST(fir_design_refuses_wrong_settings) {
    pep_fir_config good = pep_fir_config_defaults(PEP_FIR_BAND_PASS, 100, 10);
    good.upper_hz = 20;
    pep_fir_config wrong[13];
    for (size_t i = 0; i < LENGTH(wrong); i++) {
        wrong[i] = good;
    }
    wrong[0].kind = (pep_fir_kind)UNLISTED;
    wrong[1].window = (pep_window)UNLISTED;
    wrong[2].tap_count = 0;
    wrong[3].tap_count = PEP_FIR_MAX_TAPS + 1;
    wrong[4].rate_hz = HUGE_VAL;
    wrong[5].cutoff_hz = 0;
    wrong[6].cutoff_hz = (double)NAN;
    wrong[7].upper_hz = 10;
    wrong[8].upper_hz = 50;
    wrong[9].kaiser_beta = -1;
    wrong[10] = pep_fir_config_defaults(PEP_FIR_LOW_PASS, (double)NAN, 10);
    wrong[11] = pep_fir_config_defaults(PEP_FIR_LOW_PASS, -100, 10);
    wrong[12] = pep_fir_config_defaults(PEP_FIR_LOW_PASS, 100, 50);
    float taps[COUNT];
    double exact_taps[COUNT];
    assert_ok(pep_fir_design(&good, taps));
    for (size_t i = 0; i <= LENGTH(wrong); i++) {
        const pep_fir_config *config = i < LENGTH(wrong) ? &wrong[i] : NULL;
        assert_non_null(pep_fir_config_problem(config));
        refuses(pep_fir_design(config, taps));
        refuses(pep_fir_design_double(config, exact_taps));
    }
    refuses(pep_fir_design(&good, NULL));
    refuses(pep_fir_design_double(&good, NULL));
}

TEST(fir_response_refuses_wrong_calls) {
    double gain = 0;
    assert_ok(pep_fir_response(INPUT, 3, 100, 10, &gain, NULL));
    refuses(pep_fir_response(NULL, 3, 100, 10, &gain, NULL));
    refuses(pep_fir_response(INPUT, 0, 100, 10, &gain, NULL));
    refuses(pep_fir_response(INPUT, 3, 0, 10, &gain, NULL));
    refuses(pep_fir_response(INPUT, 3, 100, HUGE_VAL, &gain, NULL));
    refuses(pep_fir_response(INPUT, 3, 100, 10, NULL, NULL));
}

TEST(block_filter_refuses_wrong_calls) {
    const pep_edge edge = PEP_EDGE_HOLD;
    const size_t size = pep_fir_apply_size(3);
    void *memory = guarded_new(size);
    float output[COUNT];
    assert_ok(pep_fir_apply(INPUT, 3, edge, INPUT, COUNT, output, memory, size));
    assert_ok(pep_fir_apply(INPUT, 3, edge, NULL, 0, NULL, memory, size));
    refuses(pep_fir_apply(NULL, 3, edge, INPUT, COUNT, output, memory, size));
    refuses(pep_fir_apply(INPUT, 0, edge, INPUT, COUNT, output, memory, size));
    refuses(pep_fir_apply(INPUT, 3, (pep_edge)UNLISTED, INPUT, COUNT, output, memory, size));
    refuses(pep_fir_apply(INPUT, 3, edge, NULL, COUNT, output, memory, size));
    refuses(pep_fir_apply(INPUT, 3, edge, INPUT, COUNT, NULL, memory, size));
    refuses(pep_fir_apply(INPUT, 3, edge, output, COUNT, output, memory, size));
    refuses(pep_fir_apply(INPUT, 3, edge, output, COUNT - 1, output + 1, memory, size));
    refuses(pep_fir_apply(INPUT, 3, edge, output + 1, COUNT - 1, output, memory, size));
    assert_ok(pep_fir_apply(INPUT, 3, edge, output, COUNT / 2, output + COUNT / 2, memory, size));
    refuses(pep_fir_apply(INPUT, 3, edge, INPUT, COUNT, output, NULL, size));
    wants_memory(pep_fir_apply(INPUT, 3, edge, INPUT, COUNT, output, memory, size - 1));
    assert_int_equal(pep_fir_apply_size(0), 0);
    assert_int_equal(pep_fir_apply_size(PEP_FIR_MAX_TAPS + 1), 0);
    guarded_free(memory);
}

TEST(stream_filter_refuses_wrong_calls) {
    const size_t size = pep_fir_size(3);
    void *memory = guarded_new(size);
    pep_fir *fir = NULL;
    refuses(pep_fir_init(NULL, memory, size, INPUT, 3, PEP_EDGE_ZERO));
    refuses(pep_fir_init(&fir, NULL, size, INPUT, 3, PEP_EDGE_ZERO));
    refuses(pep_fir_init(&fir, memory, size, NULL, 3, PEP_EDGE_ZERO));
    refuses(pep_fir_init(&fir, memory, size, INPUT, 0, PEP_EDGE_ZERO));
    refuses(pep_fir_init(&fir, memory, size, INPUT, 3, (pep_edge)UNLISTED));
    wants_memory(pep_fir_init(&fir, memory, size - 1, INPUT, 3, PEP_EDGE_ZERO));
    assert_ok(pep_fir_init(&fir, memory, size, INPUT, 3, PEP_EDGE_ZERO));
    float output[COUNT];
    size_t written = 0;
    assert_ok(pep_fir_push(fir, INPUT, COUNT, output, &written));
    refuses(pep_fir_push(NULL, INPUT, COUNT, output, &written));
    refuses(pep_fir_push(fir, NULL, COUNT, output, &written));
    refuses(pep_fir_push(fir, INPUT, COUNT, NULL, &written));
    refuses(pep_fir_push(fir, INPUT, COUNT, output, NULL));
    refuses(pep_fir_flush(NULL, output, &written));
    refuses(pep_fir_flush(fir, NULL, &written));
    refuses(pep_fir_flush(fir, output, NULL));
    assert_ok(pep_fir_flush(fir, output, &written));
    assert_int_equal(written, 1);
    assert_ok(pep_fir_flush(fir, output, &written));
    assert_int_equal(written, 0);
    refuses(pep_fir_reset(NULL));
    assert_int_equal(pep_fir_latency(NULL), 0);
    assert_int_equal(pep_fir_size(0), 0);
    assert_int_equal(pep_fir_size(SIZE_MAX), 0);
    guarded_free(memory);
}

TEST(peak_search_refuses_wrong_calls) {
    const pep_peaks_config good = pep_peaks_config_defaults();
    pep_peaks_config wrong[] = {good, good, good, good, good, good, good, good};
    wrong[0].plateau = wrong[1].height = wrong[2].threshold = (pep_range){2, 1};
    wrong[3].prominence.min = wrong[4].width.max = (double)NAN;
    wrong[5].distance = 0.5;
    wrong[6].window_length = 1;
    wrong[7].relative_height = -0.1;
    const size_t size = pep_peaks_find_size(COUNT);
    void *memory = guarded_new(size);
    pep_peak peaks[2];
    size_t found = 0;
    assert_ok(pep_peaks_find(&good, INPUT, COUNT, peaks, 2, &found, memory, size));
    for (size_t i = 0; i < LENGTH(wrong); i++) {
        refuses(pep_peaks_find(&wrong[i], INPUT, COUNT, peaks, 2, &found, memory, size));
    }
    refuses(pep_peaks_find(NULL, INPUT, COUNT, peaks, 2, &found, memory, size));
    refuses(pep_peaks_find(&good, NULL, COUNT, peaks, 2, &found, memory, size));
    refuses(pep_peaks_find(&good, INPUT, SIZE_MAX, peaks, 2, &found, memory, size));
    refuses(pep_peaks_find(&good, INPUT, COUNT, NULL, 2, &found, memory, size));
    refuses(pep_peaks_find(&good, INPUT, COUNT, peaks, 2, NULL, memory, size));
    refuses(pep_peaks_find(&good, INPUT, COUNT, peaks, 2, &found, NULL, size));
    wants_memory(pep_peaks_find(&good, INPUT, COUNT, peaks, 2, &found, memory, size - 1));
    assert_int_equal(pep_peaks_find_size(SIZE_MAX), 0);
    assert_near(pep_peak_offset(NULL, COUNT, 1), 0, 0);
    assert_near(pep_peak_offset(INPUT, COUNT, SIZE_MAX), 0, 0);
    guarded_free(memory);
}

TEST(curve_functions_refuse_wrong_calls) {
    size_t index = 0;
    assert_ok(pep_curve_elbow(INPUT, COUNT, PEP_SIDE_EITHER, &index));
    refuses(pep_curve_elbow(NULL, COUNT, PEP_SIDE_EITHER, &index));
    refuses(pep_curve_elbow(INPUT, COUNT, (pep_side)UNLISTED, &index));
    refuses(pep_curve_elbow(INPUT, COUNT, PEP_SIDE_EITHER, NULL));
    assert_ok(pep_curve_first_minimum(INPUT, COUNT, 0, &index));
    refuses(pep_curve_first_minimum(NULL, COUNT, 0, &index));
    refuses(pep_curve_first_minimum(INPUT, COUNT, COUNT, &index));
    refuses(pep_curve_first_minimum(INPUT, COUNT, 0, NULL));
    assert_near(pep_curve_curvature(INPUT, COUNT, 1, 1), -3, 0);
    assert_nan(pep_curve_curvature(NULL, COUNT, 1, 1));
    assert_nan(pep_curve_curvature(INPUT, COUNT, SIZE_MAX, 1));
    assert_nan(pep_curve_curvature(INPUT, COUNT, 1, 0));
}

TEST(noise_functions_refuse_wrong_calls) {
    const size_t size = pep_noise_slope_size(100);
    void *memory = guarded_new(size);
    float slope = 0;
    assert_ok(pep_noise_slope(INPUT, COUNT, 100, 7, 40, &slope, memory, size));
    refuses(pep_noise_slope(NULL, COUNT, 100, 7, 40, &slope, memory, size));
    refuses(pep_noise_slope(INPUT, COUNT, 100, 0, 40, &slope, memory, size));
    refuses(pep_noise_slope(INPUT, COUNT, 100, 7, 6, &slope, memory, size));
    refuses(pep_noise_slope(INPUT, COUNT, 100, 7, 50, &slope, memory, size));
    refuses(pep_noise_slope(INPUT, COUNT, 100, 7, 40, NULL, memory, size));
    refuses(pep_noise_slope(INPUT, COUNT, 100, 7, 40, &slope, NULL, size));
    wants_memory(pep_noise_slope(INPUT, COUNT, 100, 7, 40, &slope, memory, size - 1));
    const float rates_hz[] = {0, -100, NAN, 1e9f, INFINITY};
    for (size_t i = 0; i < LENGTH(rates_hz); i++) {
        assert_int_equal(pep_noise_slope_size(rates_hz[i]), 0);
        refuses(pep_noise_slope(INPUT, COUNT, rates_hz[i], 7, 40, &slope, memory, size));
    }
    assert_near(pep_noise_step(NULL, COUNT), 0, 0);
    guarded_free(memory);
}

TEST(uncertainty_of_wrong_arguments_is_unknown) {
    const pep_uncertainty terms = pep_uncertainty_of_extremum(100, 1, 1, 1);
    assert_near(terms.noise_ms, 1150, 0.001);
    assert_nan(pep_uncertainty_of_extremum(0, 1, 1, 1).sampling_ms);
    assert_nan(pep_uncertainty_of_extremum(100, NAN, 1, 1).quantisation_ms);
    assert_nan(pep_uncertainty_of_extremum(100, 1, -1, 1).quantisation_ms);
    assert_nan(pep_uncertainty_of_extremum(100, 1, 1, -1).noise_ms);
    assert_nan(pep_uncertainty_total_ms(NULL, 1, PEP_PROPAGATION_RSS));
    assert_nan(pep_uncertainty_total_ms(&terms, 1, (pep_propagation)UNLISTED));
}

TEST(summaries_refuse_wrong_calls) {
    pep_tally tally = {{0}};
    pep_summary summary;
    assert_ok(pep_tally_push(&tally, 1));
    refuses(pep_tally_push(NULL, 1));
    assert_ok(pep_tally_summary(&tally, &summary));
    refuses(pep_tally_summary(NULL, &summary));
    refuses(pep_tally_summary(&tally, NULL));
    assert_ok(pep_summarize(VALUES, 3, &summary));
    refuses(pep_summarize(NULL, 3, &summary));
    refuses(pep_summarize(VALUES, 3, NULL));
    double values[] = {1, 2};
    assert_near(pep_quantile(values, 2, 0.5), 1.5, 0);
    assert_nan(pep_quantile(NULL, 2, 0.5));
    assert_nan(pep_quantile(values, 0, 0.5));
    assert_nan(pep_quantile(values, 2, -0.1));
    assert_nan(pep_quantile(values, 2, 50));
    assert_nan(pep_quantile(values, 2, (double)NAN));
}

TEST(agreement_refuses_wrong_calls) {
    const uint32_t unsorted[] = {1, 2, 1};
    pep_agreement agreement;
    assert_ok(pep_bland_altman(VALUES, VALUES, NULL, 3, &agreement));
    refuses(pep_bland_altman(NULL, VALUES, NULL, 3, &agreement));
    refuses(pep_bland_altman(VALUES, NULL, NULL, 3, &agreement));
    refuses(pep_bland_altman(VALUES, VALUES, unsorted, 3, &agreement));
    refuses(pep_bland_altman(VALUES, VALUES, NULL, 3, NULL));
    assert_ok(pep_bland_altman_beats(VALUES, VALUES, NULL, 3, &agreement));
    refuses(pep_bland_altman_beats(NULL, VALUES, NULL, 3, &agreement));
    refuses(pep_bland_altman_beats(VALUES, VALUES, unsorted, 3, &agreement));
    const double negative[] = {1, 1, -1};
    pep_overlap overlap;
    assert_ok(pep_error_bar_overlap(VALUES, VALUES, VALUES, VALUES, 3, &overlap));
    refuses(pep_error_bar_overlap(NULL, VALUES, VALUES, VALUES, 3, &overlap));
    refuses(pep_error_bar_overlap(VALUES, NULL, VALUES, VALUES, 3, &overlap));
    refuses(pep_error_bar_overlap(VALUES, VALUES, NULL, VALUES, 3, &overlap));
    refuses(pep_error_bar_overlap(VALUES, VALUES, VALUES, NULL, 3, &overlap));
    refuses(pep_error_bar_overlap(VALUES, negative, VALUES, VALUES, 3, &overlap));
    refuses(pep_error_bar_overlap(VALUES, VALUES, VALUES, negative, 3, &overlap));
    refuses(pep_error_bar_overlap(VALUES, VALUES, VALUES, VALUES, 3, NULL));
}

static void assert_classic_refuses(const pep_classic_config *config) {
    pep_classic *classic = NULL;
    char memory[1];
    assert_non_null(pep_classic_config_problem(config));
    assert_int_equal(pep_classic_size(config), 0);
    assert_int_equal(pep_classic_find_size(config, COUNT), 0);
    refuses(pep_classic_init(&classic, memory, sizeof memory, config));
}

#define CLASSIC(field) offsetof(pep_classic_config, field)

TEST(classic_method_refuses_every_setting_out_of_range) {
    static const limits FIELDS[] = {{CLASSIC(rate_hz), 99, 10001},
                                    {CLASSIC(cutoff_hz), 0, 50},
                                    {CLASSIC(filter_s), 0, 2.1f},
                                    {CLASSIC(baseline_s), 0, 2.1f},
                                    {CLASSIC(min_rr_s), 0, 2.1f},
                                    {CLASSIC(max_rr_s), 0, 0.27f},
                                    {CLASSIC(min_width_s), -1, 0.07f},
                                    {CLASSIC(max_width_s), -1, 0.007f},
                                    {CLASSIC(prominence), -1, INFINITY},
                                    {CLASSIC(max_delay_s), 0, 1.1f},
                                    {CLASSIC(segment_s), 9, 3601},
                                    {CLASSIC(skew_ms), -101, 101},
                                    {CLASSIC(ecg_step), -1, INFINITY},
                                    {CLASSIC(wave_step), -1, INFINITY},
                                    {CLASSIC(ecg_noise_slope), -1, INFINITY},
                                    {CLASSIC(wave_noise_slope), -1, INFINITY}};
    pep_classic_config good = pep_classic_config_defaults(100);
    assert_null(pep_classic_config_problem(&good));
    for (size_t i = 0; i < LENGTH(FIELDS) * WRONG_VALUES; i++) {
        pep_classic_config wrong = good;
        spoil(&wrong, FIELDS, i);
        assert_classic_refuses(&wrong);
    }
    good.window = (pep_window)UNLISTED;
    assert_classic_refuses(&good);
    assert_classic_refuses(NULL);
}

TEST(classic_method_refuses_wrong_calls) {
    const pep_classic_config config = pep_classic_config_defaults(100);
    const size_t size = pep_classic_size(&config);
    void *memory = guarded_new(size);
    pep_classic *classic = NULL;
    refuses(pep_classic_init(NULL, memory, size, &config));
    refuses(pep_classic_init(&classic, NULL, size, &config));
    wants_memory(pep_classic_init(&classic, memory, size - 1, &config));
    assert_ok(pep_classic_init(&classic, memory, size, &config));
    assert_ok(pep_classic_push(classic, INPUT, INPUT, COUNT, ignore_beat, NULL));
    assert_ok(pep_classic_push(classic, NULL, NULL, 0, ignore_beat, NULL));
    refuses(pep_classic_push(NULL, INPUT, INPUT, COUNT, ignore_beat, NULL));
    refuses(pep_classic_push(classic, NULL, INPUT, COUNT, ignore_beat, NULL));
    refuses(pep_classic_push(classic, INPUT, NULL, COUNT, ignore_beat, NULL));
    refuses(pep_classic_push(classic, INPUT, INPUT, COUNT, NULL, NULL));
    assert_ok(pep_classic_skip(classic, 1, ignore_beat, NULL));
    refuses(pep_classic_skip(NULL, 1, ignore_beat, NULL));
    refuses(pep_classic_skip(classic, UINT64_MAX, ignore_beat, NULL));
    refuses(pep_classic_skip(classic, 1, NULL, NULL));
    assert_ok(pep_classic_flush(classic, ignore_beat, NULL));
    refuses(pep_classic_flush(NULL, ignore_beat, NULL));
    refuses(pep_classic_flush(classic, NULL, NULL));
    /* A clock that has run past its last skip cannot be made to overflow. */
    assert_ok(pep_classic_skip(classic, INT64_MAX / 2, ignore_beat, NULL));
    assert_ok(pep_classic_push(classic, INPUT, INPUT, COUNT, ignore_beat, NULL));
    refuses(pep_classic_skip(classic, INT64_MAX, ignore_beat, NULL));
    refuses(pep_classic_reset(NULL));
    assert_int_equal(pep_classic_latency(NULL), 0);
    guarded_free(memory);
}

TEST(r_and_s_searches_refuse_wrong_calls) {
    const pep_classic_config config = pep_classic_config_defaults(100);
    const size_t size = pep_classic_find_size(&config, COUNT);
    void *memory = guarded_new(size);
    size_t r[2] = {0};
    size_t found = 0;
    assert_ok(pep_classic_find_r(&config, INPUT, COUNT, r, 2, &found, memory, size));
    refuses(pep_classic_find_r(NULL, INPUT, COUNT, r, 2, &found, memory, size));
    refuses(pep_classic_find_r(&config, NULL, COUNT, r, 2, &found, memory, size));
    refuses(pep_classic_find_r(&config, INPUT, SIZE_MAX, r, 2, &found, memory, size));
    refuses(pep_classic_find_r(&config, INPUT, COUNT, NULL, 2, &found, memory, size));
    refuses(pep_classic_find_r(&config, INPUT, COUNT, r, 2, NULL, memory, size));
    refuses(pep_classic_find_r(&config, INPUT, COUNT, r, 2, &found, NULL, size));
    wants_memory(pep_classic_find_r(&config, INPUT, COUNT, r, 2, &found, memory, size - 1));
    const size_t falling[] = {50, 1};
    const size_t outside[] = {COUNT};
    size_t s[2];
    assert_ok(pep_classic_find_s(&config, INPUT, COUNT, r, 1, s, memory, size));
    refuses(pep_classic_find_s(NULL, INPUT, COUNT, r, 1, s, memory, size));
    refuses(pep_classic_find_s(&config, NULL, COUNT, r, 1, s, memory, size));
    refuses(pep_classic_find_s(&config, INPUT, COUNT, NULL, 1, s, memory, size));
    refuses(pep_classic_find_s(&config, INPUT, COUNT, falling, 2, s, memory, size));
    refuses(pep_classic_find_s(&config, INPUT, COUNT, outside, 1, s, memory, size));
    refuses(pep_classic_find_s(&config, INPUT, COUNT, r, 1, NULL, memory, size));
    refuses(pep_classic_find_s(&config, INPUT, COUNT, r, 1, s, NULL, size));
    wants_memory(pep_classic_find_s(&config, INPUT, COUNT, r, 1, s, memory, size - 1));
    guarded_free(memory);
}

static void assert_simulator_refuses(const pep_simulator_config *config) {
    pep_simulator *simulator = NULL;
    char memory[1];
    assert_non_null(pep_simulator_config_problem(config));
    assert_int_equal(pep_simulator_size(config), 0);
    refuses(pep_simulator_init(&simulator, memory, sizeof memory, config));
}

#define SIMULATOR(field) offsetof(pep_simulator_config, field)

TEST(simulator_refuses_every_setting_out_of_range) {
    static const limits FIELDS[] = {{SIMULATOR(rate_hz), 19, 10001},
                                    {SIMULATOR(heart_rate_bpm), 19, 221},
                                    {SIMULATOR(pep_ms), 29, 161},
                                    {SIMULATOR(ramp_start_s), -1, INFINITY},
                                    {SIMULATOR(ramp_s), -1, INFINITY},
                                    {SIMULATOR(rr_jitter_ms), -1, 301},
                                    {SIMULATOR(rr_breathing_ms), -1, 301},
                                    {SIMULATOR(rr_slow_ms), -1, 301},
                                    {SIMULATOR(pep_jitter_ms), -1, 11},
                                    {SIMULATOR(pep_breathing_ms), -1, 21},
                                    {SIMULATOR(breathing_hz), -1, 3},
                                    {SIMULATOR(breathing_level), -1, 1},
                                    {SIMULATOR(ectopic_share), -0.1f, 0.6f},
                                    {SIMULATOR(transit_ms), 19, 301},
                                    {SIMULATOR(far_delay_ms), -1, 201},
                                    {SIMULATOR(ecg_noise_level), -1, 101},
                                    {SIMULATOR(wave_noise_level), -1, 101},
                                    {SIMULATOR(mains_hz), 0, 1001},
                                    {SIMULATOR(mains_level), -1, 101},
                                    {SIMULATOR(comb_hz), 0, 1001},
                                    {SIMULATOR(comb_level), -1, 101}};
    const pep_simulator_config good = pep_simulator_config_defaults(100);
    assert_null(pep_simulator_config_problem(&good));
    for (size_t i = 0; i < LENGTH(FIELDS) * WRONG_VALUES; i++) {
        pep_simulator_config wrong = good;
        spoil(&wrong, FIELDS, i);
        assert_simulator_refuses(&wrong);
    }
    pep_simulator_config others[] = {good, good, good, good};
    others[0].end_heart_rate_bpm = 221;
    others[1].end_pep_ms = 29;
    others[2].adc_bits = 3;
    others[3].adc_bits = 25;
    for (size_t i = 0; i < LENGTH(others); i++) {
        assert_simulator_refuses(&others[i]);
    }
    assert_simulator_refuses(NULL);
}

TEST(simulator_refuses_wrong_calls) {
    const pep_simulator_config config = pep_simulator_config_defaults(100);
    const pep_simulator_output nowhere = {0};
    const size_t size = pep_simulator_size(&config);
    void *memory = guarded_new(size);
    pep_simulator *simulator = NULL;
    refuses(pep_simulator_init(NULL, memory, size, &config));
    refuses(pep_simulator_init(&simulator, NULL, size, &config));
    wants_memory(pep_simulator_init(&simulator, memory, size - 1, &config));
    assert_ok(pep_simulator_init(&simulator, memory, size, &config));
    assert_ok(pep_simulator_pull(simulator, &nowhere, COUNT, NULL, NULL));
    refuses(pep_simulator_pull(NULL, &nowhere, COUNT, NULL, NULL));
    refuses(pep_simulator_pull(simulator, NULL, COUNT, NULL, NULL));
    refuses(pep_simulator_reset(NULL));
    guarded_free(memory);
}

static void assert_estimator_refuses(const pep_config *config) {
    pep_estimator *estimator = NULL;
    char memory[1];
    assert_non_null(pep_config_problem(config));
    assert_int_equal(pep_estimator_size(config), 0);
    refuses(pep_estimator_init(&estimator, memory, sizeof memory, config));
    refuses(pep_analyze(config, INPUT, INPUT, COUNT, ignore_beat, NULL, memory, sizeof memory));
}

#define ESTIMATOR(field) offsetof(pep_config, field)

TEST(estimator_refuses_every_setting_out_of_range) {
    static const limits FIELDS[] = {
        {ESTIMATOR(rate_hz), 99, 10001},     {ESTIMATOR(skew_ms), -51, 51},
        {ESTIMATOR(comb_hz), 3.9f, 61},      {ESTIMATOR(max_u95_ms), -1, 0},
        {ESTIMATOR(ecg_step), -1, INFINITY}, {ESTIMATOR(wave_step), -1, INFINITY}};
    const pep_config good = pep_config_defaults(PEP_SENSOR_BCG, 100);
    assert_null(pep_config_problem(&good));
    for (size_t i = 0; i < LENGTH(FIELDS) * WRONG_VALUES; i++) {
        pep_config wrong = good;
        spoil(&wrong, FIELDS, i);
        assert_estimator_refuses(&wrong);
    }
    pep_config others[] = {good, good, good, good};
    others[0].sensor = (pep_sensor)UNLISTED;
    others[1].origin = (pep_origin)UNLISTED;
    others[2].ensemble_beats = 0;
    others[3].ensemble_beats = PEP_MAX_ENSEMBLE_BEATS + 1;
    for (size_t i = 0; i < LENGTH(others); i++) {
        assert_estimator_refuses(&others[i]);
    }
    assert_estimator_refuses(NULL);
}

static void assert_wrong_pushes_are_refused(pep_estimator *estimator) {
    static const int16_t CODES[COUNT] = {0};
    assert_ok(pep_estimator_push(estimator, INPUT, INPUT, COUNT, ignore_beat, NULL));
    refuses(pep_estimator_push(NULL, INPUT, INPUT, COUNT, ignore_beat, NULL));
    refuses(pep_estimator_push(estimator, NULL, INPUT, COUNT, ignore_beat, NULL));
    refuses(pep_estimator_push(estimator, INPUT, NULL, COUNT, ignore_beat, NULL));
    refuses(pep_estimator_push(estimator, INPUT, INPUT, COUNT, NULL, NULL));
    assert_ok(pep_estimator_push_strided(estimator, INPUT, INPUT, 1, COUNT, ignore_beat, NULL));
    refuses(pep_estimator_push_strided(estimator, INPUT, INPUT, 0, COUNT, ignore_beat, NULL));
    assert_ok(pep_estimator_push_int16(estimator, CODES, CODES, 1, COUNT, ignore_beat, NULL));
    refuses(pep_estimator_push_int16(NULL, CODES, CODES, 1, COUNT, ignore_beat, NULL));
    refuses(pep_estimator_push_int16(estimator, NULL, CODES, 1, COUNT, ignore_beat, NULL));
    refuses(pep_estimator_push_int16(estimator, CODES, NULL, 1, COUNT, ignore_beat, NULL));
    refuses(pep_estimator_push_int16(estimator, CODES, CODES, 0, COUNT, ignore_beat, NULL));
    refuses(pep_estimator_push_int16(estimator, CODES, CODES, 1, COUNT, NULL, NULL));
    assert_ok(pep_estimator_skip(estimator, COUNT, ignore_beat, NULL));
    refuses(pep_estimator_skip(NULL, COUNT, ignore_beat, NULL));
    refuses(pep_estimator_skip(estimator, UINT64_MAX, ignore_beat, NULL));
    refuses(pep_estimator_skip(estimator, COUNT, NULL, NULL));
}

TEST(estimator_refuses_wrong_calls) {
    const pep_config config = pep_config_defaults(PEP_SENSOR_BCG, 100);
    const size_t size = pep_estimator_size(&config);
    void *memory = guarded_new(size);
    pep_estimator *estimator = NULL;
    pep_template shape;
    refuses(pep_estimator_init(NULL, memory, size, &config));
    refuses(pep_estimator_init(&estimator, NULL, size, &config));
    wants_memory(pep_estimator_init(&estimator, memory, size - 1, &config));
    assert_ok(pep_estimator_init(&estimator, memory, size, &config));
    refuses(pep_estimator_prime(NULL, INPUT, INPUT, COUNT));
    refuses(pep_estimator_prime(estimator, NULL, INPUT, COUNT));
    refuses(pep_estimator_prime(estimator, INPUT, NULL, COUNT));
    assert_ok(pep_estimator_prime(estimator, INPUT, INPUT, COUNT));
    assert_wrong_pushes_are_refused(estimator);
    assert_int_equal(pep_estimator_prime(estimator, INPUT, INPUT, COUNT), PEP_ERROR_STATE);
    refuses(pep_estimator_enable_landmarks(NULL));
    refuses(pep_estimator_disturb(NULL));
    refuses(pep_estimator_reset(NULL));
    refuses(pep_estimator_template(NULL, &shape));
    refuses(pep_estimator_template(estimator, NULL));
    assert_int_equal(pep_estimator_latency(NULL), 0);
    refuses(pep_estimator_flush(NULL, ignore_beat, NULL));
    refuses(pep_estimator_flush(estimator, NULL, NULL));
    assert_ok(pep_estimator_flush(estimator, ignore_beat, NULL));
    guarded_free(memory);
}

TEST(whole_recording_call_refuses_wrong_calls) {
    pep_config config = pep_config_defaults(PEP_SENSOR_BCG, 100);
    const size_t size = pep_estimator_size(&config);
    void *memory = guarded_new(size);
    assert_ok(pep_analyze(&config, INPUT, INPUT, COUNT, ignore_beat, NULL, memory, size));
    refuses(pep_analyze(&config, NULL, INPUT, COUNT, ignore_beat, NULL, memory, size));
    refuses(pep_analyze(&config, INPUT, NULL, COUNT, ignore_beat, NULL, memory, size));
    refuses(pep_analyze(&config, INPUT, INPUT, COUNT, NULL, NULL, memory, size));
    refuses(pep_analyze(&config, INPUT, INPUT, COUNT, ignore_beat, NULL, NULL, size));
    wants_memory(pep_analyze(&config, INPUT, INPUT, COUNT, ignore_beat, NULL, memory, size - 1));
    config.sensor = PEP_SENSOR_NONE; /* which needs no wave */
    assert_ok(pep_analyze(&config, INPUT, NULL, COUNT, ignore_beat, NULL, memory, size));
    guarded_free(memory);
}

TEST(comb_search_refuses_wrong_calls) {
    const size_t size = pep_noise_comb_size();
    void *memory = guarded_new(size);
    float comb_hz = 0;
    assert_int_equal(pep_noise_comb(INPUT, COUNT, 100, &comb_hz, memory, size),
                     PEP_ERROR_NO_RESULT);
    refuses(pep_noise_comb(NULL, COUNT, 100, &comb_hz, memory, size));
    refuses(pep_noise_comb(INPUT, COUNT, 99, &comb_hz, memory, size));
    refuses(pep_noise_comb(INPUT, COUNT, NAN, &comb_hz, memory, size));
    refuses(pep_noise_comb(INPUT, COUNT, 100, NULL, memory, size));
    refuses(pep_noise_comb(INPUT, COUNT, 100, &comb_hz, NULL, size));
    assert_int_equal(pep_noise_comb(INPUT, COUNT, 100, &comb_hz, memory, size - 1),
                     PEP_ERROR_MEMORY);
    guarded_free(memory);
}

TEST(problem_functions_name_the_wrong_setting) {
    pep_peaks_config peaks = pep_peaks_config_defaults();
    pep_velocity_config velocity = pep_velocity_config_defaults(0.5);
    pep_sync_config sync = pep_sync_config_defaults(1000);
    pep_components_config components = pep_components_config_defaults(300);
    peaks.distance = 0;
    velocity.min_m_per_s = 60;
    sync.rate_hz = 99;
    components.small_area_px = -1;
    assert_non_null(strstr(pep_peaks_config_problem(&peaks), "distance"));
    assert_non_null(strstr(pep_velocity_config_problem(&velocity), "least velocity"));
    assert_non_null(strstr(pep_sync_config_problem(&sync), "sampling rate"));
    assert_non_null(strstr(pep_components_config_problem(&components), "area"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_status_has_its_own_text_and_so_has_an_unlisted_one),
        cmocka_unit_test(version_is_that_of_the_header),
        cmocka_unit_test(time_without_a_rate_is_unknown),
        cmocka_unit_test(fir_design_refuses_wrong_settings),
        cmocka_unit_test(fir_response_refuses_wrong_calls),
        cmocka_unit_test(block_filter_refuses_wrong_calls),
        cmocka_unit_test(stream_filter_refuses_wrong_calls),
        cmocka_unit_test(peak_search_refuses_wrong_calls),
        cmocka_unit_test(curve_functions_refuse_wrong_calls),
        cmocka_unit_test(noise_functions_refuse_wrong_calls),
        cmocka_unit_test(uncertainty_of_wrong_arguments_is_unknown),
        cmocka_unit_test(summaries_refuse_wrong_calls),
        cmocka_unit_test(agreement_refuses_wrong_calls),
        cmocka_unit_test(classic_method_refuses_every_setting_out_of_range),
        cmocka_unit_test(classic_method_refuses_wrong_calls),
        cmocka_unit_test(r_and_s_searches_refuse_wrong_calls),
        cmocka_unit_test(simulator_refuses_every_setting_out_of_range),
        cmocka_unit_test(simulator_refuses_wrong_calls),
        cmocka_unit_test(estimator_refuses_every_setting_out_of_range),
        cmocka_unit_test(estimator_refuses_wrong_calls),
        cmocka_unit_test(whole_recording_call_refuses_wrong_calls),
        cmocka_unit_test(comb_search_refuses_wrong_calls),
        cmocka_unit_test(problem_functions_name_the_wrong_setting),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
