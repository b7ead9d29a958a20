#include "client.h"
#include "modes.h"

#include <stdio.h>

static void print_beat(const pep_beat *beat, double time_s, void *context) {
    (void)context;
    printf("%8.3f  ", time_s);
    if (beat->status == PEP_BEAT_OK) {
        printf("%6.1f  %6.1f", (double)beat->pep_ms, (double)beat->u95_ms);
    } else {
        printf("%14s", "");
    }
    printf("  %s\n", pep_beat_status_string(beat->status));
}

bool print_beats(emulated_board *emulator, double duration_s) {
    serial_client client = {0};
    puts("   t_r_s  pep_ms  u95_ms  status");
    const bool done =
        client_open(&client, emulator, (pep_receiver_callbacks){.on_beat = print_beat}) &&
        client_record(&client, pep_device_settings_defaults().rate_hz, PEP_OUTPUT_BEATS,
                      duration_s);
    client_close(&client);
    return done;
}
