/* An accelerometer's other axes, helping to time the beats of the main one. */
#include "estimate.h"
#include "guarded.h"
#include "interference.h"

#include <string.h>

static const double NOISE_RMS = 0.25;

/* The main axis is the BCG. The simulator's SCG moves with the same PEP, and has other waves. */
typedef struct {
    recording heart;
    float *axes[PEP_MAX_AXES];
} accelerometer;

static accelerometer noisy_accelerometer(double seconds) {
    pep_simulator_config body = quiet_config(250);
    body.pep_jitter_ms = 3;
    accelerometer made = {recording_simulate(&body, seconds), {NULL}};
    recording *heart = &made.heart;
    made.axes[0] = heart->scg;
    made.axes[1] = memcpy(heart->icg, heart->bcg, heart->count * sizeof(float));
    scale_samples(made.axes[1], heart->count, -1, 9.81f);
    float *const all[] = {heart->bcg, made.axes[0], made.axes[1]};
    for (uint32_t i = 0; i < LENGTH(all); i++) {
        add_noise(all[i], heart->count, heart->rate_hz, (noise){NOISE_WHITE, NOISE_RMS, i + 1});
    }
    return made;
}

static beat_list estimate_in_blocks(const accelerometer *of, size_t axis_count, size_t block) {
    const recording *heart = &of->heart;
    const pep_config config = pep_config_defaults(PEP_SENSOR_BCG, heart->rate_hz);
    const size_t size = pep_estimator_axes_size(&config, axis_count);
    void *memory = guarded_new_at(size, 3);
    stream live = stream_open(&config);
    assert_ok(pep_estimator_enable_axes(live.estimator, axis_count, memory, size));
    for (size_t at = 0; at < heart->count; at += block) {
        const float *const axes[] = {of->axes[0] ? of->axes[0] + at : NULL,
                                     of->axes[1] ? of->axes[1] + at : NULL};
        assert_ok(pep_estimator_push_axes(live.estimator, heart->ecg + at, heart->bcg + at, axes, 1,
                                          block < heart->count - at ? block : heart->count - at,
                                          beats_collect, &live.beats));
    }
    const beat_list beats = stream_close(&live);
    guarded_free(memory);
    return beats;
}

static score score_with(const accelerometer *of, size_t axis_count) {
    beat_list beats = axis_count ? estimate_in_blocks(of, axis_count, of->heart.count)
                                 : estimate_default(PEP_SENSOR_BCG, &of->heart, LIVE);
    const score result = score_from(&beats, &of->heart, 2 * LEARNING_S);
    beats_free(&beats);
    return result;
}

static double cover(score result) {
    return (double)result.covered / (double)result.timed;
}

TEST_CASES(each_axis_lessens_the_error_and_u95_still_covers_it) {
    accelerometer sensor = noisy_accelerometer(900);
    double fewer_rms_ms = (double)INFINITY;
    for (size_t count = 0; count <= PEP_MAX_AXES; count++) {
        name_case("%zu other axes", count);
        const score result = score_with(&sensor, count);
        print_message("%s: RMS error %.2f ms, bias %.2f ms, u95 covers %.3f of %zu beats\n",
                      case_name(), result.rms_ms, result.bias_ms, cover(result), result.timed);
        expect_between(result.rms_ms, 0, 0.95 * fewer_rms_ms);
        expect_between(cover(result), 0.92, 0.995);
        expect_between(result.timed, 0.95 * (double)result.normal, result.normal);
        fewer_rms_ms = result.rms_ms;
    }
    recording_free(&sensor.heart);
}

TEST_CASES(landmark_stays_on_the_main_axis_when_the_others_are_clearer_and_later) {
    accelerometer sensor = noisy_accelerometer(120);
    pep_simulator_config body = quiet_config(250);
    body.pep_jitter_ms = 3;
    body.pep_ms += 25;
    recording later = recording_simulate(&body, 120);
    sensor.axes[0] = later.bcg;
    sensor.axes[1] = later.scg;
    const score helped = score_with(&sensor, PEP_MAX_AXES);
    expect_near(helped.bias_ms, 0, tolerance_ms(PEP_SENSOR_BCG));
    expect_between(helped.rms_ms, 0, score_with(&sensor, 0).rms_ms);
    recording_free(&later);
    recording_free(&sensor.heart);
}

typedef enum { PURE_NOISE, FLAT, MISSING, ABSENT, GAPS, FAULTS } fault;

static void spoil(accelerometer *sensor, size_t axis, fault how) {
    const recording *heart = &sensor->heart;
    float *samples = sensor->axes[axis];
    if (how == GAPS) {
        for (size_t at = 0; at + sample_at(heart, 1) < heart->count; at += sample_at(heart, 2.3)) {
            fill_samples(samples, at, at + sample_at(heart, 0.3 * (double)(axis + 1)), NAN);
        }
        return;
    }
    fill_samples(samples, 0, heart->count, how == MISSING ? NAN : 1);
    if (how == PURE_NOISE) {
        add_noise(samples, heart->count, heart->rate_hz,
                  (noise){NOISE_BAND, 10, 7 + (uint32_t)axis});
    }
    sensor->axes[axis] = how == ABSENT ? NULL : samples;
}

