/* The receiver on messages made for the purpose. tests/device has it facing the real device. */
#include "beat/blank.h"
#include "check.h"
#include "guarded.h"
#include "pep/receiver.h"

#include <string.h>

typedef struct {
    pep_receiver *receiver;
    void *memory;
    pep_device_status status; /* the next to send */
    pep_sample_block block;   /* the last received */
    double beat_s;
    uint32_t sequence;
} client;

static void keep_block(const pep_sample_block *block, void *context) {
    ((client *)context)->block = *block;
}

static void keep_beat(const pep_beat *beat, double time_s, void *context) {
    (void)beat;
    ((client *)context)->beat_s = time_s;
}

static void open_client(client *self) {
    *self = (client){.memory = guarded_new_at(pep_receiver_size(), 3),
                     .status = {.settings = pep_device_settings_defaults(),
                                .sampling = true,
                                .true_rate_hz = 1000,
                                .stream = 1}};
    const pep_receiver_callbacks callbacks = {
        .on_samples = keep_block, .on_beat = keep_beat, .context = self};
    assert_ok(pep_receiver_init(&self->receiver, self->memory, pep_receiver_size(), &callbacks));
}

static pep_link_counts counts_of(const client *self) {
    pep_link_counts counts;
    assert_ok(pep_receiver_counts(self->receiver, &counts));
    return counts;
}

static void send_framed(client *self, const uint8_t *message, size_t length, uint32_t sample) {
    uint8_t bytes[PEP_FRAME_MAX_BYTES];
    const pep_frame frame = {self->sequence++, sample, 1, message, length};
    assert_ok(pep_receiver_push_serial(self->receiver, bytes, pep_frame_encode(&frame, bytes)));
}

static void send_status(client *self, uint64_t sample_count) {
    uint8_t bytes[PEP_STATUS_MESSAGE_BYTES];
    self->status.uptime_ms = self->status.sample_count = sample_count;
    assert_ok(pep_receiver_push_message(self->receiver, bytes,
                                        pep_status_message_encode(&self->status, bytes)));
}

static void send_packet(client *self, uint8_t first_byte) {
    const uint8_t bytes[PEP_PACKET_BYTES] = {first_byte};
    assert_ok(pep_receiver_push_message(self->receiver, bytes, sizeof bytes));
}

static void send_beat(client *self, int64_t sample, uint8_t stream) {
    uint8_t bytes[PEP_BEAT_MESSAGE_BYTES];
    pep_beat beat;
    pep_beat_blank(&beat);
    beat.r = (pep_time){sample, 0.5f};
    assert_ok(pep_receiver_push_message(self->receiver, bytes,
                                        pep_beat_message_encode(&beat, stream, bytes)));
}

TEST(joining_a_running_stream_starts_the_clock_and_loses_nothing) {
    client self;
    open_client(&self);
    send_packet(&self, 1);
    self.status.beat_count = 70;
    send_status(&self, 60000);
    send_packet(&self, 2);
    send_beat(&self, 59900, 1);
    send_beat(&self, 60020, 1);
    self.status.beat_count = 72;
    send_status(&self, 60060);
    assert_int_equal(self.block.first_sample, 60000);
    assert_near(self.block.time_s, 0, 0);
    assert_near(self.beat_s, 0.0205, 1e-9);
    const pep_link_counts counts = counts_of(&self);
    assert_true(counts.packets == 1 && counts.beats == 1);
    assert_int_equal(counts.lost_packets + counts.lost_beats + self.block.missing, 0);
    guarded_free(self.memory);
}

TEST(sequence_and_sample_numbers_may_wrap) {
    client self;
    open_client(&self);
    const uint8_t packet[PEP_PACKET_BYTES] = {0};
    const uint64_t first = UINT32_MAX - 100;
    send_status(&self, first);
    self.sequence = UINT32_MAX;
    send_framed(&self, packet, sizeof packet, (uint32_t)first);
    self.sequence++;
    send_framed(&self, packet, sizeof packet, (uint32_t)(first + 120));
    assert_true(self.block.first_sample == first + 120 && self.block.missing == 60);
    assert_true(counts_of(&self).lost_frames == 1 && counts_of(&self).restarts == 0);
    guarded_free(self.memory);
}

TEST(a_flat_signal_is_not_taken_for_repeats) {
    client self;
    open_client(&self);
    send_status(&self, 0);
    for (int i = 0; i < 3; i++) {
        send_packet(&self, 0);
    }
    assert_int_equal(counts_of(&self).packets, 3);
    guarded_free(self.memory);
}

TEST(a_status_corrects_the_clock_after_an_unnoticed_repeat) {
    client self;
    open_client(&self);
    send_status(&self, 0);
    send_packet(&self, 1);
    send_packet(&self, 2);
    send_packet(&self, 1);
    send_status(&self, 120);
    send_packet(&self, 3);
    send_packet(&self, 4);
    assert_true(self.block.first_sample == 180 && self.block.missing == 0);
    assert_true(counts_of(&self).packets == 4 && counts_of(&self).repeated == 1);
    guarded_free(self.memory);
}

