/* Signals that trip ECG tools up. The right result is the clean signal's beats, or a status that
 * names the cause; never an invented beat or a wrong value. */
#include "estimate.h"
#include "interference.h"

#include <float.h>
#include <string.h>

enum { RATE_HZ = 500, FAULT_S = 20, RECOVERY_S = 8 };

static const pep_sensor BCG = PEP_SENSOR_BCG;

/* Adds a Gaussian wave to the ECG of every beat. */
static void add_ecg_wave(recording *heart, double after_r_ms, double sd_ms, double height) {
    const double samples_a_ms = (double)heart->rate_hz / 1000;
    for (size_t b = 0; b < heart->truth.count; b++) {
        const double centre = beat_position(&heart->truth.items[b]) + after_r_ms * samples_a_ms;
        const double sd = sd_ms * samples_a_ms;
        for (size_t i = (size_t)(centre - 5 * sd); i < heart->count && (double)i < centre + 5 * sd;
             i++) {
            heart->ecg[i] += (float)(height * exp(-0.5 * pow(((double)i - centre) / sd, 2)));
        }
    }
}

/* Where S is as deep as R is tall, either may be the mark; breathing must not make it switch. */
TEST_CASES(s_deeper_than_r_keeps_the_mark_on_one_lobe) {
    static const double EXTRA_DEPTHS[] = {0.6, 0.75, 0.9, 1.2, 2.5};
    for (size_t i = 0; i < LENGTH(EXTRA_DEPTHS) * MODES; i++) {
        const mode how = (mode)(i % MODES);
        name_case("%s, S deeper by %g", mode_name(how), EXTRA_DEPTHS[i / MODES]);
        recording heart = quiet_recording(RATE_HZ, 60);
        add_ecg_wave(&heart, 26, 8, -EXTRA_DEPTHS[i / MODES]);
        beat_list beats = estimate_default(BCG, &heart, how);
        const score result = score_from(&beats, &heart, how == LIVE ? LEARNING_S : 0);
        expect_equal(result.invented, 0);
        expect_equal(result.timed, result.normal);
        expect_between(result.worst_ms - fabs(result.bias_ms), 0, 2);
        beats_free(&beats);
        recording_free(&heart);
    }
}

TEST_CASES(t_taller_than_r_is_no_beat) {
    static const struct {
        double sd_ms, height;
    } WAVES[] = {{45, 1}, {45, 2}, {30, 1}, {30, 1.5}, {40, -2}};
    for (size_t i = 0; i < LENGTH(WAVES) * MODES; i++) {
        const mode how = (mode)(i % MODES);
        const size_t wave = i / MODES;
        name_case("%s, T %g higher, SD %g ms", mode_name(how), WAVES[wave].height,
                  WAVES[wave].sd_ms);
        recording heart = quiet_recording(RATE_HZ, 30);
        add_ecg_wave(&heart, 250, WAVES[wave].sd_ms, WAVES[wave].height);
        beat_list beats = estimate_default(BCG, &heart, how);
        expect_all_timed(score_from(&beats, &heart, how == LIVE ? LEARNING_S : 0), BCG);
        beats_free(&beats);
        recording_free(&heart);
    }
}

/* Nothing is invented or wrong at any time, and all is well again soon after the fault. */
static void expect_recovery(const beat_list *beats, const recording *heart, double fault_end_s) {
    const score whole = score_from(beats, heart, 0);
    expect_equal(whole.invented, 0);
    expect_between(whole.worst_ms, 0, 5);
    expect_all_timed(score_from(beats, heart, fault_end_s + RECOVERY_S), BCG);
}

TEST_CASES(amplitude_that_changes_tenfold_halfway_is_followed) {
    static const float GAINS[][2] = {{0.1f, 1}, {1, 0.1f}, {0.1f, 0.1f}, {10, 10}};
    for (size_t i = 0; i < LENGTH(GAINS); i++) {
        name_case("ECG x %g, wave x %g", (double)GAINS[i][0], (double)GAINS[i][1]);
        recording heart = quiet_recording(RATE_HZ, 2 * FAULT_S);
        const size_t half = heart.count / 2;
        scale_samples(heart.ecg + half, half, GAINS[i][0], 0);
        scale_samples(heart.bcg + half, half, GAINS[i][1], 0);
        beat_list beats = estimate_default(BCG, &heart, PRIMED);
        expect_recovery(&beats, &heart, FAULT_S);
        beats_free(&beats);
        recording_free(&heart);
    }
}

