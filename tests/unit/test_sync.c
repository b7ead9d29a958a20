/* The search on planted traces, and wrong calls of it and of its parts. */
#include "check.h"
#include "guarded.h"
#include "pep/correlation.h"
#include "pep/scanner.h"
#include "pep/spline.h"
#include "pep/sync.h"

enum { RATE_HZ = 500, SAMPLES = 12 * RATE_HZ, WIDTH = 800, SCALE = 250, SEEN = 4, FIRST_SEEN = 5 };

static const double R_S[] = {0.5, 1.2, 2.1, 2.7, 3.7, 4.5, 5.1, 6.05, 6.9, 7.9, 8.55, 9.3, 10.4};
static const double OFFSET_S = 3.9807; /* 0.35 of a sample off the grid */
static const double TENTH_OF_A_SAMPLE_S = 0.1 / RATE_HZ;
static const pep_sync_variant VARIANTS[] = {PEP_SYNC_PEAKS, PEP_SYNC_TRACES};

static float rows[WIDTH], recording[SAMPLES];
static pep_doppler_beat beats[SEEN];

static double ecg_at(double time_s) {
    double sum = 0;
    for (size_t i = 0; i < LENGTH(R_S); i++) {
        sum += exp(-pow((time_s - R_S[i]) / 0.015, 2)) +
               0.3 * exp(-pow((time_s - R_S[i] - 0.25) / 0.06, 2));
    }
    return sum;
}

/* Fills the recording too. R is `height` rows high. */
static pep_doppler_reading plant(double height) {
    for (size_t x = 0; x < WIDTH; x++) {
        rows[x] = (float)(100 - height * ecg_at(OFFSET_S + (double)x / SCALE));
    }
    for (size_t i = 0; i < SEEN; i++) {
        beats[i].x_r_px = (float)((R_S[FIRST_SEEN + i] - OFFSET_S) * SCALE);
    }
    for (size_t i = 0; i < SAMPLES; i++) {
        recording[i] = (float)(2048 + 500 * ecg_at((double)i / RATE_HZ));
    }
    return (pep_doppler_reading){.px_per_second = SCALE,
                                 .columns = {10, WIDTH - 1},
                                 .ecg_rows = rows,
                                 .beats = beats,
                                 .beat_count = SEEN};
}

static pep_sync_config config_of(pep_sync_variant variant) {
    pep_sync_config config = pep_sync_config_defaults(RATE_HZ);
    config.variant = variant;
    return config;
}

static void play(pep_sync *sync, int64_t start, size_t block) {
    for (size_t at = 0; at < SAMPLES; at += block) {
        assert_ok(pep_sync_push_ecg(sync, start + (int64_t)at, recording + at, block));
    }
    for (size_t i = 0; i < LENGTH(R_S); i++) {
        const double r = R_S[i] * RATE_HZ;
        assert_ok(pep_sync_push_r(sync, (pep_time){start + (int64_t)r, (float)(r - floor(r))}));
    }
}

/* Plays the recording from 0, and again from sample `repeat_at` unless that is 0. */
static pep_sync_result search(pep_sync_config config, const pep_doppler_reading *picture,
                              size_t block, int64_t repeat_at) {
    const size_t size = pep_sync_size(&config, picture);
    void *memory = guarded_new_at(size, 3);
    pep_sync *sync = NULL;
    pep_sync_result result;
    assert_ok(pep_sync_init(&sync, memory, size, &config, picture));
    play(sync, 0, block);
    if (repeat_at) {
        play(sync, repeat_at, block);
    }
    assert_ok(pep_sync_finish(sync, &result));
    assert_int_equal(pep_sync_push_r(sync, (pep_time){0, 0}), PEP_ERROR_STATE);
    guarded_free(memory);
    return result;
}

TEST(offset_is_found_to_a_tenth_of_a_sample_in_blocks_of_any_size) {
    const pep_doppler_reading picture = plant(40);
    for (size_t i = 0; i < LENGTH(VARIANTS); i++) {
        const pep_sync_result found = search(config_of(VARIANTS[i]), &picture, SAMPLES, 0);
        assert_near(found.best.offset_s, OFFSET_S, TENTH_OF_A_SAMPLE_S);
        assert_between(found.best.correlation, 0.999, 1);
        assert_true(fabs(found.other.offset_s - OFFSET_S) > 0.2);
        assert_false(found.poor || found.ambiguous || found.best.inverted);
        assert_near(search(config_of(VARIANTS[i]), &picture, 1, 0).best.offset_s,
                    found.best.offset_s, 0);
    }
}

TEST(trace_may_be_upside_down_and_both_sides_may_have_holes) {
    const pep_doppler_reading picture = plant(-40);
    for (size_t i = 0; i < 30; i++) {
        rows[380 + i] = rows[i] = recording[2800 + i] = NAN;
    }
    const pep_sync_result found = search(config_of(PEP_SYNC_TRACES), &picture, SAMPLES, 0);
    assert_near(found.best.offset_s, OFFSET_S, TENTH_OF_A_SAMPLE_S);
    assert_true(found.best.inverted);
}

