/* Giving the device a profile and reading one back. The simulator plants the rules' wave; the
 * profile is of a later one, so each beat tells which of the two chose it. */
#include "bench.h"
#include "profiles.h"

#include <string.h>

enum { RATE_HZ = 1000, SAMPLES = 15 * RATE_HZ, PLANTED_MS = 55, LATER_MS = 200 };

static int16_t bcg[SAMPLES], ecg[SAMPLES];
static profile later;

static double landmark_ms_of(const profile *of) {
    return (double)profile_template(of, 0).landmark_ms;
}

static int learn_the_later_wave(void **state) {
    (void)state;
    static unsigned char memory[PEP_ESTIMATOR_SIZE_MAX];
    pep_simulator_config person = quiet_config(RATE_HZ);
    person.pep_ms = PLANTED_MS;
    recording signals = recording_simulate(&person, (double)SAMPLES / RATE_HZ);
    for (size_t i = 0; i < SAMPLES; i++) {
        bcg[i] = (int16_t)lroundf(2048 + 900 * signals.bcg[i]);
        ecg[i] = (int16_t)lroundf(2048 + 900 * signals.ecg[i]);
    }
    recording_free(&signals);
    const pep_config config = pep_config_defaults(PEP_SENSOR_BCG, RATE_HZ);
    void *learner_memory = test_malloc(pep_learner_size());
    observer of;
    assert_ok(pep_estimator_init(&of.estimator, memory, sizeof memory, &config));
    assert_ok(pep_learner_init(&of.learner, learner_memory, pep_learner_size()));
    assert_ok(pep_estimator_push_int16(of.estimator, ecg, bcg, 1, SAMPLES, observe, &of));
    assert_ok(pep_learner_profile(of.learner, LATER_MS, later.bytes, &later.size));
    test_free(learner_memory);
    assert_true(landmark_ms_of(&later) > PLANTED_MS + 50);
    return 0;
}

static pep_profile_result ask(bench *self, pep_opcode opcode, size_t value) {
    self->answer = (pep_profile_answer){0};
    bench_command(self, opcode, (unsigned)value);
    assert_int_equal(self->answer.opcode, opcode);
    assert_int_equal(self->answer.piece.offset, value);
    return self->answer.result;
}

static pep_profile_result send_piece(bench *self, const profile *from, size_t offset) {
    const pep_profile_piece piece = pep_profile_piece_at(from->bytes, from->size, offset);
    uint8_t bytes[PEP_PROFILE_COMMAND_BYTES];
    self->answer = (pep_profile_answer){0};
    bench_write(self, bytes, pep_profile_piece_encode(&piece, bytes));
    assert_int_equal(self->answer.opcode, PEP_OP_PROFILE_PIECE);
    assert_int_equal(self->answer.piece.offset, offset);
    return self->answer.result;
}

static void send_pieces(bench *self, const profile *from, size_t first, size_t end) {
    for (size_t offset = first; offset < end; offset += PEP_PROFILE_PIECE_BYTES) {
        assert_int_equal(send_piece(self, from, offset), PEP_PROFILE_DONE);
    }
}

static pep_profile_result give(bench *self, const profile *given) {
    send_pieces(self, given, 0, given->size);
    return ask(self, PEP_OP_PROFILE_USE, given->size);
}

static void read_from(bench *self, size_t offset, profile *read) {
    do {
        assert_int_equal(ask(self, PEP_OP_PROFILE_READ, offset), PEP_PROFILE_DONE);
        memcpy(read->bytes + offset, self->answer.piece.bytes, self->answer.piece.count);
        offset += self->answer.piece.count;
    } while (offset < self->answer.size);
    read->size = offset;
}

