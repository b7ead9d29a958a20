/* Other tests trust the simulator's true times, so here they are checked on its samples. */
#include "check.h"
#include "guarded.h"
#include "pep/summary.h"
#include "recording.h"

enum { RATE_HZ = 1000, SEARCH_MS = 8 }; /* so a sample is a millisecond */

static const float HEART_RATES_BPM[] = {40, 60, 150, 220};
static const float PEPS_MS[] = {30, 80, 160};
static const double TRUTH_TOLERANCE_MS = 0.1;

/* A landmark is a maximum of `sign` times the derivative of this order. */
typedef struct {
    pep_sensor sensor;
    int order, sign;
} definition;

/* The tangent's foot is no extremum, and has its own check. */
static const definition DEFINITIONS[] = {
    [PEP_LANDMARK_I] = {PEP_SENSOR_BCG, 0, -1},       [PEP_LANDMARK_J] = {PEP_SENSOR_BCG, 0, 1},
    [PEP_LANDMARK_MC] = {PEP_SENSOR_SCG, 0, 1},       [PEP_LANDMARK_AO] = {PEP_SENSOR_SCG, 0, 1},
    [PEP_LANDMARK_MA] = {PEP_SENSOR_SCG, 0, -1},      [PEP_LANDMARK_RE] = {PEP_SENSOR_SCG, 0, 1},
    [PEP_LANDMARK_AC] = {PEP_SENSOR_SCG, 0, 1},       [PEP_LANDMARK_MO] = {PEP_SENSOR_SCG, 0, -1},
    [PEP_LANDMARK_B] = {PEP_SENSOR_ICG, 0, -1},       [PEP_LANDMARK_C] = {PEP_SENSOR_ICG, 0, 1},
    [PEP_LANDMARK_X] = {PEP_SENSOR_ICG, 0, -1},       [PEP_LANDMARK_BEND] = {PEP_SENSOR_PPG, 2, 1},
    [PEP_LANDMARK_STEEPEST] = {PEP_SENSOR_PPG, 1, 1}, [PEP_LANDMARK_PEAK] = {PEP_SENSOR_PPG, 0, 1}};

static double derivative_at(const float *at, int order) {
    const double before = (double)at[-1];
    const double after = (double)at[1];
    const double by_order[] = {(double)*at, (after - before) / 2, after - 2 * (double)*at + before};
    return by_order[order];
}

/* Looks at every sample near `position`, and puts a parabola through the best. */
static double measured_position(const recording *of, definition what, double position) {
    const float *wave = recording_wave(of, what.sensor);
    const float *best = wave + lround(position);
    for (const float *at = best - SEARCH_MS, *last = best + SEARCH_MS; at <= last; at++) {
        if (what.sign * (derivative_at(at, what.order) - derivative_at(best, what.order)) > 0) {
            best = at;
        }
    }
    const double before = derivative_at(best - 1, what.order);
    const double after = derivative_at(best + 1, what.order);
    const double bend = before - 2 * derivative_at(best, what.order) + after;
    return (double)(best - wave) + (before - after) / (2 * bend);
}

static void check_extrema(const recording *of, const pep_beat *beat) {
    const double r = beat_position(beat);
    const double s = r + (double)beat->s_ms;
    assert_near(measured_position(of, (definition){PEP_SENSOR_NONE, 0, 1}, r), r,
                TRUTH_TOLERANCE_MS);
    assert_near(measured_position(of, (definition){PEP_SENSOR_NONE, 0, -1}, s), s,
                TRUTH_TOLERANCE_MS);
    for (size_t mark = 0; mark < LENGTH(DEFINITIONS); mark++) {
        const double truth = r + (double)beat->landmark_ms[mark];
        if (mark != PEP_LANDMARK_TANGENT) {
            assert_near(measured_position(of, DEFINITIONS[mark], truth), truth, TRUTH_TOLERANCE_MS);
        }
    }
}

static void check_tangent(const recording *of, const pep_beat *beat) {
    const double r = beat_position(beat);
    const long steepest = lround(r + (double)beat->landmark_ms[PEP_LANDMARK_STEEPEST]);
    float level = of->ppg[steepest];
    for (long i = 1; i < lroundf(beat->rr_ms); i++) {
        level = fminf(level, of->ppg[steepest - i]);
    }
    const double rise = (double)(of->ppg[steepest] - level) / derivative_at(of->ppg + steepest, 1);
    assert_near((double)steepest - rise - r, beat->landmark_ms[PEP_LANDMARK_TANGENT],
                TRUTH_TOLERANCE_MS);
}

