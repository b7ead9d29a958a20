/* The gain commands, as two modelled MCP4022s see them. */
#include "bench.h"

static void expect_steps(const bench *self, unsigned bcg, unsigned ecg) {
    const pep_mcp4022_model *chips[] = {&self->board.bcg_gain, &self->board.ecg_gain};
    assert_int_equal(chips[0]->wiper, bcg);
    assert_int_equal(chips[1]->wiper, ecg);
    assert_true(self->status.bcg_gain_step == bcg && self->status.ecg_gain_step == ecg);
    for (size_t i = 0; i < LENGTH(chips); i++) {
        assert_true(chips[i]->cs);
        assert_int_equal(chips[i]->eeprom_writes, 0);
        assert_int_equal(chips[i]->timing_faults, 0);
    }
}

/* Each letter is an edge: C and c for CS high and low, U and u for U/D. */
static pep_mcp4022_model chip_after(const char *edges, uint64_t apart_us) {
    pep_mcp4022_model chip = pep_mcp4022_model_new(10);
    for (uint64_t now_us = 100; *edges; edges++, now_us += apart_us) {
        if (*edges == 'C' || *edges == 'c') {
            pep_mcp4022_model_set_cs(&chip, *edges == 'C', now_us);
        } else {
            pep_mcp4022_model_set_ud(&chip, *edges == 'U', now_us);
        }
    }
    return chip;
}

TEST(the_model_follows_figures_5_1_to_5_5_of_the_data_sheet) {
    static const struct {
        const char *edges;
        unsigned wiper, eeprom_writes;
    } FIGURES[] = {{"UcuUuUC", 12, 0},
                   {"UcuUuUuC", 12, 1},
                   {"ucUuUuC", 8, 0},
                   {"ucUuUC", 8, 1},
                   {"UcuC", 10, 1}};
    for (size_t i = 0; i < LENGTH(FIGURES); i++) {
        const pep_mcp4022_model chip = chip_after(FIGURES[i].edges, 5);
        assert_int_equal(chip.wiper, FIGURES[i].wiper);
        assert_int_equal(chip.eeprom_writes, FIGURES[i].eeprom_writes);
        assert_int_equal(chip.timing_faults, 0);
        assert_true(chip_after(FIGURES[i].edges, 0).timing_faults > 0);
    }
}

TEST(start_up_finds_the_middle_from_any_stored_position) {
    bench *self = bench_new(BLE, 0);
    const pep_port port = self->board.device.port;
    for (unsigned stored = 0; stored < PEP_GAIN_STEPS; stored++) {
        self->board.bcg_gain = pep_mcp4022_model_new(stored);
        self->board.ecg_gain = pep_mcp4022_model_new(63 - stored);
        assert_ok(pep_device_init(&self->board.device, &port, self->board.memory, 0));
        self->status.bcg_gain_step = self->status.ecg_gain_step = 0;
        assert_ok(pep_host_board_wait(&self->board, stored));
        bench_command(self, PEP_OP_STATUS, 0);
        expect_steps(self, 32, 32);
    }
    bench_free(self);
}

TEST(each_command_moves_its_own_chip_in_both_forms) {
    static const uint8_t CASES[][3] = {{0x06, 33, 32}, {0x08, 33, 33}, {0x03, 34, 33},
                                       {0x07, 33, 33}, {0x09, 33, 32}, {0x04, 32, 32}};
    for (link_kind link = BLE; link < LINKS; link++) {
        bench *self = bench_new(link, 0);
        for (size_t i = 0; i < 2 * LENGTH(CASES); i++) {
            const uint8_t *row = CASES[i % LENGTH(CASES)];
            const uint8_t bytes[3] = {row[0]};
            assert_ok(pep_host_board_wait(&self->board, 1));
            bench_write(self, bytes, 2 + i / LENGTH(CASES));
            expect_steps(self, row[1], row[2]);
        }
        bench_command(self, PEP_OP_CHANNELS, PEP_CHANNELS_ECG);
        bench_command(self, PEP_OP_GAIN_DOWN, 0);
        expect_steps(self, 32, 31);
        bench_free(self);
    }
}

TEST(steps_stop_at_the_ends_without_touching_the_chip) {
    bench *self = bench_new(BLE, 0);
    const unsigned before = self->board.bcg_gain.selections;
    for (int i = 0; i < 70; i++) {
        bench_command(self, PEP_OP_BCG_GAIN_UP, 0);
        bench_command(self, PEP_OP_ECG_GAIN_DOWN, 0);
    }
    expect_steps(self, 63, 0);
    assert_int_equal(self->board.bcg_gain.selections - before, 31);
    bench_command(self, PEP_OP_ECG_GAIN_UP, 0);
    expect_steps(self, 63, 1);
    bench_free(self);
}

TEST(steps_wait_for_the_end_of_the_buffer) {
    bench *self = bench_started(BLE, PEP_OUTPUT_SAMPLES);
    for (int i = 0; i < 5; i++) {
        bench_command(self, PEP_OP_BCG_GAIN_DOWN, 0);
    }
    bench_ramp(self, 59);
    expect_steps(self, 32, 32);
    bench_ramp(self, 1);
    expect_steps(self, 27, 32);
    bench_free(self);
}

TEST(a_repeated_frame_is_one_step) {
    bench *self = bench_new(SERIAL, 0);
    for (int i = 0; i < 2; i++) {
        self->sequence = 0;
        bench_command(self, PEP_OP_BCG_GAIN_UP, 0);
    }
    expect_steps(self, 33, 32);
    assert_ok(pep_host_board_wait(&self->board, PEP_LINK_TIMEOUT_MS));
    self->sequence = 0; /* a new client */
    bench_command(self, PEP_OP_BCG_GAIN_UP, 0);
    expect_steps(self, 34, 32);
    bench_free(self);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_model_follows_figures_5_1_to_5_5_of_the_data_sheet),
        cmocka_unit_test(start_up_finds_the_middle_from_any_stored_position),
        cmocka_unit_test(each_command_moves_its_own_chip_in_both_forms),
        cmocka_unit_test(steps_stop_at_the_ends_without_touching_the_chip),
        cmocka_unit_test(steps_wait_for_the_end_of_the_buffer),
        cmocka_unit_test(a_repeated_frame_is_one_step),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