/* Plays the recording as a stream of its own. */
static void expect_wave_at(bench *self, double expected_ms) {
    bench_command(self, PEP_OP_STOP, 0);
    beats_free(&self->beats);
    self->beats = (beat_list){0};
    bench_command(self, PEP_OP_START, 0);
    bench_play(self, bcg, ecg, SAMPLES);
    assert_true(beats_with_status(&self->beats, PEP_BEAT_OK) >= 5);
    for (size_t i = 0; i < self->beats.count; i++) {
        if (self->beats.items[i].status == PEP_BEAT_OK) {
            assert_near(self->beats.items[i].pep_ms, expected_ms, 10);
        }
    }
    bench_command(self, PEP_OP_STOP, 0);
    beats_free(&self->beats);
    self->beats = (beat_list){0};
}

TEST(a_profile_chooses_the_wave_until_it_is_cleared) {
    for (int link = 0; link < LINKS; link++) {
        bench *self = bench_started((link_kind)link, PEP_OUTPUT_BEATS);
        assert_int_equal(give(self, &later), PEP_PROFILE_DONE);
        assert_int_equal(self->answer.state, PEP_PROFILE_GIVEN);
        expect_wave_at(self, landmark_ms_of(&later));
        assert_int_equal(ask(self, PEP_OP_PROFILE_CLEAR, 0), PEP_PROFILE_DONE);
        assert_int_equal(self->answer.state, PEP_PROFILE_NOT_GIVEN);
        expect_wave_at(self, PLANTED_MS);
        assert_int_equal(self->status.refused_commands, 0);
        bench_free(self);
    }
}

TEST(a_profile_survives_other_settings_another_sensor_and_a_disconnection) {
    bench *self = bench_new(BLE, PEP_DEVICE_ESTIMATOR_BYTES);
    assert_int_equal(give(self, &later), PEP_PROFILE_DONE);
    bench_command(self, PEP_OP_OUTPUT, PEP_OUTPUT_BOTH);
    bench_command(self, PEP_OP_SENSOR, PEP_SENSOR_SCG);
    bench_start(self);
    assert_int_equal(self->status.beats, PEP_BEATS_ON);
    ask(self, PEP_OP_PROFILE_READ, 0);
    assert_int_equal(self->answer.state, PEP_PROFILE_SET_ASIDE);
    assert_ok(pep_device_disconnect(&self->board.device));
    bench_command(self, PEP_OP_SENSOR, PEP_SENSOR_BCG);
    expect_wave_at(self, landmark_ms_of(&later));
    bench_free(self);
}

TEST(only_a_changed_profile_starts_a_new_stream) {
    bench *self = bench_started(SERIAL, PEP_OUTPUT_BEATS);
    const uint32_t first = self->status.stream;
    ask(self, PEP_OP_PROFILE_CLEAR, 0);
    assert_int_equal(self->status.stream, first);
    give(self, &later);
    assert_int_equal(ask(self, PEP_OP_PROFILE_USE, later.size), PEP_PROFILE_DONE);
    assert_int_equal(self->status.stream, first + 1);
    bench_play(self, bcg, ecg, SAMPLES);
    assert_near(self->beats.items[self->beats.count - 1].pep_ms, landmark_ms_of(&later), 10);
    ask(self, PEP_OP_PROFILE_CLEAR, 0);
    assert_true(self->status.sampling && self->status.stream == first + 2);
    bench_free(self);
}

static void fail_to_give(bench *self) {
    const size_t half = later.size / 2 / PEP_PROFILE_PIECE_BYTES * PEP_PROFILE_PIECE_BYTES;
    profile damaged = later;
    damaged.bytes[half] ^= 1;
    assert_int_equal(give(self, &damaged), PEP_PROFILE_DAMAGED);

    send_pieces(self, &later, 0, half);
    assert_int_equal(send_piece(self, &later, half + 1), PEP_PROFILE_INCOMPLETE);
    assert_int_equal(self->answer.size, half);
    assert_int_equal(ask(self, PEP_OP_PROFILE_USE, later.size), PEP_PROFILE_INCOMPLETE);
    assert_int_equal(ask(self, PEP_OP_PROFILE_USE, half), PEP_PROFILE_DAMAGED);

    bench_command(self, PEP_OP_SENSOR, PEP_SENSOR_ICG);
    assert_int_equal(give(self, &later), PEP_PROFILE_OTHER_SENSOR);
    bench_command(self, PEP_OP_SENSOR, PEP_SENSOR_BCG);
    send_pieces(self, &damaged, 0, damaged.size);
}

