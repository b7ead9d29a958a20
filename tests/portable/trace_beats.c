/* Usage: trace_beats simulate RATE_HZ > SAMPLES
 *        trace_beats analyze RATE_HZ < SAMPLES
 *
 * Writes a seeded int16 recording, or prints every bit of the beats that the estimator finds in it.
 * The two are apart because the simulator calls libm, whose last bit depends on the processor. */
#include "pep/estimator.h"
#include "pep/simulator.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

enum {
    SECONDS = 60,
    ADC_BITS = 12,
    CHANNELS = PEP_SENSOR_PPG + 1, /* the ECG, then one for each sensor */
    BLOCK_FRAMES = 500
};
static const float COMB_HZ = 10;

/* Has something for each stage to do: hum, the radio's comb, early beats and a change of pace. */
static pep_simulator_config eventful_config(float rate_hz) {
    pep_simulator_config config = pep_simulator_config_defaults(rate_hz);
    config.adc_bits = ADC_BITS;
    config.mains_level = 0.05f;
    config.comb_hz = COMB_HZ;
    config.comb_level = 0.02f;
    config.ectopic_share = 0.05f;
    config.end_heart_rate_bpm = 100;
    config.end_pep_ms = 65;
    return config;
}

static bool write_frame(pep_simulator *simulator) {
    float codes[CHANNELS];
    int16_t frame[CHANNELS];
    const pep_simulator_output output = {.ecg = &codes[PEP_SENSOR_NONE],
                                         .bcg = &codes[PEP_SENSOR_BCG],
                                         .scg = &codes[PEP_SENSOR_SCG],
                                         .icg = &codes[PEP_SENSOR_ICG],
                                         .ppg = &codes[PEP_SENSOR_PPG]};
    if (pep_simulator_pull(simulator, &output, 1, NULL, NULL) != PEP_OK) {
        return false;
    }
    for (size_t i = 0; i < CHANNELS; i++) {
        frame[i] = (int16_t)codes[i];
    }
    return fwrite(frame, sizeof frame, 1, stdout) == 1;
}

static bool simulate(float rate_hz) {
    const pep_simulator_config config = eventful_config(rate_hz);
    const size_t size = pep_simulator_size(&config);
    void *memory = malloc(size);
    pep_simulator *simulator = NULL;
    bool ok = pep_simulator_init(&simulator, memory, size, &config) == PEP_OK;
    for (size_t i = 0; ok && i < (size_t)rate_hz * SECONDS; i++) {
        ok = write_frame(simulator);
    }
    free(memory);
    return ok;
}

static void print_bits(const float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint32_t bits = 0;
        memcpy(&bits, &values[i], sizeof bits);
        printf(" %08" PRIx32, bits);
    }
}

static void print_beat(const pep_beat *beat, void *config) {
    const float values[] = {beat->r.fraction, beat->rr_ms,  beat->qrs_onset_ms, beat->qrs_end_ms,
                            beat->s_ms,       beat->pep_ms, beat->ensemble_ms,  beat->u95_ms,
                            beat->bound_ms,   beat->quality};
    printf("%d %" PRId64 " %s %" PRIu32, (int)((const pep_config *)config)->sensor, beat->r.sample,
           pep_beat_status_string(beat->status), beat->flags);
    print_bits(values, sizeof values / sizeof values[0]);
    print_bits(beat->landmark_ms, PEP_LANDMARK_SLOTS);
    printf("\n");
}

static bool push_input(pep_estimator *estimator, pep_config *config) {
    int16_t block[BLOCK_FRAMES * CHANNELS];
    while (!feof(stdin)) {
        const size_t frames = fread(block, CHANNELS * sizeof block[0], BLOCK_FRAMES, stdin);
        if (ferror(stdin) ||
            pep_estimator_push_int16(estimator, block, block + config->sensor, CHANNELS, frames,
                                     print_beat, config) != PEP_OK) {
            return false;
        }
    }
    return true;
}

static bool analyze(float rate_hz) {
    static unsigned char memory[PEP_ESTIMATOR_SIZE_MAX];
    bool ok = true;
    for (int sensor = PEP_SENSOR_BCG; ok && sensor < CHANNELS; sensor++) {
        pep_config config = pep_config_defaults((pep_sensor)sensor, rate_hz);
        config.comb_hz = COMB_HZ;
        pep_estimator *estimator = NULL;
        ok = fseek(stdin, 0, SEEK_SET) == 0 &&
             pep_estimator_init(&estimator, memory, sizeof memory, &config) == PEP_OK &&
             pep_estimator_enable_landmarks(estimator) == PEP_OK &&
             push_input(estimator, &config) &&
             pep_estimator_flush(estimator, print_beat, &config) == PEP_OK;
    }
    return ok;
}

int main(int argc, char **argv) {
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);
#endif
    const char *job = argc == 3 ? argv[1] : "";
    if ((strcmp(job, "simulate") == 0 && simulate(strtof(argv[2], NULL))) ||
        (strcmp(job, "analyze") == 0 && analyze(strtof(argv[2], NULL)))) {
        return EXIT_SUCCESS;
    }
    (void)fputs("Failed. Usage: trace_beats {simulate|analyze} RATE_HZ\n", stderr);
    return EXIT_FAILURE;
}
