/* Mains hum and a radio's comb: their removal, and the search for the comb. */
#include "estimate.h"
#include "guarded.h"
#include "interference.h"
#include "pep/noise.h"

/* The most that any one beat may move. A faster heart leaves less quiet time to learn a comb in,
 * and what is left of it then acts as noise. */
static double unmoved_ms(const pep_simulator_config *body) {
    return body->heart_rate_bpm > 80 ? 1.2 : 0.5;
}

/* The beats under the interference that `body` describes are those without it and its removal. */
static void expect_unmoved(pep_simulator_config body, float comb_hz) {
    recording dirty = recording_simulate(&body, 40);
    const double tone_hz = (double)(body.mains_level > 0 ? body.mains_hz : body.comb_hz);
    const double level = (double)(body.mains_level + body.comb_level);
    body.mains_level = body.comb_level = 0;
    recording clean = recording_simulate(&body, 40);
    for (pep_sensor sensor = PEP_SENSOR_BCG; sensor <= PEP_SENSOR_ICG; sensor++) {
        name_case("%s at %g Hz, %g bpm, %g of %g Hz", sensor_name(sensor), (double)body.rate_hz,
                  (double)body.heart_rate_bpm, level, tone_hz);
        pep_config config = pep_config_defaults(sensor, body.rate_hz);
        config.comb_hz = comb_hz;
        beat_list cleaned = estimate(&config, &dirty, PRIMED);
        config.comb_hz = 0;
        config.remove_mains = false;
        beat_list plain = estimate(&config, &clean, PRIMED);
        expect_same_beats(&cleaned, &plain, 0, unmoved_ms(&body));
        beats_free(&plain);
        beats_free(&cleaned);
    }
    recording_free(&clean);
    recording_free(&dirty);
}

TEST_CASES(mains_on_or_slightly_off_50_or_60_hz_moves_no_landmark) {
    static const struct {
        float rate_hz, mains_hz, level;
    } CASES[] = {{1000, 50, 0},      {1000, 50, 1},    {1000, 60, 1},
                 {500, 49.8f, 0.3f}, {500, 50.05f, 1}, {500, 60.2f, 0.3f},
                 {250, 59.95f, 1},   {128, 50, 0.3f},  {499.31f, 50, 0.3f}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        pep_simulator_config body = quiet_config(CASES[i].rate_hz);
        body.mains_hz = CASES[i].mains_hz;
        body.mains_level = CASES[i].level;
        expect_unmoved(body, 0);
    }
}

TEST_CASES(comb_at_a_given_fundamental_moves_no_landmark) {
    static const float COMBS_HZ[] = {5, 7.8125f, 10, 22.2f};
    for (size_t i = 0; i < LENGTH(COMBS_HZ); i++) {
        pep_simulator_config body = quiet_config(1000);
        body.comb_hz = COMBS_HZ[i];
        body.comb_level = 0.2f;
        expect_unmoved(body, COMBS_HZ[i]);
    }
}

/* Every line of the comb then lies on a harmonic of the heart, which must not go with it. */
TEST_CASES(comb_locked_to_the_heart_moves_no_landmark) {
    pep_simulator_config body = quiet_config(1000);
    body.heart_rate_bpm = 60;
    body.rr_jitter_ms = body.rr_breathing_ms = body.rr_slow_ms = 0;
    expect_unmoved(body, body.comb_hz);
    body.comb_level = 0.2f;
    expect_unmoved(body, body.comb_hz);
}

TEST_CASES(live_stream_learns_through_mains_and_comb_together) {
    pep_simulator_config body = quiet_config(1000);
    body.mains_level = 0.5f;
    body.comb_level = 0.2f;
    recording heart = recording_simulate(&body, 40);
    pep_config config = pep_config_defaults(PEP_SENSOR_BCG, body.rate_hz);
    config.comb_hz = body.comb_hz;
    beat_list beats = estimate(&config, &heart, LIVE);
    expect_all_timed(score_from(&beats, &heart, LEARNING_S), PEP_SENSOR_BCG);
    beats_free(&beats);
    recording_free(&heart);
}

