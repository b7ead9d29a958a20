/* What must not change the estimator's beats, and what must change them by a known amount. */
#include "estimate.h"
#include "guarded.h"
#include "interference.h"

#include <string.h>

static const double ROUNDING_MS = 0.02;

static recording noisy_recording(float rate_hz, uint32_t seed, uint32_t adc_bits) {
    pep_simulator_config config = pep_simulator_config_defaults(rate_hz);
    config.seed = seed;
    config.adc_bits = adc_bits;
    config.ectopic_share = 0.05f;
    return recording_simulate(&config, 25);
}

typedef struct {
    float ecg_gain, ecg_offset, wave_gain, wave_offset;
} units;

static void expect_units_change_nothing(units change, double within_ms) {
    for (pep_sensor sensor = PEP_SENSOR_BCG; sensor <= PEP_SENSOR_ICG; sensor++) {
        for (mode how = PRIMED; how < MODES; how++) {
            name_case("%s, %s, ECG %g x + %g", sensor_name(sensor), mode_name(how),
                      (double)change.ecg_gain, (double)change.ecg_offset);
            recording heart = noisy_recording(500, (uint32_t)sensor, 0);
            beat_list plain = estimate_default(sensor, &heart, how);
            scale_samples(heart.ecg, heart.count, change.ecg_gain, change.ecg_offset);
            scale_samples(recording_wave(&heart, sensor), heart.count, change.wave_gain,
                          change.wave_offset);
            beat_list changed = estimate_default(sensor, &heart, how);
            expect_same_beats(&changed, &plain, 0, within_ms);
            beats_free(&changed);
            beats_free(&plain);
            recording_free(&heart);
        }
    }
}

TEST_CASES(gain_changes_nothing_from_volts_to_counts) {
    expect_units_change_nothing((units){1e-3f, 0, 3e5f, 0}, ROUNDING_MS);
    expect_units_change_nothing((units){4e6f, 0, 1e-6f, 0}, ROUNDING_MS);
    expect_units_change_nothing((units){1e-6f, 0, 8e6f, 0}, ROUNDING_MS);
}

TEST_CASES(offset_changes_nothing) {
    expect_units_change_nothing((units){1, 300, 1, -9.81f}, ROUNDING_MS);
}

/* A float of this size holds whole numbers only, so the signal is quantised to a 2000th. */
TEST_CASES(small_signal_in_24_bit_counts_on_a_large_offset_changes_nothing) {
    expect_units_change_nothing((units){2000, 1.2e7f, 2000, -8.4e6f}, 0.2);
}

TEST_CASES(lead_upside_down_changes_nothing) {
    expect_units_change_nothing((units){-1, 0, 1, 0}, ROUNDING_MS);
}

static void expect_blocks_change_nothing(const pep_config *config, const recording *heart) {
    static const size_t LONGEST_BLOCKS[] = {1, 2, 7, 64, 1001};
    beat_list whole = estimate(config, heart, LIVE);
    assert_true(beats_with_status(&whole, PEP_BEAT_OK) > 0);
    for (size_t i = 0; i < LENGTH(LONGEST_BLOCKS); i++) {
        stream live = stream_open(config);
        for (size_t first = 0, turn = 0; first < heart->count; turn++) {
            const size_t wanted = turn * 7919 % (LONGEST_BLOCKS[i] + 1); /* some are empty */
            const size_t end = first + wanted < heart->count ? first + wanted : heart->count;
            stream_push(&live, heart, first, end);
            first = end;
        }
        beat_list cut = stream_close(&live);
        assert_identical_beats(&cut, &whole);
        beats_free(&cut);
    }
    beats_free(&whole);
}