static void check_order(const pep_beat *beat) {
    static const pep_landmark EARLIER_LATER[][2] = {
        {PEP_LANDMARK_I, PEP_LANDMARK_J},           {PEP_LANDMARK_J, PEP_LANDMARK_AC},
        {PEP_LANDMARK_MC, PEP_LANDMARK_AO},         {PEP_LANDMARK_AO, PEP_LANDMARK_MA},
        {PEP_LANDMARK_MA, PEP_LANDMARK_RE},         {PEP_LANDMARK_RE, PEP_LANDMARK_AC},
        {PEP_LANDMARK_AC, PEP_LANDMARK_MO},         {PEP_LANDMARK_B, PEP_LANDMARK_C},
        {PEP_LANDMARK_C, PEP_LANDMARK_X},           {PEP_LANDMARK_AO, PEP_LANDMARK_BEND},
        {PEP_LANDMARK_BEND, PEP_LANDMARK_STEEPEST}, {PEP_LANDMARK_TANGENT, PEP_LANDMARK_STEEPEST},
        {PEP_LANDMARK_STEEPEST, PEP_LANDMARK_PEAK}};
    const float *at = beat->landmark_ms;
    for (size_t i = 0; i < LENGTH(EARLIER_LATER); i++) {
        assert_between(at[EARLIER_LATER[i][1]] - at[EARLIER_LATER[i][0]], 10, 400);
    }
    assert_between(at[PEP_LANDMARK_MC], beat->qrs_onset_ms, beat->pep_ms);
    assert_between(beat->s_ms, 0, beat->qrs_end_ms);
    assert_near(at[PEP_LANDMARK_X], at[PEP_LANDMARK_AC], 5); /* both are the valve's closing */
    assert_near(at[PEP_LANDMARK_I], beat->pep_ms, 0.01);
    assert_near(at[PEP_LANDMARK_AO], beat->pep_ms, 0.01);
    assert_near(at[PEP_LANDMARK_B], beat->pep_ms, 0.01);
}

TEST(true_times_are_the_extrema_of_the_samples_and_in_physiological_order) {
    for (size_t i = 0; i < LENGTH(HEART_RATES_BPM) * LENGTH(PEPS_MS); i++) {
        pep_simulator_config config = recording_steady_config(RATE_HZ);
        config.heart_rate_bpm = HEART_RATES_BPM[i / LENGTH(PEPS_MS)];
        config.pep_ms = PEPS_MS[i % LENGTH(PEPS_MS)];
        recording made = recording_simulate(&config, 5);
        const pep_beat *beat = beats_nearest(&made.truth, 3 * RATE_HZ);
        assert_near(beat->rr_ms, 60000 / config.heart_rate_bpm, 0.01);
        assert_near(beat->pep_ms, config.pep_ms, 0);
        check_extrema(&made, beat);
        check_tangent(&made, beat);
        check_order(beat);
        recording_free(&made);
    }
}

TEST(far_pulse_is_the_near_one_delayed) {
    const pep_simulator_config config = recording_steady_config(RATE_HZ);
    recording made = recording_simulate(&config, 4);
    const size_t delay = (size_t)config.far_delay_ms;
    for (size_t i = 0; i + delay < made.count; i++) {
        assert_near(made.far_ppg[i + delay], made.ppg[i], 1e-6);
    }
    recording_free(&made);
}