/* The fundamental, or 0. */
static float find_comb(const float *samples, size_t count, float rate_hz) {
    float comb_hz = 0;
    void *memory = guarded_new(pep_noise_comb_size());
    const pep_status status =
        pep_noise_comb(samples, count, rate_hz, &comb_hz, memory, pep_noise_comb_size());
    guarded_free(memory);
    assert_int_equal(status, comb_hz > 0 ? PEP_OK : PEP_ERROR_NO_RESULT);
    return comb_hz;
}

TEST_CASES(comb_is_found_well_enough_to_be_removed) {
    static const struct {
        float rate_hz, comb_hz, bpm;
    } CASES[] = {{1000, 10, 70},  {1000, 10, 60},     {250, 7.8125f, 90},
                 {500, 4.5f, 70}, {499.31f, 20, 140}, {2000, 33.3f, 50}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        pep_simulator_config body = quiet_config(CASES[i].rate_hz);
        body.comb_hz = CASES[i].comb_hz;
        body.heart_rate_bpm = CASES[i].bpm;
        body.comb_level = 0.2f;
        recording heart = recording_simulate(&body, 30);
        const float found_hz = find_comb(heart.bcg, heart.count, heart.rate_hz);
        name_case("%g Hz at %g Hz", (double)body.comb_hz, (double)body.rate_hz);
        expect_near(found_hz, body.comb_hz, 0.01);
        expect_unmoved(body, found_hz);
        recording_free(&heart);
    }
}

/* At 220 a minute, with no variation at all, an SCG is: see pep_noise_comb(). */
TEST_CASES(steady_heart_is_not_taken_for_a_comb) {
    for (int bpm = 40; bpm <= 200; bpm += 20) {
        pep_simulator_config body = quiet_config(500);
        body.heart_rate_bpm = (float)bpm;
        body.rr_jitter_ms = body.rr_breathing_ms = body.rr_slow_ms = 0;
        body.mains_level = bpm % 40 ? 0.1f : 0;
        recording heart = recording_simulate(&body, 30);
        for (pep_sensor sensor = PEP_SENSOR_NONE; sensor <= PEP_SENSOR_ICG; sensor++) {
            name_case("%s, %d bpm", sensor_name(sensor), bpm);
            expect_equal(find_comb(recording_wave(&heart, sensor), heart.count, heart.rate_hz), 0);
        }
        recording_free(&heart);
    }
}

TEST_CASES(noise_or_a_flat_line_has_no_comb) {
    enum { RATE_HZ = 250, COUNT = 30 * RATE_HZ };
    float *samples = guarded_new(COUNT * sizeof *samples);
    expect_equal(find_comb(samples, COUNT, RATE_HZ), 0); /* all NaN */
    for (uint32_t seed = 0; seed < 10 * NOISE_COLOURS; seed++) {
        name_case("seed %u", (unsigned)seed);
        fill_samples(samples, 0, COUNT, 1);
        add_noise(samples, COUNT, RATE_HZ,
                  (noise){(noise_colour)(seed % NOISE_COLOURS), seed ? 1 : 0, seed});
        expect_equal(find_comb(samples, COUNT, RATE_HZ), 0);
    }
    guarded_free(samples);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mains_on_or_slightly_off_50_or_60_hz_moves_no_landmark),
        cmocka_unit_test(comb_at_a_given_fundamental_moves_no_landmark),
        cmocka_unit_test(comb_locked_to_the_heart_moves_no_landmark),
        cmocka_unit_test(live_stream_learns_through_mains_and_comb_together),
        cmocka_unit_test(comb_is_found_well_enough_to_be_removed),
        cmocka_unit_test(steady_heart_is_not_taken_for_a_comb),
        cmocka_unit_test(noise_or_a_flat_line_has_no_comb),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
