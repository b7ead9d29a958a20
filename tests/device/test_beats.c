/* Beats from the device, against the estimator run directly and against planted truth. */
#include "bench.h"
#include "estimate.h"
#include "guarded.h"

enum { PAIRS = PEP_PACKET_CODES / 2 };

typedef struct {
    recording signals;
    int16_t *bcg, *ecg;
} codes;

static codes simulate_codes(unsigned rate_hz, double seconds) {
    codes made = {.signals = quiet_recording((float)rate_hz, seconds)};
    made.bcg = guarded_new(made.signals.count * sizeof *made.bcg);
    made.ecg = guarded_new(made.signals.count * sizeof *made.ecg);
    for (size_t i = 0; i < made.signals.count; i++) {
        made.bcg[i] = (int16_t)lroundf(2048 + 900 * made.signals.bcg[i]);
        made.ecg[i] = (int16_t)lroundf(2048 + 900 * made.signals.ecg[i]);
    }
    return made;
}

static void free_codes(codes *unwanted) {
    recording_free(&unwanted->signals);
    guarded_free(unwanted->bcg);
    guarded_free(unwanted->ecg);
}

static void play(bench *self, const codes *input, size_t first, size_t end) {
    bench_play(self, input->bcg + first, input->ecg + first, end - first);
}

static void push(stream *direct, const codes *input, size_t first, size_t end) {
    assert_ok(pep_estimator_push_int16(direct->estimator, input->ecg + first, input->bcg + first, 1,
                                       end - first, beats_collect, &direct->beats));
}

/* As on the device: no landmark but the one that ends PEP. */
static stream open_direct(const pep_config *config) {
    const size_t size = pep_estimator_size(config);
    stream direct = {.sensor = config->sensor, .memory = guarded_new(size)};
    assert_ok(pep_estimator_init(&direct.estimator, direct.memory, size, config));
    return direct;
}

static stream open_like(const bench *self) {
    const pep_config config = pep_device_config(self->status.settings, self->status.true_rate_hz);
    return open_direct(&config);
}

static void stop_and_compare(bench *self, stream *direct) {
    bench_command(self, PEP_OP_STOP, 0);
    beat_list expected = stream_close(direct);
    assert_identical_beats(&self->beats, &expected);
    assert_int_equal(self->status.beat_count, expected.count);
    beats_free(&expected);
}

TEST(beats_arrive_bit_for_bit_and_match_the_truth) {
    codes input = simulate_codes(1000, 30);
    for (int i = 0; i < 2 * LINKS; i++) {
        bench *self = bench_started((link_kind)(i / 2), i % 2 ? PEP_OUTPUT_BOTH : PEP_OUTPUT_BEATS);
        stream direct = open_like(self);
        self->repeat = true;
        play(self, &input, 0, 30000);
        push(&direct, &input, 0, 30000);
        stop_and_compare(self, &direct);
        expect_all_timed(score_from(&self->beats, &input.signals, LEARNING_S), PEP_SENSOR_BCG);
        assert_near(self->beat_s, beat_position(&self->beats.items[self->beats.count - 1]) / 1000,
                    1e-9);
        assert_int_equal(bench_counts(self).packets, i % 2 ? 500 : 0);
        assert_int_equal(bench_counts(self).lost_packets + bench_counts(self).lost_beats, 0);
        bench_free(self);
    }
    free_codes(&input);
}

TEST(the_estimator_is_told_of_gain_steps_and_overruns) {
    codes input = simulate_codes(1000, 30);
    const size_t step =
        ((size_t)beat_position(beats_nearest(&input.signals.truth, 16000)) / PAIRS + 1) * PAIRS;
    bench *self = bench_started(BLE, PEP_OUTPUT_BEATS);
    stream direct = open_like(self);
    play(self, &input, 0, step - 10);
    bench_command(self, PEP_OP_BCG_GAIN_UP, 0);
    play(self, &input, step - 10, 24000);
    assert_ok(pep_device_overrun(&self->board.device, 600));
    play(self, &input, 24600, 30000);
    push(&direct, &input, 0, step);
    assert_ok(pep_estimator_disturb(direct.estimator));
    push(&direct, &input, step, 24000);
    assert_ok(pep_estimator_skip(direct.estimator, 600, beats_collect, &direct.beats));
    push(&direct, &input, 24600, 30000);
    stop_and_compare(self, &direct);
    assert_int_equal(beats_nearest(&self->beats, (double)step)->status, PEP_BEAT_GAP);
    bench_free(self);
    free_codes(&input);
}

TEST(beats_and_statuses_outrank_samples) {
    codes input = simulate_codes(1000, 30);
    bench *self = bench_started(BLE, PEP_OUTPUT_BOTH);
    stream direct = open_like(self);
    for (size_t first = 0; first < 30000; first += 200) { /* 5 messages a second, of 19 */
        self->board.link_credit = 1;
        play(self, &input, first, first + 200);
    }
    self->board.link_credit = SIZE_MAX;
    assert_true(self->status.uptime_ms > 27000 && self->status.dropped_packets > 300);
    push(&direct, &input, 0, 30000);
    stop_and_compare(self, &direct);
    bench_free(self);
    free_codes(&input);
}