TEST(repeat_after_a_gap_of_a_year_is_a_rival_unless_the_range_excludes_it) {
    const int64_t year_s = 365 * 86400L;
    const pep_doppler_reading picture = plant(40);
    for (size_t i = 0; i < LENGTH(VARIANTS); i++) {
        pep_sync_config config = config_of(VARIANTS[i]);
        pep_sync_result found = search(config, &picture, SAMPLES, year_s * RATE_HZ);
        assert_true(found.ambiguous);
        assert_near(fabs(found.other.offset_s - found.best.offset_s), year_s, TENTH_OF_A_SAMPLE_S);
        config.earliest_s = 20;
        found = search(config, &picture, SAMPLES, year_s * RATE_HZ);
        assert_false(found.ambiguous);
        assert_near(found.best.offset_s, (double)year_s + OFFSET_S, TENTH_OF_A_SAMPLE_S);
    }
}

TEST(range_is_that_of_the_sweeps_first_column) {
    const pep_doppler_reading picture = plant(40);
    for (size_t i = 0; i < LENGTH(VARIANTS); i++) {
        pep_sync_config config = config_of(VARIANTS[i]);
        config.earliest_s = config.latest_s = OFFSET_S + 10.0 / SCALE;
        assert_near(search(config, &picture, SAMPLES, 0).best.offset_s, OFFSET_S,
                    TENTH_OF_A_SAMPLE_S);
    }
}

TEST(wrong_calls_of_the_search_are_refused) {
    pep_doppler_reading picture = plant(40);
    pep_sync_config config = config_of(PEP_SYNC_PEAKS);
    const size_t size = pep_sync_size(&config, &picture);
    void *memory = guarded_new(size);
    pep_sync *sync = NULL;
    pep_sync_result result;
    assert_int_equal(pep_sync_init(&sync, memory, size - 1, &config, &picture), PEP_ERROR_MEMORY);
    assert_int_equal(pep_sync_init(&sync, memory, size, &config, NULL), PEP_ERROR_ARGUMENT);
    assert_ok(pep_sync_init(&sync, memory, size, &config, &picture));
    assert_int_equal(pep_sync_push_ecg(sync, 0, NULL, 1), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_sync_push_r(sync, (pep_time){INT64_MAX, 0}), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_sync_finish(sync, &result), PEP_ERROR_NO_RESULT);
    picture.beat_count = 0;
    assert_int_equal(pep_sync_init(&sync, memory, size, &config, &picture), PEP_ERROR_NO_RESULT);
    config.latest_s = (double)NAN;
    assert_int_equal(pep_sync_size(&config, &picture), 0);
    guarded_free(memory);
}

TEST(wrong_calls_of_the_spline_and_the_correlation_are_refused) {
    const pep_correlation_method direct = PEP_CORRELATION_DIRECT;
    const float in[] = {1, 2, 4, NAN};
    float out[4];
    char room[256];
    assert_int_equal(pep_spline_resample(in, 3, 0, 0, out, 4, room, 256), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_spline_resample(in, 0, 0, 1, out, 4, room, 256), PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_spline_resample(in, 3, 0, 1, out, 4, room, 8), PEP_ERROR_MEMORY);
    assert_int_equal(pep_correlation_slide(in, 4, in, 4, direct, out, room, 256),
                     PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_correlation_slide(in, 3, in, 2, direct, out, room, 256),
                     PEP_ERROR_ARGUMENT);
    assert_int_equal(pep_correlation_slide(in, 3, in, 4, direct, out, room, 0), PEP_ERROR_MEMORY);
}

TEST(scanner_keeps_to_its_memory_with_the_most_beats_on_the_smallest_screen) {
    pep_simulator_config person = pep_simulator_config_defaults(RATE_HZ);
    pep_scanner_config config = pep_scanner_config_defaults();
    person.heart_rate_bpm = 220;
    config.width = 320;
    config.height = 240;
    config.px_per_second = 40;
    const size_t size = pep_scanner_draw_size(&config);
    void *memory = guarded_new_at(size, 5);
    pep_scanner_picture picture;
    assert_int_equal(pep_scanner_draw(&config, &person, &picture, memory, size - 1),
                     PEP_ERROR_MEMORY);
    assert_ok(pep_scanner_draw(&config, &person, &picture, memory, size));
    assert_near(picture.beat_count, (picture.end_s - config.start_s) * 220 / 60, 1.5);
    guarded_free(memory);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(offset_is_found_to_a_tenth_of_a_sample_in_blocks_of_any_size),
        cmocka_unit_test(trace_may_be_upside_down_and_both_sides_may_have_holes),
        cmocka_unit_test(repeat_after_a_gap_of_a_year_is_a_rival_unless_the_range_excludes_it),
        cmocka_unit_test(range_is_that_of_the_sweeps_first_column),
        cmocka_unit_test(wrong_calls_of_the_search_are_refused),
        cmocka_unit_test(wrong_calls_of_the_spline_and_the_correlation_are_refused),
        cmocka_unit_test(scanner_keeps_to_its_memory_with_the_most_beats_on_the_smallest_screen),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
