#include "two_waves.h"

#include "interference.h"

static const double BEFORE_R_S = 0.1, AFTER_R_S = 0.3;
static const double NOISE_RMS = 0.01;

pep_simulator_config two_waves_config(void) {
    pep_simulator_config body = quiet_config(250);
    body.pep_ms = 55;
    return body;
}

static double bell(double ms) {
    const double width_ms = 8;
    return exp(-0.5 * (ms / width_ms) * (ms / width_ms));
}

/* A trough at 0 between two peaks, like H, I and J. */
static double figure(double ms) {
    return 0.6 * (bell(ms + SECOND_WAVE_MS / 2.0) + bell(ms - SECOND_WAVE_MS / 2.0)) - bell(ms);
}

static void plant_beat(recording *heart, const pep_beat *truth, double second_share) {
    const size_t first = (size_t)truth->r.sample - sample_at(heart, BEFORE_R_S);
    const size_t end = (size_t)truth->r.sample + sample_at(heart, AFTER_R_S);
    for (size_t i = first; i < end && i < heart->count; i++) {
        const double ms = ((double)i - beat_position(truth)) * 1000 / (double)heart->rate_hz -
                          (double)truth->pep_ms;
        heart->bcg[i] +=
            (float)((1 - second_share) * figure(ms) + second_share * figure(ms - SECOND_WAVE_MS));
    }
}

void plant_two_waves(recording *heart, double first_s, double second_share) {
    const size_t first = sample_at(heart, first_s);
    fill_samples(heart->bcg, first, heart->count, 0);
    add_noise(heart->bcg + first, heart->count - first, heart->rate_hz,
              (noise){NOISE_WHITE, NOISE_RMS, 1});
    for (size_t i = 0; i < heart->truth.count; i++) {
        if ((size_t)heart->truth.items[i].r.sample >= first + sample_at(heart, BEFORE_R_S)) {
            plant_beat(heart, &heart->truth.items[i], second_share);
        }
    }
}

recording two_waves_recording(const pep_simulator_config *body, double seconds,
                              double second_share) {
    recording heart = recording_simulate(body, seconds);
    plant_two_waves(&heart, 0, second_share);
    return heart;
}

void expect_wave_timed(const beat_list *beats, const recording *heart, double first_s,
                       double later_ms) {
    const score result = score_from(beats, heart, first_s);
    assert_true(result.normal > 0);
    expect_equal(result.timed, result.normal);
    expect_near(result.bias_ms, later_ms, SAME_WAVE_MS);
    expect_between(result.worst_ms - fabs(result.bias_ms), 0, SAME_WAVE_MS);
}