TEST(beats_lost_to_a_long_stall_are_counted) {
    codes input = simulate_codes(1000, 30);
    bench *self = bench_started(BLE, PEP_OUTPUT_BOTH);
    self->board.link_credit = 0;
    play(self, &input, 0, 20000);
    self->board.link_credit = SIZE_MAX;
    play(self, &input, 20000, 30000);
    bench_command(self, PEP_OP_STOP, 0);
    assert_true(bench_counts(self).lost_beats > 10);
    assert_int_equal(bench_counts(self).lost_beats + self->beats.count, self->status.beat_count);
    bench_free(self);
    free_codes(&input);
}

static bench *started_with(unsigned rate_hz, pep_device_channels channels, size_t estimator_bytes) {
    bench *self = bench_new(BLE, estimator_bytes);
    bench_command(self, PEP_OP_OUTPUT, PEP_OUTPUT_BOTH);
    bench_command(self, PEP_OP_RATE, rate_hz);
    bench_command(self, PEP_OP_CHANNELS, channels);
    bench_start(self);
    return self;
}

TEST(the_ecg_alone_gives_beats_without_pep) {
    codes input = simulate_codes(1000, 12);
    bench *self = started_with(1000, PEP_CHANNELS_ECG, PEP_DEVICE_ESTIMATOR_BYTES);
    assert_int_equal(self->status.beats, PEP_BEATS_ECG_ONLY);
    stream direct = open_like(self);
    play(self, &input, 0, 12000);
    push(&direct, &input, 0, 12000);
    stop_and_compare(self, &direct);
    assert_nan(self->beats.items[self->beats.count / 2].pep_ms);
    bench_free(self);
    free_codes(&input);
}

TEST(the_status_says_why_there_are_no_beats_and_samples_go_on) {
    static const struct {
        unsigned rate_hz;
        pep_device_channels channels;
        size_t bytes;
        pep_beats_state state;
    } CASES[] = {{99, PEP_CHANNELS_BOTH, PEP_ESTIMATOR_SIZE_MAX, PEP_BEATS_LOW_RATE},
                 {1000, PEP_CHANNELS_BCG, PEP_ESTIMATOR_SIZE_MAX, PEP_BEATS_NO_ECG},
                 {1000, PEP_CHANNELS_BOTH, 1000, PEP_BEATS_NO_MEMORY}};
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        bench *self = started_with(CASES[i].rate_hz, CASES[i].channels, CASES[i].bytes);
        bench_ramp(self, 120);
        assert_int_equal(self->status.beats, CASES[i].state);
        assert_int_equal(self->block.first_sample + self->block.count, 120);
        bench_free(self);
    }
}

TEST(the_default_memory_serves_the_usual_rates_and_the_largest_every_rate) {
    pep_device_settings settings = pep_device_settings_defaults();
    settings.output = PEP_OUTPUT_BOTH;
    for (unsigned rate_hz = PEP_MIN_RATE_HZ; rate_hz <= PEP_LINK_MAX_RATE_HZ; rate_hz++) {
        const pep_config config = pep_device_config(settings, (float)rate_hz);
        const bool usual = rate_hz <= 200 || (rate_hz % 250 == 0 && rate_hz <= 4000);
        assert_in_range(pep_estimator_size(&config), 1,
                        usual ? PEP_ESTIMATOR_SIZE_1KHZ : PEP_ESTIMATOR_SIZE_MAX);
    }
}

TEST(the_comb_is_the_packet_rate_while_samples_are_sent) {
    pep_device_settings settings = pep_device_settings_defaults();
    settings.output = PEP_OUTPUT_BOTH;
    assert_near(pep_device_config(settings, 600).comb_hz, 10, 0);
    assert_near(pep_device_config(settings, 200).comb_hz, 0, 0);
    assert_near(pep_device_config(settings, 4000).comb_hz, 0, 0);
    settings.channels = PEP_CHANNELS_ECG;
    assert_near(pep_device_config(settings, 600).comb_hz, 5, 0);
    settings.output = PEP_OUTPUT_BEATS;
    assert_near(pep_device_config(settings, 600).comb_hz, 0, 0);
}

TEST(the_skew_gives_back_what_the_front_end_takes_from_pep) {
    /* R seems 1.36 - 0.012 ms late and I 1.30 ms, so an uncorrected PEP is 0.048 ms short. */
    codes input = simulate_codes(1000, 24);
    bench *self = bench_started(BLE, PEP_OUTPUT_BEATS);
    pep_config config = pep_device_config(self->status.settings, 1000);
    config.skew_ms = 0;
    stream direct = open_direct(&config);
    play(self, &input, 0, 24000);
    bench_command(self, PEP_OP_STOP, 0);
    push(&direct, &input, 0, 24000);
    beat_list uncorrected = stream_close(&direct);
    expect_same_beats(&self->beats, &uncorrected, 0.048, 0.01);
    beats_free(&uncorrected);
    bench_free(self);
    free_codes(&input);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(beats_arrive_bit_for_bit_and_match_the_truth),
        cmocka_unit_test(the_estimator_is_told_of_gain_steps_and_overruns),
        cmocka_unit_test(beats_and_statuses_outrank_samples),
        cmocka_unit_test(beats_lost_to_a_long_stall_are_counted),
        cmocka_unit_test(the_ecg_alone_gives_beats_without_pep),
        cmocka_unit_test(the_status_says_why_there_are_no_beats_and_samples_go_on),
        cmocka_unit_test(the_default_memory_serves_the_usual_rates_and_the_largest_every_rate),
        cmocka_unit_test(the_comb_is_the_packet_rate_while_samples_are_sent),
        cmocka_unit_test(the_skew_gives_back_what_the_front_end_takes_from_pep),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