TEST(block_size_changes_no_bit) {
    static const float RATES_HZ[] = {100, 250, 499.31f, 1000, 3000};
    for (uint32_t i = 0; i < LENGTH(RATES_HZ); i++) {
        recording heart = noisy_recording(RATES_HZ[i], i, 12);
        pep_config config = pep_config_defaults((pep_sensor)(PEP_SENSOR_BCG + i % 3), RATES_HZ[i]);
        config.comb_hz = i % 2 ? 10 : 0;
        fill_samples(heart.ecg, sample_at(&heart, 15), sample_at(&heart, 15.4), NAN);
        fill_samples(recording_wave(&heart, config.sensor), sample_at(&heart, 18),
                     sample_at(&heart, 19), 4095);
        expect_blocks_change_nothing(&config, &heart);
        recording_free(&heart);
    }
}

static void assert_closes_with(stream *open, const beat_list *expected) {
    beat_list beats = stream_close(open);
    assert_identical_beats(&beats, expected);
    beats_free(&beats);
}

TEST(float_and_int16_planar_and_interleaved_give_the_same_bits) {
    recording heart = noisy_recording(1000, 1, 16);
    const size_t count = heart.count;
    scale_samples(heart.ecg, count, 1, INT16_MIN);
    scale_samples(heart.bcg, count, 1, INT16_MIN);
    float *frames = guarded_new(2 * count * sizeof *frames);
    int16_t *code_frames = guarded_new(2 * count * sizeof *code_frames);
    int16_t *planes = guarded_new(2 * count * sizeof *planes);
    for (size_t i = 0; i < count; i++) {
        frames[2 * i] = heart.bcg[i];
        frames[2 * i + 1] = heart.ecg[i];
        planes[count + i] = code_frames[2 * i] = (int16_t)heart.bcg[i];
        planes[i] = code_frames[2 * i + 1] = (int16_t)heart.ecg[i];
    }
    const pep_config config = pep_config_defaults(PEP_SENSOR_BCG, heart.rate_hz);
    beat_list expected = estimate(&config, &heart, LIVE);

    stream live = stream_open(&config);
    assert_ok(pep_estimator_push_strided(live.estimator, frames + 1, frames, 2, count,
                                         beats_collect, &live.beats));
    assert_closes_with(&live, &expected);
    live = stream_open(&config);
    assert_ok(pep_estimator_push_int16(live.estimator, code_frames + 1, code_frames, 2, count,
                                       beats_collect, &live.beats));
    assert_closes_with(&live, &expected);
    live = stream_open(&config);
    assert_ok(pep_estimator_push_int16(live.estimator, planes, planes + count, 1, count,
                                       beats_collect, &live.beats));
    assert_closes_with(&live, &expected);

    beats_free(&expected);
    guarded_free(planes);
    guarded_free(code_frames);
    guarded_free(frames);
    recording_free(&heart);
}

enum { FINE_RATE_HZ = 4000, FINE_MARGIN = FINE_RATE_HZ / 10 };

/* Keeps one sample in `step` of a fine recording, with the wave `delay` fine samples late. */
static beat_list estimate_delayed(const recording *fine, const pep_config *config, int delay) {
    const size_t step = (size_t)(FINE_RATE_HZ / config->rate_hz);
    const float *ecg = fine->ecg + FINE_MARGIN;
    const float *wave = recording_wave(fine, config->sensor) + FINE_MARGIN - delay;
    stream live = stream_open(config);
    assert_ok(pep_estimator_push_strided(live.estimator, ecg, wave, step,
                                         (fine->count - 2 * (size_t)FINE_MARGIN) / step,
                                         beats_collect, &live.beats));
    return stream_close(&live);
}

static void expect_delays_are_followed(float rate_hz, bool declared_as_skew) {
    static const int DELAYS[] = {1, 3, 6, 10, 29, 83, -2, -21, -55};
    pep_simulator_config body = quiet_config(FINE_RATE_HZ);
    body.wave_noise_level = 0; /* it would alias, and differently for each delay */
    recording fine = recording_simulate(&body, 20);
    for (pep_sensor sensor = PEP_SENSOR_BCG; sensor <= PEP_SENSOR_ICG; sensor++) {
        pep_config config = pep_config_defaults(sensor, rate_hz);
        beat_list plain = estimate_delayed(&fine, &config, 0);
        for (size_t i = 0; i < LENGTH(DELAYS); i++) {
            const double delay_ms = DELAYS[i] * 1000.0 / FINE_RATE_HZ;
            name_case("%s at %g Hz, %g ms late", sensor_name(sensor), (double)rate_hz, delay_ms);
            config.skew_ms = declared_as_skew ? (float)delay_ms : 0;
            beat_list late = estimate_delayed(&fine, &config, DELAYS[i]);
            expect_same_beats(&late, &plain, delay_ms - (double)config.skew_ms, 0.2);
            beats_free(&late);
        }
        beats_free(&plain);
    }
    recording_free(&fine);
}

