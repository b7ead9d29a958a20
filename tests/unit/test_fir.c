/* Masks, edges and memory. tests/oracle compares the numbers with SciPy's. */
#include "check.h"
#include "guarded.h"
#include "pep/fir.h"

#include <string.h>

enum { RATE_HZ = 1000, MASK_TAPS = 201, SAMPLES = 5000 };

/* On both sides of the length at which block filtering turns to the FFT. */
static const size_t TAP_COUNTS[] = {1, 2, 9, 64, 127, 128, 201};

/* Textbook attenuations, and widths of the transition in cycles per filter length. */
typedef struct {
    pep_window window;
    double attenuation_db, transition;
} mask;

static const mask MASKS[] = {{PEP_WINDOW_RECTANGULAR, 21, 0.9},
                             {PEP_WINDOW_HANN, 44, 3.1},
                             {PEP_WINDOW_HAMMING, 53, 3.3},
                             {PEP_WINDOW_BLACKMAN, 74, 5.5},
                             {PEP_WINDOW_KAISER, 86.7, 5.5}};

static double gain_at(const float *taps, size_t tap_count, double frequency_hz) {
    double gain = 0;
    assert_ok(pep_fir_response(taps, tap_count, RATE_HZ, frequency_hz, &gain, NULL));
    return gain;
}

static void check_mask(pep_fir_kind kind, const mask *limits) {
    const bool band = kind == PEP_FIR_BAND_PASS || kind == PEP_FIR_BAND_STOP;
    const bool passes_zero = kind == PEP_FIR_LOW_PASS || kind == PEP_FIR_BAND_STOP;
    pep_fir_config config = pep_fir_config_defaults(kind, RATE_HZ, 150);
    config.upper_hz = band ? 350 : HUGE_VAL;
    config.window = limits->window;
    config.tap_count = MASK_TAPS;
    float taps[MASK_TAPS];
    assert_ok(pep_fir_design(&config, taps));
    /* The figures hold for one edge alone; the other edges and the scaling add up to 2 dB. */
    const double ripple = pow(10, -(limits->attenuation_db - 2) / 20);
    const double margin_hz = 0.55 * limits->transition * RATE_HZ / MASK_TAPS;
    for (int hz = 0; hz <= RATE_HZ / 2; hz++) {
        if (fmin(fabs(hz - config.cutoff_hz), fabs(hz - config.upper_hz)) > margin_hz) {
            const bool inside = hz > config.cutoff_hz && hz < config.upper_hz;
            assert_near(gain_at(taps, MASK_TAPS, hz), inside != passes_zero, ripple);
        }
    }
    assert_near(gain_at(taps, MASK_TAPS, config.cutoff_hz), 0.5, 0.01);
}

TEST(every_kind_and_window_fits_its_frequency_mask) {
    for (int kind = PEP_FIR_LOW_PASS; kind <= PEP_FIR_BAND_STOP; kind++) {
        for (size_t i = 0; i < LENGTH(MASKS); i++) {
            check_mask((pep_fir_kind)kind, &MASKS[i]);
        }
    }
}

TEST(even_taps_are_refused_where_half_the_rate_must_pass) {
    float taps[10];
    pep_fir_config config = pep_fir_config_defaults(PEP_FIR_HIGH_PASS, RATE_HZ, 100);
    config.tap_count = LENGTH(taps);
    config.upper_hz = 200;
    assert_int_equal(pep_fir_design(&config, taps), PEP_ERROR_ARGUMENT);
    assert_non_null(strstr(pep_fir_config_problem(&config), "odd"));
    config.kind = PEP_FIR_BAND_STOP;
    assert_int_equal(pep_fir_design(&config, taps), PEP_ERROR_ARGUMENT);
    config.kind = PEP_FIR_BAND_PASS;
    assert_ok(pep_fir_design(&config, taps));
}

TEST(window_that_leaves_no_gain_gives_no_result) {
    float taps[2];
    pep_fir_config config = pep_fir_config_defaults(PEP_FIR_LOW_PASS, RATE_HZ, 100);
    config.tap_count = LENGTH(taps);
    config.window = PEP_WINDOW_HANN;
    assert_int_equal(pep_fir_design(&config, taps), PEP_ERROR_NO_RESULT);
}

TEST(default_filter_lasts_half_a_second) {
    assert_int_equal(pep_fir_config_defaults(PEP_FIR_LOW_PASS, 1000, 40).tap_count, 501);
    assert_int_equal(pep_fir_config_defaults(PEP_FIR_LOW_PASS, 250, 40).tap_count, 125);
}

typedef struct {
    const float *taps;
    size_t tap_count;
    pep_edge edge;
    size_t misalignment; /* of its memory */
} filter;

static float *new_low_pass(size_t tap_count) {
    pep_fir_config config = pep_fir_config_defaults(PEP_FIR_LOW_PASS, RATE_HZ, 40);
    config.tap_count = tap_count;
    float *taps = guarded_new(tap_count * sizeof *taps);
    assert_ok(pep_fir_design(&config, taps));
    return taps;
}

static float *new_chirp(size_t count) {
    float *samples = guarded_new(count * sizeof *samples);
    for (size_t i = 0; i < count; i++) {
        samples[i] = (float)cos(1e-4 * (double)(i * i));
    }
    return samples;
}

static float *by_block(filter how, const float *input, size_t count) {
    const size_t size = pep_fir_apply_size(how.tap_count);
    void *memory = guarded_new_at(size, how.misalignment);
    float *output = guarded_new(count * sizeof *output);
    assert_ok(pep_fir_apply(how.taps, how.tap_count, how.edge, input, count, output, memory, size));
    guarded_free(memory);
    return output;
}