TEST(an_old_status_or_frame_that_comes_again_is_no_restart) {
    client self;
    open_client(&self);
    send_status(&self, 0);
    send_status(&self, 60);
    send_status(&self, 0);
    const uint8_t packet[PEP_PACKET_BYTES] = {0};
    const uint32_t order[] = {1, 2, 3, 1, 2, 4};
    for (size_t i = 0; i < LENGTH(order); i++) {
        self.sequence = order[i];
        send_framed(&self, packet, sizeof packet, 60 * order[i]);
    }
    const pep_link_counts counts = counts_of(&self);
    assert_true(counts.repeated == 3 && counts.restarts == 0 && counts.packets == 4);
    guarded_free(self.memory);
}

TEST(beats_of_another_stream_or_out_of_order_are_left_out) {
    client self;
    open_client(&self);
    send_status(&self, 0);
    send_beat(&self, 500, 1);
    send_beat(&self, 400, 1);
    send_beat(&self, 900, 2);
    assert_near(self.beat_s, 0.5005, 1e-9);
    assert_int_equal(counts_of(&self).beats, 1);
    guarded_free(self.memory);
}

TEST(later_messages_are_told_from_damaged_ones) {
    client self;
    open_client(&self);
    const uint8_t later_type[] = {0xF0, 1}, later_version[] = {0x82, 2}, short_beat[] = {0x81, 1};
    const uint8_t cut_packet[20] = {0};
    assert_ok(pep_receiver_push_message(self.receiver, later_type, 2));
    assert_ok(pep_receiver_push_message(self.receiver, later_version, 2));
    assert_true(counts_of(&self).damaged == 0 && counts_of(&self).unsupported == 1);
    assert_ok(pep_receiver_push_message(self.receiver, short_beat, 2));
    assert_ok(pep_receiver_push_message(self.receiver, cut_packet, sizeof cut_packet));
    assert_ok(pep_receiver_push_message(self.receiver, cut_packet, 0));
    assert_int_equal(counts_of(&self).damaged, 3);
    guarded_free(self.memory);
}

TEST(time_never_goes_back_whatever_the_statuses_say) {
    client self;
    open_client(&self);
    uint32_t seed = 1;
    double last_s = 0;
    for (int i = 0; i < 20000; i++) {
        uint8_t bytes[PEP_STATUS_MESSAGE_BYTES];
        pep_status_message_encode(&self.status, bytes);
        seed = seed * 1664525 + 1013904223;
        bytes[(seed >> 8) % sizeof bytes] = (uint8_t)(seed >> 24);
        assert_ok(pep_receiver_push_message(self.receiver, bytes, sizeof bytes));
        send_packet(&self, (uint8_t)i);
        assert_true(self.block.time_s >= last_s);
        last_s = self.block.time_s;
    }
    assert_true(counts_of(&self).packets > 1000);
    guarded_free(self.memory);
}

TEST(reset_forgets_all_but_the_callbacks) {
    client self;
    open_client(&self);
    for (int round = 0; round < 2; round++) {
        self.block.count = 0;
        send_status(&self, 0);
        send_packet(&self, 1);
        assert_true(self.block.count == 60 && self.block.first_sample == 0);
        assert_int_equal(counts_of(&self).packets, 1);
        assert_ok(pep_receiver_reset(self.receiver));
    }
    guarded_free(self.memory);
}

TEST(misuse_is_refused) {
    client self;
    open_client(&self);
    const pep_receiver_callbacks none = {0};
    const size_t size = pep_receiver_size();
    const uint8_t byte = 0;
    pep_receiver *other;
    pep_link_counts counts;
    const pep_status results[] = {pep_receiver_init(NULL, self.memory, size, &none),
                                  pep_receiver_init(&other, NULL, size, &none),
                                  pep_receiver_init(&other, self.memory, size, NULL),
                                  pep_receiver_push_serial(NULL, &byte, 1),
                                  pep_receiver_push_serial(self.receiver, NULL, 1),
                                  pep_receiver_push_message(NULL, &byte, 1),
                                  pep_receiver_push_message(self.receiver, NULL, 1),
                                  pep_receiver_counts(NULL, &counts),
                                  pep_receiver_counts(self.receiver, NULL),
                                  pep_receiver_reset(NULL)};
    for (size_t i = 0; i < LENGTH(results); i++) {
        assert_int_equal(results[i], PEP_ERROR_ARGUMENT);
    }
    assert_int_equal(pep_receiver_init(&other, self.memory, size - 1, &none), PEP_ERROR_MEMORY);
    assert_ok(pep_receiver_init(&self.receiver, self.memory, size, &none));
    send_status(&self, 0);
    send_packet(&self, 1);
    send_beat(&self, 1, 1);
    assert_true(counts_of(&self).packets == 1 && counts_of(&self).beats == 1);
    guarded_free(self.memory);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(joining_a_running_stream_starts_the_clock_and_loses_nothing),
        cmocka_unit_test(sequence_and_sample_numbers_may_wrap),
        cmocka_unit_test(a_flat_signal_is_not_taken_for_repeats),
        cmocka_unit_test(a_status_corrects_the_clock_after_an_unnoticed_repeat),
        cmocka_unit_test(an_old_status_or_frame_that_comes_again_is_no_restart),
        cmocka_unit_test(beats_of_another_stream_or_out_of_order_are_left_out),
        cmocka_unit_test(later_messages_are_told_from_damaged_ones),
        cmocka_unit_test(time_never_goes_back_whatever_the_statuses_say),
        cmocka_unit_test(reset_forgets_all_but_the_callbacks),
        cmocka_unit_test(misuse_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
