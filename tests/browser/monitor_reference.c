/* The native streaming estimator. Usage: monitor_reference device|defaults RATE_HZ
 *
 * Reads pairs of floats, an ECG and a BCG sample, and writes a table of the beats. */
#include "device.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void print_beat(const pep_beat *beat, void *context) {
    const pep_config *config = context;
    printf("%.7f,%s,%.4f,%.4f,%.4f\n", pep_time_seconds(beat->r, (double)config->rate_hz),
           pep_beat_status_string(beat->status), (double)beat->pep_ms, (double)beat->u95_ms,
           (double)beat->landmark_ms[PEP_LANDMARK_J]);
}

int main(int argc, char **argv) {
    static unsigned char memory[PEP_ESTIMATOR_SIZE_MAX];
    if (argc != 3) {
        return EXIT_FAILURE;
    }
    const float rate_hz = strtof(argv[2], NULL);
    pep_config config = strcmp(argv[1], "device") == 0
                            ? pep_device_config(pep_device_settings_defaults(), rate_hz)
                            : pep_config_defaults(PEP_SENSOR_BCG, rate_hz);
    pep_estimator *estimator;
    if (pep_estimator_init(&estimator, memory, sizeof memory, &config) != PEP_OK) {
        return EXIT_FAILURE;
    }
    pep_estimator_enable_landmarks(estimator);
    puts("t_r_s,status,pep_ms,u95_ms,j_ms");
    for (float pair[2]; fread(pair, sizeof pair, 1, stdin) == 1;) {
        pep_estimator_push(estimator, &pair[0], &pair[1], 1, print_beat, &config);
    }
    pep_estimator_flush(estimator, print_beat, &config);
    return EXIT_SUCCESS;
}
