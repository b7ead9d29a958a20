/* What commands and connections do to the device. */
#include "bench.h"

#include <string.h>

TEST(ble_samples_only_while_connected) {
    bench *self = bench_new(BLE, PEP_DEVICE_ESTIMATOR_BYTES);
    bench_ramp(self, 2000);
    assert_true(!self->board.sampling && self->messages == 0);
    bench_start(self);
    bench_ramp(self, 6000); /* and needs no keep-alive */
    assert_int_equal(bench_counts(self).packets, 100);
    self->board.link_credit = 0;
    bench_ramp(self, 120);
    assert_ok(pep_device_disconnect(&self->board.device));
    self->board.link_credit = SIZE_MAX;
    const size_t before = self->messages;
    bench_ramp(self, 2000);
    assert_true(!self->board.sampling && self->messages == before);
    bench_start(self);
    bench_ramp(self, 60);
    assert_near(self->block.time_s, 8.12, 1e-9);
    bench_free(self);
}

TEST(a_pulled_cable_stops_sampling) {
    bench *self = bench_started(SERIAL, PEP_OUTPUT_SAMPLES);
    bench_ramp(self, 6000);
    assert_int_equal(self->status.stream, 1);
    bench_command(self, PEP_OP_START, 0);
    assert_ok(pep_host_board_wait(&self->board, PEP_LINK_TIMEOUT_MS - 1));
    bench_write(self, (const uint8_t *)"bad", 3);
    assert_true(self->board.sampling);
    assert_ok(pep_host_board_wait(&self->board, 1));
    assert_false(self->board.sampling || self->status.sampling);
    bench_free(self);
}

TEST(the_millisecond_clock_may_wrap) {
    bench *self = bench_new(SERIAL, PEP_DEVICE_ESTIMATOR_BYTES);
    assert_ok(pep_host_board_wait(&self->board, UINT32_MAX - 500));
    bench_start(self);
    bench_ramp(self, 2000);
    assert_true(self->status.stream == 1 && self->status.uptime_ms == UINT64_C(1500) + UINT32_MAX);
    bench_free(self);
}

TEST(every_setting_shows_in_the_status) {
    for (link_kind link = BLE; link < LINKS; link++) {
        bench *self = bench_new(link, PEP_DEVICE_ESTIMATOR_BYTES);
        bench_command(self, PEP_OP_RATE, 250);
        bench_command(self, PEP_OP_CHANNELS, PEP_CHANNELS_ECG);
        bench_command(self, PEP_OP_OUTPUT, PEP_OUTPUT_BEATS);
        bench_command(self, PEP_OP_SENSOR, PEP_SENSOR_ICG);
        bench_command(self, PEP_OP_INVERT, 1);
        bench_command(self, PEP_OP_ORIGIN, PEP_ORIGIN_QRS_ONSET);
        assert_ok(pep_device_battery(&self->board.device, 3700));
        bench_command(self, PEP_OP_STATUS, 0);
        const pep_device_settings *got = &self->status.settings;
        assert_true(got->rate_hz == 250 && got->channels == PEP_CHANNELS_ECG);
        assert_true(got->output == PEP_OUTPUT_BEATS && got->sensor == PEP_SENSOR_ICG);
        assert_true(got->invert_wave && got->origin == PEP_ORIGIN_QRS_ONSET);
        assert_true(self->status.battery_mv == 3700 && !self->status.sampling);
        bench_command(self, PEP_OP_START, 0);
        assert_true(self->status.sampling && self->board.sampling);
        assert_true(self->board.rate_hz == 250 && self->board.channels == PEP_CHANNELS_ECG);
        bench_command(self, PEP_OP_STOP, 0);
        assert_false(self->status.sampling || self->board.sampling);
        bench_free(self);
    }
}

TEST(a_setting_sent_again_does_not_break_the_stream) {
    bench *self = bench_started(BLE, PEP_OUTPUT_SAMPLES);
    bench_command(self, PEP_OP_RATE, 1000);
    bench_ramp(self, 1200);
    assert_int_equal(self->status.stream, 1);
    bench_free(self);
}

