/* PEP from a stream, in static memory, as firmware would compute it. The simulator stands in for
 * the ADC. */
#include <pep/pep.h>

#include <stdio.h>

enum { RATE_HZ = 1000, BLOCK = 60, BLOCKS = 200 };

static unsigned char estimator_memory[PEP_ESTIMATOR_SIZE_1KHZ];
static unsigned char simulator_memory[32768];

static void on_beat(const pep_beat *beat, void *context) {
    (void)context;
    printf("%6.2f s  %s", pep_time_seconds(beat->r, RATE_HZ), pep_beat_status_string(beat->status));
    if (beat->status == PEP_BEAT_OK) {
        printf("  PEP %.0f +- %.1f ms", (double)beat->pep_ms, (double)beat->u95_ms);
    }
    putchar('\n');
}

int main(void) {
    const pep_config config = pep_config_defaults(PEP_SENSOR_BCG, RATE_HZ);
    pep_estimator *estimator = NULL;
    pep_status status =
        pep_estimator_init(&estimator, estimator_memory, sizeof estimator_memory, &config);

    pep_simulator_config person = pep_simulator_config_defaults(RATE_HZ);
    person.pep_jitter_ms = person.pep_breathing_ms = 0; /* PEP is 80 ms throughout */
    pep_simulator *adc = NULL;
    if (status == PEP_OK) {
        status = pep_simulator_init(&adc, simulator_memory, sizeof simulator_memory, &person);
    }

    float ecg[BLOCK];
    float bcg[BLOCK];
    const pep_simulator_output channels = {.ecg = ecg, .bcg = bcg};
    for (int block = 0; status == PEP_OK && block < BLOCKS; block++) {
        pep_simulator_pull(adc, &channels, BLOCK, NULL, NULL);
        status = pep_estimator_push(estimator, ecg, bcg, BLOCK, on_beat, NULL);
    }
    if (status != PEP_OK) {
        fprintf(stderr, "%s\n", pep_status_string(status));
    }
    return status != PEP_OK;
}
