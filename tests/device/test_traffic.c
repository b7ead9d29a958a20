/* Samples from the ADC to the client's clock. The bench checks that each is at its true number. */
#include "bench.h"

#include <string.h>

TEST(samples_arrive_whole_at_every_rate_and_choice_of_channels) {
    const pep_device_channels channels[] = {PEP_CHANNELS_BOTH, PEP_CHANNELS_BCG, PEP_CHANNELS_ECG};
    const unsigned rates_hz[] = {20, 999, 10000};
    for (size_t i = 0; i < (size_t)LINKS * 9; i++) {
        bench *self = bench_new((link_kind)(i / 9), 0);
        bench_command(self, PEP_OP_CHANNELS, channels[i % 3]);
        bench_command(self, PEP_OP_RATE, rates_hz[i / 3 % 3]);
        bench_start(self);
        bench_ramp(self, 2400);
        bench_command(self, PEP_OP_STOP, 0);
        assert_int_equal(bench_counts(self).packets, i % 3 ? 20 : 40);
        assert_int_equal(self->status.packet_count, bench_counts(self).packets);
        assert_int_equal(bench_counts(self).lost_packets + bench_counts(self).repeated, 0);
        assert_true((self->block.bcg != NULL) == (i % 3 != 2) &&
                    (self->block.ecg != NULL) == (i % 3 != 1));
        assert_near(self->end_s, 2400.0 / rates_hz[i / 3 % 3], 1e-9);
        bench_free(self);
    }
}

TEST(lost_and_corrupted_frames_leave_gaps_in_the_right_place) {
    bench *self = bench_started(SERIAL, PEP_OUTPUT_SAMPLES);
    bench_ramp(self, 120);
    self->lose = 3;
    bench_ramp(self, 240);
    assert_true(self->block.first_sample == 300 && self->block.missing == 180);
    self->corrupt = 2;
    bench_ramp(self, 540);
    self->lose = 2; /* a packet and a status */
    bench_ramp(self, 300);
    const pep_link_counts counts = bench_counts(self);
    assert_true(counts.lost_frames == 7 && counts.damaged >= 2);
    assert_true(counts.lost_packets == 6 && counts.packets == 14);
    assert_true(counts.lost_samples == 360 && self->missing == 360);
    bench_free(self);
}

TEST(a_notification_lost_on_the_way_is_found_by_the_next_status) {
    bench *self = bench_started(BLE, PEP_OUTPUT_SAMPLES);
    bench_ramp(self, 900);
    self->lose = 1;
    bench_ramp(self, 300);
    assert_true(bench_counts(self).lost_packets == 1 && self->missing == 60);
    bench_free(self);
}

TEST(repeated_messages_are_ignored) {
    for (link_kind link = BLE; link < LINKS; link++) {
        bench *self = bench_started(link, PEP_OUTPUT_SAMPLES);
        const size_t before = self->messages, repeated = (size_t)bench_counts(self).repeated;
        self->repeat = true;
        bench_ramp(self, 3000);
        const pep_link_counts counts = bench_counts(self);
        assert_true(counts.packets == 50 && counts.lost_packets == 0 && counts.restarts == 0);
        assert_int_equal(counts.repeated - repeated, self->messages - before);
        bench_free(self);
    }
}

TEST(a_full_queue_drops_samples_and_says_where) {
    for (link_kind link = BLE; link < LINKS; link++) {
        bench *self = bench_started(link, PEP_OUTPUT_SAMPLES);
        self->board.link_credit = 0;
        bench_ramp(self, 1800);
        self->board.link_credit = SIZE_MAX;
        bench_ramp(self, 60);
        assert_true(self->block.first_sample == 1800 && self->block.missing > 0);
        for (int i = 0; i < 200; i++) { /* a link with two thirds of the speed needed */
            self->board.link_credit = 1;
            bench_ramp(self, 90);
        }
        self->board.link_credit = SIZE_MAX;
        bench_command(self, PEP_OP_STOP, 0);
        const pep_link_counts counts = bench_counts(self);
        assert_int_equal(counts.lost_packets, self->status.dropped_packets);
        assert_int_equal(counts.lost_packets + counts.packets, 331);
        assert_true(counts.packets > 90 && counts.lost_frames == 0);
        bench_free(self);
    }
}

TEST(an_overrun_is_a_gap_of_its_own_length) {
    for (link_kind link = BLE; link < LINKS; link++) {
        bench *self = bench_started(link, PEP_OUTPUT_SAMPLES);
        bench_ramp(self, 120);
        assert_ok(pep_device_overrun(&self->board.device, 77));
        self->played += 77;
        bench_ramp(self, 60);
        assert_true(self->block.first_sample == 197 && self->block.missing == 77);
        assert_true(self->status.overruns == 1 && bench_counts(self).lost_packets == 2);
        bench_free(self);
    }
}

