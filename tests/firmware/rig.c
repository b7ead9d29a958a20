#include "rig.h"

/* A code for each 100 us: the ramp repeats at no multiple of a block, so a wrong block shows. */
static const double RAMP_CODES_PER_S = 10000, RAMP_CODES = 2003, ECG_RAMP_FLOOR = 2048;

static double ramp(void *context, analog_input input, double time_s) {
    (void)context;
    return fmod(time_s * RAMP_CODES_PER_S, RAMP_CODES) + (input == INPUT_ECG ? ECG_RAMP_FLOOR : 0);
}

static void check_ramp(test_rig *rig, const pep_sample_block *block, const int16_t *codes,
                       double lowest) {
    for (size_t i = 0; codes && i < block->count; i++) {
        assert_between(codes[i], lowest, lowest + RAMP_CODES);
        const double risen = (double)(block->first_sample + i) / block->rate_hz * RAMP_CODES_PER_S;
        if (rig->segment != block->segment) {
            rig->segment = block->segment;
            rig->ramp_start = codes[i] - lowest - risen;
        }
        /* Half a code of rounding here, and as much at the start. */
        assert_near(remainder(codes[i] - lowest - risen - rig->ramp_start, RAMP_CODES), 0, 1.01);
    }
}

static void on_samples(const pep_sample_block *block, void *context) {
    test_rig *rig = context;
    rig->samples += block->count;
    rig->missing += block->missing;
    if (rig->checks_ramps) {
        check_ramp(rig, block, block->bcg, 0);
        check_ramp(rig, block, block->ecg, ECG_RAMP_FLOOR);
    }
}

void log_beat(const pep_beat *beat, void *log) {
    beat_log *kept = log;
    assert_true(kept->count < MAX_BEATS);
    kept->beats[kept->count++] = *beat;
}

static void on_beat(const pep_beat *beat, double time_s, void *context) {
    (void)time_s;
    log_beat(beat, &((test_rig *)context)->received);
}

static void on_status(const pep_device_status *status, void *context) {
    ((test_rig *)context)->status = *status;
}

static void on_profile(const pep_profile_answer *answer, void *context) {
    ((test_rig *)context)->answer = *answer;
}

static void check_health(const test_rig *rig) {
    if (emulator_fault(rig->emulator)) {
        fail_msg("%s", emulator_fault(rig->emulator));
    }
    pep_link_counts counts;
    assert_ok(pep_receiver_counts(rig->client.receiver, &counts));
    assert_int_equal(counts.damaged + counts.lost_frames + counts.lost_beats + counts.restarts, 0);
}

test_rig *rig_open(analog_source source) {
    test_rig *rig = test_calloc(1, sizeof *rig);
    rig->emulator = emulator_open(PEP_IMAGE, source);
    assert_non_null(rig->emulator);
    const pep_receiver_callbacks callbacks = {.on_samples = on_samples,
                                              .on_beat = on_beat,
                                              .on_status = on_status,
                                              .on_profile = on_profile,
                                              .context = rig};
    assert_true(client_open(&rig->client, rig->emulator, callbacks));
    check_health(rig);
    return rig;
}

test_rig *rig_open_on_ramps(void) {
    test_rig *rig = rig_open((analog_source){ramp, NULL});
    rig->checks_ramps = true;
    return rig;
}

void rig_run(test_rig *rig, double seconds) {
    client_run(&rig->client, seconds);
    check_health(rig);
}

void rig_command(test_rig *rig, pep_opcode opcode, unsigned value) {
    client_command(&rig->client, opcode, value);
    rig_run(rig, 0.005);
}

void rig_close(test_rig *rig) {
    check_health(rig);
    client_close(&rig->client);
    emulator_close(rig->emulator);
    test_free(rig);
}