/* Filters in place, `block` samples at a time, after a false start. */
static float *by_stream(filter how, const float *input, size_t count, size_t block) {
    const size_t size = pep_fir_size(how.tap_count);
    void *memory = guarded_new_at(size, how.misalignment);
    float *output = guarded_new(count * sizeof *output);
    pep_fir *fir = NULL;
    size_t written = 0;
    assert_ok(pep_fir_init(&fir, memory, size, how.taps, how.tap_count, how.edge));
    assert_ok(pep_fir_push(fir, input, count / 2, output, &written));
    assert_ok(pep_fir_reset(fir));
    size_t done = 0;
    for (size_t taken = 0; taken < count; done += written) {
        const size_t part = block < count - taken ? block : count - taken;
        memcpy(output + done, input + taken, part * sizeof *input);
        assert_ok(pep_fir_push(fir, output + done, part, output + done, &written));
        taken += part;
        assert_int_equal(done + written,
                         taken > pep_fir_latency(fir) ? taken - pep_fir_latency(fir) : 0);
    }
    assert_ok(pep_fir_flush(fir, output + done, &written));
    assert_int_equal(done + written, count);
    guarded_free(memory);
    return output;
}

/* NaN is expected where `expected` has it. Frees `output`. */
static void expect_output(float *output, const float *expected, size_t count, double tolerance) {
    for (size_t i = 0; i < count; i++) {
        if (isnan(expected[i])) {
            assert_nan(output[i]);
        } else {
            assert_near(output[i], expected[i], tolerance);
        }
    }
    guarded_free(output);
}

TEST(edges_continue_the_signal_as_documented) {
    const float input[] = {1, 2, 3};
    const float digits[] = {1, 10, 100, 1000, 10000}; /* so each output spells its five inputs */
    const float expected[][3] = {[PEP_EDGE_ZERO] = {123, 1230, 12300},
                                 [PEP_EDGE_HOLD] = {11123, 11233, 12333},
                                 [PEP_EDGE_REFLECT] = {21123, 11233, 12332}};
    for (int edge = PEP_EDGE_ZERO; edge <= PEP_EDGE_REFLECT; edge++) {
        const filter how = {digits, LENGTH(digits), (pep_edge)edge, 0};
        expect_output(by_block(how, input, 3), expected[edge], 3, 0);
        expect_output(by_stream(how, input, 3, 1), expected[edge], 3, 0);
    }
}

TEST(slow_sine_passes_without_delay) {
    float sine[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++) {
        sine[i] = (float)cos(2 * PI * 5 * ((double)i + 0.5) / RATE_HZ); /* its own reflection */
    }
    float *taps = new_low_pass(501);
    const filter how = {taps, 501, PEP_EDGE_REFLECT, 0};
    /* One sample of delay would leave an error of 0.03. */
    expect_output(by_block(how, sine, SAMPLES), sine, SAMPLES, 0.002);
    guarded_free(taps);
}

static void check_stream_against_block(size_t tap_count, size_t count, size_t misalignment) {
    float *taps = new_low_pass(tap_count);
    float *input = new_chirp(count);
    const filter how = {taps, tap_count, (pep_edge)(misalignment % 3), misalignment};
    float *whole = by_stream(how, input, count, count);
    expect_output(by_stream(how, input, count, 1 + misalignment), whole, count, 0);
    expect_output(by_block(how, input, count), whole, count, 2e-6);
    guarded_free(whole);
    guarded_free(input);
    guarded_free(taps);
}

TEST(blocks_and_alignment_change_nothing_and_no_buffer_overflows) {
    const size_t counts[] = {0, 1, 5, 100, 1025, SAMPLES};
    for (size_t offset = 0; offset < GUARDED_ALIGNMENTS; offset++) {
        for (size_t i = 0; i < LENGTH(TAP_COUNTS); i++) {
            check_stream_against_block(TAP_COUNTS[i], counts[(i + offset) % LENGTH(counts)],
                                       offset);
        }
    }
}

static void check_hole(size_t tap_count, size_t hole) {
    float *taps = new_low_pass(tap_count);
    float *input = new_chirp(SAMPLES);
    const filter how = {taps, tap_count, PEP_EDGE_HOLD, 0};
    float *expected = by_block(how, input, SAMPLES);
    input[hole] = NAN;
    for (size_t k = 0; k < tap_count; k++) {
        expected[hole - (tap_count - 1) / 2 + k] = NAN;
    }
    expect_output(by_block(how, input, SAMPLES), expected, SAMPLES, 2e-6);
    expect_output(by_stream(how, input, SAMPLES, 37), expected, SAMPLES, 2e-6);
    guarded_free(expected);
    guarded_free(input);
    guarded_free(taps);
}

TEST(nan_spoils_only_the_outputs_that_it_touches) {
    for (size_t i = 0; i < LENGTH(TAP_COUNTS); i++) {
        check_hole(TAP_COUNTS[i], 500);
        check_hole(TAP_COUNTS[i], 3000); /* in the imaginary half of a transform */
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_and_window_fits_its_frequency_mask),
        cmocka_unit_test(even_taps_are_refused_where_half_the_rate_must_pass),
        cmocka_unit_test(window_that_leaves_no_gain_gives_no_result),
        cmocka_unit_test(default_filter_lasts_half_a_second),
        cmocka_unit_test(edges_continue_the_signal_as_documented),
        cmocka_unit_test(slow_sine_passes_without_delay),
        cmocka_unit_test(blocks_and_alignment_change_nothing_and_no_buffer_overflows),
        cmocka_unit_test(nan_spoils_only_the_outputs_that_it_touches),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