TEST_CASES(axes_of_noise_or_flat_or_with_gaps_do_no_harm) {
    static const char *const NAMES[] = {"pure noise", "flat", "missing", "absent", "gaps"};
    for (fault how = PURE_NOISE; how < FAULTS; how++) {
        name_case("%s", NAMES[how]);
        accelerometer sensor = noisy_accelerometer(300);
        spoil(&sensor, 0, how);
        spoil(&sensor, 1, how);
        const score alone = score_with(&sensor, 0);
        const score result = score_with(&sensor, PEP_MAX_AXES);
        expect_between(result.rms_ms, 0, 1.05 * alone.rms_ms);
        expect_between(result.timed, 0.99 * (double)alone.timed, result.normal);
        expect_between(cover(result), cover(alone) - 0.03, 1);
        recording_free(&sensor.heart);
    }
}

TEST(block_size_does_not_matter) {
    static const size_t BLOCKS[] = {1, 7, 250, 4099};
    accelerometer sensor = noisy_accelerometer(40);
    spoil(&sensor, 1, GAPS);
    beat_list whole = estimate_in_blocks(&sensor, PEP_MAX_AXES, sensor.heart.count);
    for (size_t i = 0; i < LENGTH(BLOCKS); i++) {
        beat_list cut = estimate_in_blocks(&sensor, PEP_MAX_AXES, BLOCKS[i]);
        assert_identical_beats(&cut, &whole);
        beats_free(&cut);
    }
    beats_free(&whole);
    recording_free(&sensor.heart);
}

#define assert_wrong(call) assert_int_equal(call, PEP_ERROR_ARGUMENT)

TEST(only_an_accelerometer_has_axes_and_only_one_or_two) {
    const pep_config bcg = pep_config_defaults(PEP_SENSOR_BCG, 250);
    const pep_config icg = pep_config_defaults(PEP_SENSOR_ICG, 250);
    const size_t size = pep_estimator_axes_size(&bcg, PEP_MAX_AXES);
    assert_int_equal(pep_estimator_axes_size(NULL, 1), 0);
    assert_int_equal(pep_estimator_axes_size(&icg, 1), 0);
    assert_int_equal(pep_estimator_axes_size(&bcg, 0), 0);
    assert_int_equal(pep_estimator_axes_size(&bcg, PEP_MAX_AXES + 1), 0);
    void *memory = guarded_new(size);
    stream live = stream_open(&icg);
    assert_wrong(pep_estimator_enable_axes(live.estimator, 1, memory, size));
    stream_close(&live);
    live = stream_open(&bcg);
    assert_wrong(pep_estimator_enable_axes(NULL, 1, memory, size));
    assert_wrong(pep_estimator_enable_axes(live.estimator, 1, NULL, size));
    assert_wrong(pep_estimator_enable_axes(live.estimator, 0, memory, size));
    assert_wrong(pep_estimator_enable_axes(live.estimator, PEP_MAX_AXES + 1, memory, size));
    assert_int_equal(pep_estimator_enable_axes(live.estimator, PEP_MAX_AXES, memory, size - 1),
                     PEP_ERROR_MEMORY);
    stream_close(&live);
    guarded_free(memory);
}

TEST(axes_are_enabled_before_the_first_push_and_pushed_with_every_argument) {
    const pep_config config = pep_config_defaults(PEP_SENSOR_SCG, 250);
    const size_t size = pep_estimator_axes_size(&config, 1);
    const float x[] = {0};
    const float *const axes[] = {x};
    void *memory = guarded_new(size);
    stream live = stream_open(&config);
    pep_estimator *estimator = live.estimator;
    beat_list *beats = &live.beats;
    assert_int_equal(pep_estimator_push_axes(estimator, x, x, axes, 1, 1, beats_collect, beats),
                     PEP_ERROR_STATE);
    assert_ok(pep_estimator_push(estimator, x, x, 1, beats_collect, beats));
    assert_int_equal(pep_estimator_enable_axes(estimator, 1, memory, size), PEP_ERROR_STATE);
    assert_ok(pep_estimator_reset(estimator));
    assert_ok(pep_estimator_enable_axes(estimator, 1, memory, size));
    assert_wrong(pep_estimator_push_axes(NULL, x, x, axes, 1, 1, beats_collect, beats));
    assert_wrong(pep_estimator_push_axes(estimator, NULL, x, axes, 1, 1, beats_collect, beats));
    assert_wrong(pep_estimator_push_axes(estimator, x, NULL, axes, 1, 1, beats_collect, beats));
    assert_wrong(pep_estimator_push_axes(estimator, x, x, NULL, 1, 1, beats_collect, beats));
    assert_wrong(pep_estimator_push_axes(estimator, x, x, axes, 0, 1, beats_collect, beats));
    assert_wrong(pep_estimator_push_axes(estimator, x, x, axes, 1, 1, NULL, beats));
    assert_ok(pep_estimator_push_axes(estimator, x, x, axes, 1, 1, beats_collect, beats));
    stream_close(&live);
    guarded_free(memory);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_axis_lessens_the_error_and_u95_still_covers_it),
        cmocka_unit_test(landmark_stays_on_the_main_axis_when_the_others_are_clearer_and_later),
        cmocka_unit_test(axes_of_noise_or_flat_or_with_gaps_do_no_harm),
        cmocka_unit_test(block_size_does_not_matter),
        cmocka_unit_test(only_an_accelerometer_has_axes_and_only_one_or_two),
        cmocka_unit_test(axes_are_enabled_before_the_first_push_and_pushed_with_every_argument),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