static void replace_with_noise(float *samples, size_t count, noise kind) {
    fill_samples(samples, 0, count, 0);
    add_noise(samples, count, RATE_HZ, kind);
}

static void forget_truth_between(recording *heart, size_t first, size_t end) {
    size_t kept = 0;
    for (size_t i = 0; i < heart->truth.count; i++) {
        const size_t r = (size_t)heart->truth.items[i].r.sample;
        if (r < first || r >= end) {
            heart->truth.items[kept++] = heart->truth.items[i];
        }
    }
    heart->truth.count = kept;
}

/* Both channels hold noise alone for `seconds`, as when the electrodes are off. */
static void expect_noise_is_passed_over(double start_s, double seconds, mode how) {
    static const double LEVELS[] = {0.05, 0.3, 3};
    for (uint32_t i = 0; i < NOISE_COLOURS * LENGTH(LEVELS); i++) {
        noise kind = {(noise_colour)(i % NOISE_COLOURS), LEVELS[i / NOISE_COLOURS], i};
        name_case("%s, %s noise of %g", mode_name(how), noise_name(kind.colour), kind.rms);
        recording heart = quiet_recording(RATE_HZ, start_s + seconds + 30);
        const size_t first = sample_at(&heart, start_s);
        const size_t count = sample_at(&heart, seconds);
        replace_with_noise(heart.ecg + first, count, kind);
        kind.seed += 100;
        replace_with_noise(heart.bcg + first, count, kind);
        forget_truth_between(&heart, first, first + count);
        beat_list beats = estimate_default(BCG, &heart, how);
        expect_recovery(&beats, &heart, start_s + seconds + (how == LIVE ? LEARNING_S : 0));
        beats_free(&beats);
        recording_free(&heart);
    }
}

TEST_CASES(seconds_of_noise_at_the_start_give_no_beats_and_spoil_none) {
    expect_noise_is_passed_over(0, 6.2, PRIMED);
    expect_noise_is_passed_over(0, 6.2, LIVE);
}

TEST_CASES(burst_of_noise_invents_no_beats) {
    expect_noise_is_passed_over(FAULT_S, 5, PRIMED);
}

TEST_CASES(motion_on_the_wave_gives_noisy_beats_or_honest_error_bars) {
    for (uint32_t seed = 1; seed <= 10; seed++) {
        name_case("seed %u", (unsigned)seed);
        recording heart = quiet_recording(RATE_HZ, 45);
        add_noise(heart.bcg + sample_at(&heart, FAULT_S), sample_at(&heart, 8), RATE_HZ,
                  (noise){NOISE_BAND, 5, seed});
        beat_list beats = estimate_default(BCG, &heart, PRIMED);
        const score during = score_between(&beats, &heart, FAULT_S, FAULT_S + 8);
        expect_equal(during.missed, 0);
        expect_between(during.worst_ms, 0, 10);
        expect_between(beats_with_status(&beats, PEP_BEAT_NOISY), 1, during.normal + 2);
        expect_all_timed(score_from(&beats, &heart, FAULT_S + 8 + RECOVERY_S), BCG);
        beats_free(&beats);
        recording_free(&heart);
    }
}

TEST_CASES(pure_noise_gives_no_beats) {
    recording heart = quiet_recording(RATE_HZ, 180);
    for (uint32_t i = 0; i < 12 * NOISE_COLOURS; i++) {
        const noise kind = {(noise_colour)(i % NOISE_COLOURS), 1, i};
        replace_with_noise(heart.ecg, heart.count, kind);
        for (mode how = PRIMED; how < MODES; how++) {
            name_case("%s, %s, seed %u", mode_name(how), noise_name(kind.colour), (unsigned)i);
            beat_list beats = estimate_default(PEP_SENSOR_NONE, &heart, how);
            expect_equal(beats.count, 0);
            beats_free(&beats);
        }
    }
    recording_free(&heart);
}