TEST(blocks_alignment_reset_and_unwanted_channels_change_nothing) {
    pep_simulator_config config = pep_simulator_config_defaults(249.7f);
    config.ectopic_share = 0.2f;
    config.mains_level = config.comb_level = 0.1f;
    recording whole = recording_simulate(&config, 10);
    const size_t size = pep_simulator_size(&config);
    for (size_t offset = 0; offset < GUARDED_ALIGNMENTS; offset++) {
        void *memory = guarded_new_at(size, offset);
        float *scg = guarded_new(whole.count * sizeof *scg);
        pep_simulator *simulator = NULL;
        beat_list truth = {0};
        assert_ok(pep_simulator_init(&simulator, memory, size, &config));
        assert_ok(pep_simulator_pull(simulator, &(pep_simulator_output){.ecg = scg}, 100 * offset,
                                     NULL, NULL));
        assert_ok(pep_simulator_reset(simulator));
        for (size_t done = 0, block = 1 + 7 * offset; done < whole.count; done += block) {
            block = block < whole.count - done ? block : whole.count - done;
            assert_ok(pep_simulator_pull(simulator, &(pep_simulator_output){.scg = scg + done},
                                         block, beats_collect, &truth));
        }
        assert_memory_equal(scg, whole.scg, whole.count * sizeof *scg);
        assert_identical_beats(&truth, &whole.truth);
        beats_free(&truth);
        guarded_free(scg);
        guarded_free(memory);
    }
    recording_free(&whole);
}

TEST(another_seed_gives_another_recording) {
    pep_simulator_config config = pep_simulator_config_defaults(100);
    recording first = recording_simulate(&config, 3);
    config.seed++;
    recording second = recording_simulate(&config, 3);
    assert_true(first.ecg[0] != second.ecg[0]);
    assert_true(first.truth.items[1].rr_ms != second.truth.items[1].rr_ms);
    recording_free(&first);
    recording_free(&second);
}

TEST(adc_rounds_to_whole_codes_and_clips_at_full_scale) {
    const uint32_t depths[] = {4, 10, 24};
    pep_simulator_config config = pep_simulator_config_defaults(250);
    config.mains_level = 2; /* enough to clip */
    recording analogue = recording_simulate(&config, 3);
    for (size_t k = 0; k < LENGTH(depths); k++) {
        config.adc_bits = depths[k];
        recording digital = recording_simulate(&config, 3);
        const double step = 4 / ldexp(1, (int)depths[k]);
        for (size_t i = 0; i < digital.count; i++) {
            const double clipped = fmin(fmax((double)analogue.bcg[i], -2), 2 - step);
            assert_near(digital.bcg[i], roundf(digital.bcg[i]), 0);
            assert_near((double)digital.bcg[i] * step - 2, clipped, step / 2 + 1e-7);
        }
        recording_free(&digital);
    }
    recording_free(&analogue);
}

/* The RMS of what `config` adds to a steady recording's channel. */
static double added_rms(const pep_simulator_config *config, pep_sensor sensor) {
    const pep_simulator_config steady = recording_steady_config(config->rate_hz);
    recording clean = recording_simulate(&steady, 30);
    recording dirty = recording_simulate(config, 30);
    double squares = 0;
    for (size_t i = 0; i < clean.count; i++) {
        const float added = recording_wave(&dirty, sensor)[i] - recording_wave(&clean, sensor)[i];
        squares += (double)(added * added);
    }
    recording_free(&clean);
    recording_free(&dirty);
    return sqrt(squares / (double)clean.count);
}

TEST(noise_mains_and_comb_have_the_levels_asked_for) {
    pep_simulator_config config = recording_steady_config(250);
    config.ecg_noise_level = 0.1f;
    config.wave_noise_level = 0.3f;
    assert_near(added_rms(&config, PEP_SENSOR_NONE), 0.1, 0.003);
    assert_near(added_rms(&config, PEP_SENSOR_ICG), 0.3, 0.009);
    config = recording_steady_config(250);
    config.mains_level = 0.2f;
    assert_near(added_rms(&config, PEP_SENSOR_NONE), 0.2 / sqrt(2), 1e-4);
    config.mains_level = 0;
    config.comb_level = 0.2f;
    assert_near(added_rms(&config, PEP_SENSOR_BCG),
                0.2 * sqrt((1 + 1.0 / 4 + 1.0 / 9 + 1.0 / 16) / 2), 1e-4);
}

