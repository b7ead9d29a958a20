/* The emulated image, with a client that keeps all that it receives. */
#ifndef PEP_TESTS_RIG_H
#define PEP_TESTS_RIG_H

#include "check.h"
#include "client.h"

enum { MAX_BEATS = 512 };

typedef struct {
    pep_beat beats[MAX_BEATS];
    size_t count;
} beat_log;

typedef struct {
    emulated_board *emulator;
    serial_client client;
    beat_log received;
    pep_device_status status;  /* the latest */
    pep_profile_answer answer; /* the latest */
    uint64_t samples, missing;

    /* Of a rig on the ramps, which tell when each sample was taken. */
    bool checks_ramps;
    uint32_t segment;
    double ramp_start;
} test_rig;

test_rig *rig_open(analog_source source);

/* Both inputs are ramps, and each sample received must be the one of its input and its moment. */
test_rig *rig_open_on_ramps(void);

/* These fail the test on a fault of the emulator, or on a damaged or lost frame. */
void rig_run(test_rig *rig, double seconds);
void rig_command(test_rig *rig, pep_opcode opcode, unsigned value);
void rig_close(test_rig *rig);

void log_beat(const pep_beat *beat, void *log);

#endif