TEST_CASES(good_ecg_with_a_wave_of_pure_noise_gives_beats_and_no_pep) {
    recording heart = quiet_recording(RATE_HZ, 180);
    for (pep_sensor sensor = PEP_SENSOR_BCG; sensor <= PEP_SENSOR_ICG; sensor++) {
        for (uint32_t i = 0; i < 4 * NOISE_COLOURS; i++) {
            const noise kind = {(noise_colour)(i % NOISE_COLOURS), 1, i};
            name_case("%s, %s, seed %u", sensor_name(sensor), noise_name(kind.colour), (unsigned)i);
            replace_with_noise(recording_wave(&heart, sensor), heart.count, kind);
            beat_list beats = estimate_default(sensor, &heart, PRIMED);
            expect_equal(score_from(&beats, &heart, 0).missed, 0);
            expect_equal(beats_with_status(&beats, PEP_BEAT_OK), 0);
            beats_free(&beats);
        }
    }
    recording_free(&heart);
}

TEST_CASES(flat_or_missing_channel_gives_no_beats_or_no_pep) {
    static const float LEVELS[] = {0, 2048, -8e6f, FLT_MAX, INFINITY, NAN};
    for (size_t i = 0; i < LENGTH(LEVELS) * MODES; i++) {
        const mode how = (mode)(i % MODES);
        const float level = LEVELS[i / MODES];
        name_case("%s, all %g", mode_name(how), (double)level);
        recording heart = quiet_recording(RATE_HZ, 40);
        fill_samples(heart.bcg, 0, heart.count, level);
        beat_list ecg_only = estimate_default(BCG, &heart, how);
        expect_equal(score_from(&ecg_only, &heart, LEARNING_S).missed, 0);
        expect_equal(beats_with_status(&ecg_only, PEP_BEAT_OK), 0);
        fill_samples(heart.ecg, 0, heart.count, level);
        beat_list nothing = estimate_default(BCG, &heart, how);
        expect_equal(nothing.count, 0);
        beats_free(&nothing);
        beats_free(&ecg_only);
        recording_free(&heart);
    }
}

TEST_CASES(drift_or_hum_without_a_heart_gives_no_beats) {
    static const double TONES_HZ[] = {0.25, 1.2, 10, 16.7, 50, 60};
    recording heart = quiet_recording(RATE_HZ, 60);
    for (size_t i = 0; i < LENGTH(TONES_HZ); i++) {
        name_case("%g Hz", TONES_HZ[i]);
        replace_with_noise(heart.ecg, heart.count, (noise){NOISE_WHITE, 0.002, 1});
        add_tone(heart.ecg, heart.count, TONES_HZ[i] / RATE_HZ, 1);
        beat_list beats = estimate_default(PEP_SENSOR_NONE, &heart, PRIMED);
        expect_equal(beats.count, 0);
        beats_free(&beats);
    }
    recording_free(&heart);
}

static void drop_opening(recording *heart, size_t count) {
    heart->count -= count;
    memmove(heart->ecg, heart->ecg + count, heart->count * sizeof(float));
    memmove(heart->bcg, heart->bcg + count, heart->count * sizeof(float));
    for (size_t i = 0; i < heart->truth.count; i++) {
        heart->truth.items[i].r.sample -= (int64_t)count;
    }
}

TEST_CASES(beat_in_the_first_200_ms_is_found) {
    for (size_t first_r_ms = 70; first_r_ms < 200; first_r_ms += 40) {
        name_case("R at %u ms", (unsigned)first_r_ms);
        recording heart = quiet_recording(1000, 15);
        drop_opening(&heart, (size_t)heart.truth.items[0].r.sample - first_r_ms);
        beat_list beats = estimate_default(BCG, &heart, PRIMED);
        expect_nothing_wrong(score_from(&beats, &heart, 0), BCG);
        expect_all_timed(score_from(&beats, &heart, 0.2), BCG);
        beats_free(&beats);
        recording_free(&heart);
    }
}

TEST_CASES(recording_of_two_seconds_gives_its_beats_and_a_shorter_one_invents_none) {
    static const double LENGTHS_S[] = {0, 0.002, 0.3, 1.2, 2, 3};
    for (size_t i = 0; i < LENGTH(LENGTHS_S); i++) {
        name_case("%g s", LENGTHS_S[i]);
        recording heart = quiet_recording(RATE_HZ, LENGTHS_S[i]);
        beat_list beats = estimate_default(BCG, &heart, PRIMED);
        expect_between(beats.count, 0, heart.truth.count);
        if (LENGTHS_S[i] >= 2) {
            expect_nothing_wrong(score_from(&beats, &heart, 0), BCG);
        }
        beats_free(&beats);
        recording_free(&heart);
    }
}

