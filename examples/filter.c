/* Designs a low-pass filter, and streams a 5 Hz wave with 50 Hz hum through it. */
#include <pep/fir.h>

#include <math.h>
#include <stdio.h>

enum { RATE_HZ = 500, TAP_COUNT = 101, BLOCK = 25, SAMPLE_COUNT = 2 * RATE_HZ };

static float tone(double frequency_hz, size_t sample) {
    return (float)sin(6.283185307179586 * frequency_hz * (double)sample / RATE_HZ);
}

static pep_status filter_in_blocks(const float *taps, float *output) {
    static unsigned char memory[4096]; /* at least pep_fir_size(TAP_COUNT) */
    pep_fir *fir = NULL;
    pep_status status = pep_fir_init(&fir, memory, sizeof memory, taps, TAP_COUNT, PEP_EDGE_HOLD);

    size_t written = 0;
    for (size_t start = 0; start < SAMPLE_COUNT && status == PEP_OK; start += BLOCK) {
        float block[BLOCK];
        for (size_t i = 0; i < BLOCK; i++) {
            block[i] = tone(5.0, start + i) + tone(50.0, start + i);
        }
        status = pep_fir_push(fir, block, BLOCK, output, &written);
        output += written;
    }
    printf("latency: %zu samples\n", pep_fir_latency(fir));
    return status == PEP_OK ? pep_fir_flush(fir, output, &written) : status;
}

int main(void) {
    static float taps[TAP_COUNT];
    static float output[SAMPLE_COUNT];
    pep_fir_config config = pep_fir_config_defaults(PEP_FIR_LOW_PASS, RATE_HZ, 25.0);
    config.tap_count = TAP_COUNT;

    pep_status status = pep_fir_design(&config, taps);
    if (status == PEP_OK) {
        status = filter_in_blocks(taps, output);
    }
    if (status != PEP_OK) {
        fprintf(stderr, "filter: %s\n", pep_status_string(status));
        return 1;
    }

    /* The delay is removed, so output i belongs to input i. */
    float worst = 0.0f;
    for (size_t i = TAP_COUNT; i < SAMPLE_COUNT - TAP_COUNT; i++) {
        worst = fmaxf(worst, fabsf(output[i] - tone(5.0, i)));
    }
    printf("greatest difference from the clean wave: %.4f\n", (double)worst);
    return 0;
}