TEST_CASES(delay_of_the_wave_is_added_to_pep_fractions_of_a_sample_included) {
    expect_delays_are_followed(1000, false);
    expect_delays_are_followed(250, false);
}

TEST_CASES(declared_skew_is_taken_off) {
    expect_delays_are_followed(500, true);
}

TEST_CASES(origin_at_qrs_onset_adds_the_onset_and_moves_no_landmark) {
    recording heart = quiet_recording(500, 20);
    pep_config config = pep_config_defaults(PEP_SENSOR_BCG, heart.rate_hz);
    beat_list from_r = estimate(&config, &heart, PRIMED);
    config.origin = PEP_ORIGIN_QRS_ONSET;
    beat_list from_q = estimate(&config, &heart, PRIMED);
    assert_int_equal(from_q.count, heart.truth.count);
    for (size_t i = 0; i + 1 < from_q.count; i++) {
        const pep_beat *beat = &from_q.items[i];
        const pep_beat *same = beats_nearest(&from_r, beat_position(beat));
        expect_near(beat->qrs_onset_ms, heart.truth.items[i].qrs_onset_ms, 7.5);
        expect_near(beat->qrs_end_ms, heart.truth.items[i].qrs_end_ms, 7.5);
        expect_near(beat->pep_ms, same->pep_ms - beat->qrs_onset_ms, ROUNDING_MS);
        expect_equal(beat->landmark_ms[PEP_LANDMARK_I], same->landmark_ms[PEP_LANDMARK_I]);
    }
    beats_free(&from_q);
    beats_free(&from_r);
    recording_free(&heart);
}

TEST_CASES(invert_undoes_a_sensor_upside_down) {
    recording heart = noisy_recording(500, 4, 0);
    for (pep_sensor sensor = PEP_SENSOR_BCG; sensor <= PEP_SENSOR_ICG; sensor++) {
        name_case("%s", sensor_name(sensor));
        pep_config config = pep_config_defaults(sensor, heart.rate_hz);
        beat_list upright = estimate(&config, &heart, PRIMED);
        scale_samples(recording_wave(&heart, sensor), heart.count, -1, 0);
        config.invert_wave = true;
        beat_list undone = estimate(&config, &heart, PRIMED);
        expect_same_beats(&undone, &upright, 0, ROUNDING_MS);
        expect_equal(beats_with_flag(&undone, PEP_FLAG_UPSIDE_DOWN), 0);
        beats_free(&undone);
        beats_free(&upright);
    }
    recording_free(&heart);
}

TEST(flush_and_reset_leave_an_estimator_as_new) {
    recording other = noisy_recording(500, 5, 12);
    recording heart = noisy_recording(500, 6, 0);
    pep_config config = pep_config_defaults(PEP_SENSOR_SCG, heart.rate_hz);
    config.comb_hz = 10;
    beat_list expected = estimate(&config, &heart, LIVE);
    for (int flushes = 0; flushes <= 1; flushes++) {
        stream live = stream_open(&config);
        stream_push(&live, &other, 0, other.count - 123);
        assert_ok(pep_estimator_disturb(live.estimator));
        assert_ok(flushes ? pep_estimator_flush(live.estimator, beats_collect, &live.beats)
                          : pep_estimator_reset(live.estimator));
        beats_free(&live.beats);
        stream_push(&live, &heart, 0, heart.count);
        assert_closes_with(&live, &expected);
    }
    beats_free(&expected);
    recording_free(&heart);
    recording_free(&other);
}