TEST_CASES(run_of_constant_clipped_or_missing_samples_costs_only_its_own_beats) {
    static const float LEVELS[] = {0, 2, -2, 1000, INFINITY, NAN};
    for (size_t i = 0; i < 2 * LENGTH(LEVELS); i++) {
        const float level = LEVELS[i / 2];
        name_case("%s at %g", i % 2 ? "both channels" : "the wave", (double)level);
        recording heart = quiet_recording(RATE_HZ, 45);
        const size_t first = sample_at(&heart, FAULT_S);
        const size_t end = sample_at(&heart, FAULT_S + 5);
        fill_samples(heart.bcg, first, end, level);
        if (i % 2) {
            fill_samples(heart.ecg, first, end, level);
            forget_truth_between(&heart, first, end);
        }
        beat_list beats = estimate_default(BCG, &heart, PRIMED);
        expect_recovery(&beats, &heart, FAULT_S + 5);
        expect_all_timed(score_from(&beats, &heart, FAULT_S + 7), BCG);
        expect_equal(score_between(&beats, &heart, FAULT_S, FAULT_S + 4.9).timed, 0);
        beats_free(&beats);
        recording_free(&heart);
    }
}

enum { VICTIM = 25 }; /* the beat that a brief fault falls in */

static void expect_only_victim_declined(const beat_list *beats, const recording *heart,
                                        pep_beat_status status) {
    const score result = score_from(beats, heart, LEARNING_S);
    expect_nothing_wrong(result, BCG);
    expect_equal(result.timed, result.normal - 1);
    expect_equal(beats_nearest(beats, beat_position(&heart->truth.items[VICTIM]))->status, status);
    expect_equal(beats_with_flag(beats, PEP_FLAG_RELEARNED), 0);
}

TEST_CASES(beat_with_a_hole_in_its_wave_is_a_gap) {
    recording heart = quiet_recording(RATE_HZ, 35);
    const size_t r = (size_t)heart.truth.items[VICTIM].r.sample;
    fill_samples(heart.bcg, r + sample_at(&heart, 0.06), r + sample_at(&heart, 0.1), NAN);
    beat_list beats = estimate_default(BCG, &heart, PRIMED);
    expect_only_victim_declined(&beats, &heart, PEP_BEAT_GAP);
    beats_free(&beats);
    recording_free(&heart);
}

TEST_CASES(beat_that_reaches_the_limit_of_either_channel_is_clipped) {
    static const float LIMIT = 1.5f;
    for (pep_sensor channel = PEP_SENSOR_NONE; channel <= PEP_SENSOR_BCG; channel++) {
        name_case("%s", sensor_name(channel));
        recording heart = quiet_recording(RATE_HZ, 35);
        float *samples = recording_wave(&heart, channel) + heart.truth.items[VICTIM].r.sample -
                         sample_at(&heart, 0.05);
        for (size_t i = 0; i < sample_at(&heart, 0.25); i++) {
            samples[i] = fmaxf(fminf(3 * samples[i], LIMIT), -LIMIT);
        }
        beat_list beats = estimate_default(BCG, &heart, PRIMED);
        expect_only_victim_declined(&beats, &heart, PEP_BEAT_CLIPPED);
        beats_free(&beats);
        recording_free(&heart);
    }
}

TEST_CASES(declared_step_of_gain_costs_one_beat) {
    recording heart = quiet_recording(RATE_HZ, 35);
    const size_t step = (size_t)heart.truth.items[VICTIM].r.sample + sample_at(&heart, 0.09);
    scale_samples(heart.ecg + step, heart.count - step, 0.7f, 20);
    scale_samples(heart.bcg + step, heart.count - step, 2, -20);
    const pep_config config = pep_config_defaults(BCG, RATE_HZ);
    stream live = stream_open(&config);
    stream_push(&live, &heart, 0, step);
    assert_ok(pep_estimator_disturb(live.estimator));
    stream_push(&live, &heart, step, heart.count);
    beat_list beats = stream_close(&live);
    expect_only_victim_declined(&beats, &heart, PEP_BEAT_GAP);
    beats_free(&beats);
    recording_free(&heart);
}