TEST(a_refused_command_changes_nothing_but_its_count) {
    static pep_host_board expected;
    bench *self = bench_started(BLE, PEP_OUTPUT_BOTH);
    bench_ramp(self, 90);
    size_t refused = 0;
    for (unsigned opcode = 0; opcode < 256; opcode++) {
        for (size_t length = 0; length <= 5; length++) {
            const uint8_t bytes[5] = {(uint8_t)opcode, 0xFF, 0xFF};
            pep_command command;
            if (pep_command_decode(bytes, length, &command) == PEP_OK) {
                continue;
            }
            memcpy(&expected, &self->board, sizeof expected);
            expected.device.status.refused_commands++;
            expected.device.status_due = true;
            assert_int_equal(pep_device_command(&self->board.device, bytes, length),
                             PEP_ERROR_FORMAT);
            assert_memory_equal(&self->board, &expected, sizeof expected);
            refused++;
        }
    }
    assert_int_equal(refused, 256 * 6 - 6 * 2 - 4); /* all but gains, start, stop, status, clear */
    bench_ramp(self, 1);
    assert_int_equal(self->status.refused_commands, refused);
    bench_free(self);
}

TEST(a_damaged_command_frame_is_refused_and_the_next_obeyed) {
    bench *self = bench_new(SERIAL, PEP_DEVICE_ESTIMATOR_BYTES);
    const uint8_t rate[] = {PEP_OP_RATE, 100, 0};
    uint8_t bytes[PEP_FRAME_MAX_BYTES];
    const size_t length = pep_frame_encode(&(pep_frame){.message = rate, .length = 3}, bytes);
    bytes[12]++;
    assert_ok(pep_host_board_write(&self->board, bytes, length));
    assert_true(self->status.refused_commands == 1 && self->status.settings.rate_hz == 1000);
    bytes[12]--;
    for (size_t i = 0; i < length; i++) {
        assert_ok(pep_host_board_write(&self->board, bytes + i, 1));
    }
    assert_int_equal(self->status.settings.rate_hz, 100);
    bench_free(self);
}

TEST(misuse_is_refused) {
    bench *ble = bench_new(BLE, 0), *serial = bench_new(SERIAL, 0);
    pep_device *device = &ble->board.device;
    const pep_port port = device->port;
    pep_port mute = port;
    mute.send = NULL;
    uint8_t bytes[3] = {PEP_OP_START};
    const int16_t codes[PEP_PACKET_CODES] = {0};
    const pep_status results[] = {pep_device_init(NULL, &port, bytes, 3),
                                  pep_device_init(device, NULL, bytes, 3),
                                  pep_device_init(device, &mute, bytes, 3),
                                  pep_device_init(device, &port, NULL, 3),
                                  pep_device_connect(NULL),
                                  pep_device_connect(&serial->board.device),
                                  pep_device_disconnect(NULL),
                                  pep_device_disconnect(&serial->board.device),
                                  pep_device_command(NULL, bytes, 3),
                                  pep_device_command(device, NULL, 3),
                                  pep_device_command(&serial->board.device, bytes, 3),
                                  pep_device_receive(NULL, bytes, 3),
                                  pep_device_receive(device, bytes, 3),
                                  pep_device_receive(&serial->board.device, NULL, 3),
                                  pep_device_samples(NULL, codes),
                                  pep_device_samples(device, NULL),
                                  pep_device_overrun(NULL, 1),
                                  pep_device_battery(NULL, 1),
                                  pep_device_poll(NULL),
                                  pep_host_board_init(NULL, false, 0, NULL, NULL),
                                  pep_host_board_init(&ble->board, false, 0, NULL, NULL),
                                  pep_host_board_write(NULL, bytes, 3),
                                  pep_host_board_wait(NULL, 1)};
    for (size_t i = 0; i < LENGTH(results); i++) {
        assert_int_equal(results[i], PEP_ERROR_ARGUMENT);
    }
    assert_int_equal(pep_device_samples(device, codes), PEP_ERROR_STATE);
    assert_int_equal(pep_device_overrun(device, 1), PEP_ERROR_STATE);
    assert_int_equal(pep_host_board_play(&ble->board, NULL, codes, 1), 0);
    bench_free(ble);
    bench_free(serial);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ble_samples_only_while_connected),
        cmocka_unit_test(a_pulled_cable_stops_sampling),
        cmocka_unit_test(the_millisecond_clock_may_wrap),
        cmocka_unit_test(every_setting_shows_in_the_status),
        cmocka_unit_test(a_setting_sent_again_does_not_break_the_stream),
        cmocka_unit_test(a_refused_command_changes_nothing_but_its_count),
        cmocka_unit_test(a_damaged_command_frame_is_refused_and_the_next_obeyed),
        cmocka_unit_test(misuse_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