TEST(whole_recording_call_is_the_stream_primed) {
    recording heart = noisy_recording(250, 7, 0);
    const pep_config config = pep_config_defaults(PEP_SENSOR_ICG, heart.rate_hz);
    beat_list expected = estimate(&config, &heart, PRIMED);
    stream primed = stream_open(&config);
    assert_ok(pep_estimator_prime(primed.estimator, heart.ecg, heart.icg, heart.count));
    stream_push(&primed, &heart, 0, heart.count);
    assert_closes_with(&primed, &expected);
    beats_free(&expected);
    recording_free(&heart);
}

TEST(memory_of_any_alignment_and_content_gives_the_same_bits_and_keeps_its_guards) {
    recording heart = noisy_recording(1000, 8, 0);
    pep_config config = pep_config_defaults(PEP_SENSOR_BCG, heart.rate_hz);
    config.comb_hz = 4;
    config.skew_ms = 50;
    config.ensemble_beats = PEP_MAX_ENSEMBLE_BEATS;
    const size_t size = pep_estimator_size(&config);
    beat_list expected = estimate(&config, &heart, PRIMED);
    for (size_t offset = 0; offset < GUARDED_ALIGNMENTS; offset++) {
        void *memory = memset(guarded_new_at(size, offset), (int)(17 * offset), size);
        beat_list beats = {0};
        assert_ok(pep_analyze(&config, heart.ecg, heart.bcg, heart.count, beats_collect, &beats,
                              memory, size));
        guarded_free(memory);
        assert_identical_beats(&beats, &expected);
        beats_free(&beats);
    }
    beats_free(&expected);
    recording_free(&heart);
}

static size_t largest_size(float rate_hz) {
    static const float COMBS_HZ[] = {0, 4, 4.5f, 7, 10, 25, 60};
    size_t largest = 0;
    for (pep_sensor sensor = PEP_SENSOR_NONE; sensor <= PEP_SENSOR_PPG; sensor++) {
        for (size_t i = 0; i < 4 * LENGTH(COMBS_HZ); i++) {
            pep_config config = pep_config_defaults(sensor, rate_hz);
            config.ensemble_beats = PEP_MAX_ENSEMBLE_BEATS;
            config.remove_mains = i & 1;
            config.skew_ms = i & 2 ? 50 : -50;
            config.comb_hz = COMBS_HZ[i / 4];
            const size_t size = pep_estimator_size(&config);
            assert_true(size > 0);
            largest = size > largest ? size : largest;
        }
    }
    return largest;
}

TEST(published_sizes_are_enough_for_any_settings) {
    assert_between(PEP_ESTIMATOR_SIZE_1KHZ, largest_size(1000), 16 * 1024);
    for (int rate_hz = PEP_MIN_RATE_HZ; rate_hz <= PEP_MAX_RATE_HZ; rate_hz += 9) {
        assert_between(largest_size((float)rate_hz), 1, PEP_ESTIMATOR_SIZE_MAX);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gain_changes_nothing_from_volts_to_counts),
        cmocka_unit_test(offset_changes_nothing),
        cmocka_unit_test(small_signal_in_24_bit_counts_on_a_large_offset_changes_nothing),
        cmocka_unit_test(lead_upside_down_changes_nothing),
        cmocka_unit_test(block_size_changes_no_bit),
        cmocka_unit_test(float_and_int16_planar_and_interleaved_give_the_same_bits),
        cmocka_unit_test(delay_of_the_wave_is_added_to_pep_fractions_of_a_sample_included),
        cmocka_unit_test(declared_skew_is_taken_off),
        cmocka_unit_test(origin_at_qrs_onset_adds_the_onset_and_moves_no_landmark),
        cmocka_unit_test(invert_undoes_a_sensor_upside_down),
        cmocka_unit_test(flush_and_reset_leave_an_estimator_as_new),
        cmocka_unit_test(whole_recording_call_is_the_stream_primed),
        cmocka_unit_test(
            memory_of_any_alignment_and_content_gives_the_same_bits_and_keeps_its_guards),
        cmocka_unit_test(published_sizes_are_enough_for_any_settings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