TEST_CASES(declared_gap_is_the_same_as_missing_samples) {
    static const double GAPS_S[] = {0.002, 0.3, 2, 7};
    for (size_t i = 0; i < LENGTH(GAPS_S); i++) {
        name_case("%g s", GAPS_S[i]);
        recording heart = quiet_recording(RATE_HZ, 40);
        const size_t first = sample_at(&heart, FAULT_S);
        const size_t end = first + sample_at(&heart, GAPS_S[i]);
        const pep_config config = pep_config_defaults(BCG, RATE_HZ);
        stream live = stream_open(&config);
        stream_push(&live, &heart, 0, first);
        assert_ok(pep_estimator_skip(live.estimator, end - first, beats_collect, &live.beats));
        stream_push(&live, &heart, end, heart.count);
        beat_list declared = stream_close(&live);
        fill_samples(heart.ecg, first, end, NAN);
        fill_samples(heart.bcg, first, end, NAN);
        beat_list missing = estimate(&config, &heart, LIVE);
        expect_same_beats(&declared, &missing, 0, 0.1);
        expect_all_timed(score_from(&declared, &heart, FAULT_S + GAPS_S[i] + 1), BCG);
        beats_free(&missing);
        beats_free(&declared);
        recording_free(&heart);
    }
}

/* Plays the recording, skips until sample `resume`, plays it again, and scores that second run. */
static void expect_true_times_from(const recording *heart, int64_t resume) {
    const pep_config config = pep_config_defaults(BCG, heart->rate_hz);
    stream live = stream_open(&config);
    stream_push(&live, heart, 0, heart->count);
    assert_ok(pep_estimator_skip(live.estimator, (uint64_t)resume - heart->count, beats_collect,
                                 &live.beats));
    beats_free(&live.beats);
    stream_push(&live, heart, 0, heart->count);
    beat_list beats = stream_close(&live);
    for (size_t i = 0; i < beats.count; i++) {
        beats.items[i].r.sample -= resume;
    }
    expect_all_timed(score_from(&beats, heart, 0), BCG);
    assert_nan(beats.items[0].rr_ms);
    beats_free(&beats);
}

TEST_CASES(times_stay_true_across_and_beyond_2_to_the_31_samples) {
    static const float RATES_HZ[] = {250, 499.31f, 1000};
    static const int POWERS[] = {24, 31, 32, 33, 34, 45};
    for (size_t i = 0; i < LENGTH(RATES_HZ); i++) {
        recording heart = quiet_recording(RATES_HZ[i], 20);
        for (size_t k = 0; k < LENGTH(POWERS); k++) {
            name_case("%g Hz, across 2^%d", (double)RATES_HZ[i], POWERS[k]);
            expect_true_times_from(&heart, ((int64_t)1 << POWERS[k]) - (int64_t)heart.count / 2);
        }
        recording_free(&heart);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(s_deeper_than_r_keeps_the_mark_on_one_lobe),
        cmocka_unit_test(t_taller_than_r_is_no_beat),
        cmocka_unit_test(amplitude_that_changes_tenfold_halfway_is_followed),
        cmocka_unit_test(seconds_of_noise_at_the_start_give_no_beats_and_spoil_none),
        cmocka_unit_test(burst_of_noise_invents_no_beats),
        cmocka_unit_test(motion_on_the_wave_gives_noisy_beats_or_honest_error_bars),
        cmocka_unit_test(pure_noise_gives_no_beats),
        cmocka_unit_test(good_ecg_with_a_wave_of_pure_noise_gives_beats_and_no_pep),
        cmocka_unit_test(flat_or_missing_channel_gives_no_beats_or_no_pep),
        cmocka_unit_test(drift_or_hum_without_a_heart_gives_no_beats),
        cmocka_unit_test(beat_in_the_first_200_ms_is_found),
        cmocka_unit_test(recording_of_two_seconds_gives_its_beats_and_a_shorter_one_invents_none),
        cmocka_unit_test(run_of_constant_clipped_or_missing_samples_costs_only_its_own_beats),
        cmocka_unit_test(beat_with_a_hole_in_its_wave_is_a_gap),
        cmocka_unit_test(beat_that_reaches_the_limit_of_either_channel_is_clipped),
        cmocka_unit_test(declared_step_of_gain_costs_one_beat),
        cmocka_unit_test(declared_gap_is_the_same_as_missing_samples),
        cmocka_unit_test(times_stay_true_across_and_beyond_2_to_the_31_samples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