TEST(rate_and_channels_change_between_buffers_and_time_goes_on) {
    for (link_kind link = BLE; link < LINKS; link++) {
        bench *self = bench_started(link, PEP_OUTPUT_SAMPLES);
        bench_ramp(self, 610);
        bench_command(self, PEP_OP_RATE, 250);
        bench_command(self, PEP_OP_CHANNELS, PEP_CHANNELS_ECG);
        bench_ramp(self, 49);
        assert_int_equal(self->board.rate_hz, 1000);
        bench_ramp(self, 1 + 120);
        assert_true(self->block.segment == 2 && self->block.first_sample == 0 && !self->block.bcg);
        assert_near(self->block.time_s, 0.66, 1e-9);
        assert_near(self->end_s, 0.66 + 0.48, 1e-9);
        assert_true(bench_counts(self).packets == 12 && bench_counts(self).lost_packets == 0);
        bench_free(self);
    }
}

TEST(packets_of_a_stream_whose_status_was_lost_are_not_misplaced) {
    bench *self = bench_started(SERIAL, PEP_OUTPUT_SAMPLES);
    bench_ramp(self, 600);
    bench_command(self, PEP_OP_RATE, 600);
    self->lose = 3; /* the last packet, and the statuses that end one stream and open the next */
    bench_ramp(self, 60 + 660);
    assert_true(self->block.segment == 2 && self->block.first_sample == 600);
    assert_near(self->block.time_s, 1.66, 1e-9);
    assert_int_equal(self->block.missing, 600);
    bench_free(self);
}

TEST(a_change_of_rate_behind_a_full_queue_misplaces_nothing) {
    for (link_kind link = BLE; link < LINKS; link++) {
        bench *self = bench_started(link, PEP_OUTPUT_SAMPLES);
        self->board.link_credit = 0;
        for (unsigned rate_hz = 500; rate_hz < 506; rate_hz++) {
            bench_ramp(self, 600);
            bench_command(self, PEP_OP_RATE, rate_hz);
        }
        bench_ramp(self, 180);
        self->board.link_credit = SIZE_MAX;
        bench_ramp(self, 60);
        assert_true(self->status.stream == 7 && self->block.first_sample == 120);
        assert_near(self->block.rate_hz, 505, 0);
        bench_free(self);
    }
}

TEST(time_goes_on_after_a_restart_of_the_device) {
    for (link_kind link = BLE; link < LINKS; link++) {
        bench *self = bench_started(link, PEP_OUTPUT_SAMPLES);
        bench_ramp(self, 1200);
        bench_restart(self);
        assert_ok(pep_host_board_wait(&self->board, 500));
        bench_start(self);
        bench_ramp(self, 120);
        assert_true(self->block.segment == 2 && self->block.first_sample == 60);
        assert_near(self->end_s, 1.2 + 0.5 + 0.12, 1e-9);
        const pep_link_counts counts = bench_counts(self);
        assert_true(counts.restarts == 1 && counts.packets == 22);
        assert_int_equal(counts.lost_packets + counts.lost_frames, 0);
        bench_free(self);
    }
}

TEST(what_the_port_took_last_stays_intact_for_its_dma) {
    bench *self = bench_started(SERIAL, PEP_OUTPUT_SAMPLES);
    bench_ramp(self, 60);
    const pep_outbox *outbox = &self->board.device.outbox;
    const uint8_t *taken = outbox->slots[(outbox->first + OUTBOX_SLOTS - 1) % OUTBOX_SLOTS];
    uint8_t copy[PEP_FRAME_MAX_BYTES];
    memcpy(copy, taken, sizeof copy);
    self->board.link_credit = 0;
    for (unsigned rate_hz = 500; rate_hz < 520; rate_hz++) {
        bench_command(self, PEP_OP_RATE, rate_hz);
        bench_ramp(self, 120);
    }
    assert_int_equal(pep_outbox_room(outbox), 0);
    assert_memory_equal(taken, copy, sizeof copy);
    bench_free(self);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(samples_arrive_whole_at_every_rate_and_choice_of_channels),
        cmocka_unit_test(lost_and_corrupted_frames_leave_gaps_in_the_right_place),
        cmocka_unit_test(a_notification_lost_on_the_way_is_found_by_the_next_status),
        cmocka_unit_test(repeated_messages_are_ignored),
        cmocka_unit_test(a_full_queue_drops_samples_and_says_where),
        cmocka_unit_test(an_overrun_is_a_gap_of_its_own_length),
        cmocka_unit_test(rate_and_channels_change_between_buffers_and_time_goes_on),
        cmocka_unit_test(packets_of_a_stream_whose_status_was_lost_are_not_misplaced),
        cmocka_unit_test(a_change_of_rate_behind_a_full_queue_misplaces_nothing),
        cmocka_unit_test(time_goes_on_after_a_restart_of_the_device),
        cmocka_unit_test(what_the_port_took_last_stays_intact_for_its_dma),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