TEST(heart_rate_and_pep_follow_their_ramp) {
    pep_simulator_config config = recording_steady_config(20);
    config.end_heart_rate_bpm = 150;
    config.end_pep_ms = 40;
    recording made = recording_simulate(&config, 100);
    for (size_t i = 0; i + 1 < made.truth.count; i++) {
        const double time_s = pep_time_seconds(made.truth.items[i].r, 20);
        const double share = fmin(fmax((time_s - 20) / 60, 0), 1);
        assert_near(made.truth.items[i].pep_ms, 80 - 40 * share, 0.01);
        assert_near(60000 / made.truth.items[i + 1].rr_ms, 70 + 80 * share, 0.01);
    }
    assert_near(made.truth.count, (20 * 70 + 60 * 110 + 20 * 150) / 60.0, 2);
    recording_free(&made);
}

TEST(jitter_has_the_deviation_asked_for) {
    pep_simulator_config config = recording_steady_config(20);
    config.rr_jitter_ms = 30;
    config.pep_jitter_ms = 4;
    recording made = recording_simulate(&config, 900);
    pep_tally rr = {{0}};
    pep_tally pep = {{0}};
    for (size_t i = 0; i < made.truth.count; i++) {
        assert_ok(pep_tally_push(&rr, (double)made.truth.items[i].rr_ms));
        assert_ok(pep_tally_push(&pep, (double)made.truth.items[i].pep_ms));
    }
    pep_summary summary;
    assert_ok(pep_tally_summary(&rr, &summary));
    assert_near(summary.sd, 30, 2); /* three standard errors */
    assert_ok(pep_tally_summary(&pep, &summary));
    assert_near(summary.sd, 4, 0.27);
    recording_free(&made);
}

static void check_ectopic_share(float share) {
    pep_simulator_config config = recording_steady_config(20);
    config.heart_rate_bpm = 60;
    config.ectopic_share = share;
    recording made = recording_simulate(&config, 1000);
    assert_near(made.truth.count, 1000, 1);
    assert_near(beats_with_status(&made.truth, PEP_BEAT_ECTOPIC), 1000 * share, 200 * share);
    for (size_t i = 0; i + 1 < made.truth.count; i++) {
        const pep_beat *beat = &made.truth.items[i];
        if (beat->status == PEP_BEAT_ECTOPIC) {
            assert_int_equal(beat->flags, PEP_FLAG_ECTOPIC);
            assert_nan(beat->pep_ms);
            assert_between(beat->rr_ms, 500, 800);
            assert_near(beat->rr_ms + beat[1].rr_ms, 2000, 0.01); /* a full pause */
        }
    }
    recording_free(&made);
}

TEST(ectopic_beats_come_early_and_at_the_share_asked_for) {
    check_ectopic_share(0);
    check_ectopic_share(0.2f);
    check_ectopic_share(0.5f);
}

TEST(wildest_settings_lose_no_beat_and_stay_finite) {
    pep_simulator_config config = pep_simulator_config_defaults(20);
    config.heart_rate_bpm = 220;
    config.end_heart_rate_bpm = 20;
    config.ramp_start_s = 60;
    config.rr_jitter_ms = config.rr_breathing_ms = config.rr_slow_ms = config.transit_ms = 300;
    config.pep_jitter_ms = 10;
    config.ectopic_share = 0.3f;
    recording made = recording_simulate(&config, 200);
    assert_true(made.truth.count > 200);
    for (size_t i = 1; i < made.truth.count; i++) {
        const pep_beat *beat = &made.truth.items[i];
        assert_near((beat_position(beat) - beat_position(beat - 1)) * 50, beat->rr_ms, 0.01);
    }
    for (size_t i = 0; i < made.count; i++) {
        assert_between(made.far_ppg[i], -1, 4);
    }
    recording_free(&made);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(true_times_are_the_extrema_of_the_samples_and_in_physiological_order),
        cmocka_unit_test(far_pulse_is_the_near_one_delayed),
        cmocka_unit_test(blocks_alignment_reset_and_unwanted_channels_change_nothing),
        cmocka_unit_test(another_seed_gives_another_recording),
        cmocka_unit_test(adc_rounds_to_whole_codes_and_clips_at_full_scale),
        cmocka_unit_test(noise_mains_and_comb_have_the_levels_asked_for),
        cmocka_unit_test(heart_rate_and_pep_follow_their_ramp),
        cmocka_unit_test(jitter_has_the_deviation_asked_for),
        cmocka_unit_test(ectopic_beats_come_early_and_at_the_share_asked_for),
        cmocka_unit_test(wildest_settings_lose_no_beat_and_stay_finite),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