TEST(a_refused_profile_has_its_reason_and_leaves_what_was_in_force) {
    bench *self = bench_started(SERIAL, PEP_OUTPUT_BEATS);
    fail_to_give(self);
    expect_wave_at(self, PLANTED_MS);
    give(self, &later);
    fail_to_give(self);
    expect_wave_at(self, landmark_ms_of(&later));
    profile read;
    read_from(self, 0, &read);
    assert_int_equal(read.size, later.size);
    assert_memory_equal(read.bytes, later.bytes, later.size);
    bench_free(self);
}

TEST(a_piece_may_be_repeated_but_not_continued_by_the_next_client) {
    bench *self = bench_started(BLE, PEP_OUTPUT_BEATS);
    send_pieces(self, &later, 0, 64);
    send_pieces(self, &later, 48, later.size);
    assert_int_equal(ask(self, PEP_OP_PROFILE_USE, later.size), PEP_PROFILE_DONE);
    send_pieces(self, &later, 0, 64);
    assert_ok(pep_device_disconnect(&self->board.device));
    bench_start(self);
    assert_int_equal(send_piece(self, &later, 64), PEP_PROFILE_INCOMPLETE);
    bench_free(self);
}

TEST(the_devices_own_profile_is_read_whole_while_beats_go_on) {
    bench *self = bench_started(BLE, PEP_OUTPUT_BEATS);
    assert_int_equal(ask(self, PEP_OP_PROFILE_READ, 0), PEP_PROFILE_NOTHING_TO_READ);
    bench_play(self, bcg, ecg, SAMPLES - 3000);
    profile own;
    assert_int_equal(ask(self, PEP_OP_PROFILE_READ, 0), PEP_PROFILE_DONE);
    memcpy(own.bytes, self->answer.piece.bytes, PEP_PROFILE_PIECE_BYTES);
    bench_play(self, bcg + SAMPLES - 3000, ecg + SAMPLES - 3000, 3000);
    read_from(self, PEP_PROFILE_PIECE_BYTES, &own);
    assert_int_equal(self->answer.state, PEP_PROFILE_NOT_GIVEN);
    assert_near(landmark_ms_of(&own), PLANTED_MS, 4);
    assert_int_equal(ask(self, PEP_OP_PROFILE_READ, own.size), PEP_PROFILE_NOTHING_TO_READ);
    assert_int_equal(ask(self, PEP_OP_PROFILE_USE, own.size), PEP_PROFILE_INCOMPLETE);
    bench_free(self);
}

TEST(answers_on_a_stalled_link_take_one_place_and_the_latest_is_sent) {
    bench *self = bench_started(BLE, PEP_OUTPUT_BEATS);
    const size_t before = self->messages;
    self->board.link_credit = 0;
    for (unsigned offset = 0; offset <= 40; offset++) {
        bench_command(self, PEP_OP_PROFILE_READ, offset);
    }
    self->board.link_credit = SIZE_MAX;
    assert_ok(pep_device_poll(&self->board.device));
    assert_ok(pep_device_poll(&self->board.device));
    assert_int_equal(self->messages - before, 2);
    assert_int_equal(self->answer.piece.offset, 40);
    bench_free(self);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_profile_chooses_the_wave_until_it_is_cleared),
        cmocka_unit_test(a_profile_survives_other_settings_another_sensor_and_a_disconnection),
        cmocka_unit_test(only_a_changed_profile_starts_a_new_stream),
        cmocka_unit_test(a_refused_profile_has_its_reason_and_leaves_what_was_in_force),
        cmocka_unit_test(a_piece_may_be_repeated_but_not_continued_by_the_next_client),
        cmocka_unit_test(the_devices_own_profile_is_read_whole_while_beats_go_on),
        cmocka_unit_test(answers_on_a_stalled_link_take_one_place_and_the_latest_is_sent),
    };
    return cmocka_run_group_tests(tests, learn_the_later_wave, NULL);
}
