/* A long filter needs both of the core's own dependencies: the maths library and the FFT. */
#include <pep/pep.h>

#include <stdio.h>
#include <stdlib.h>

enum { TAP_COUNT = 501, SAMPLE_COUNT = 4000 };

int main(void) {
    static float taps[TAP_COUNT];
    static float step[SAMPLE_COUNT];
    static float output[SAMPLE_COUNT];
    for (size_t i = SAMPLE_COUNT / 2; i < SAMPLE_COUNT; i++) {
        step[i] = 3.0f;
    }
    pep_fir_config config = pep_fir_config_defaults(PEP_FIR_LOW_PASS, 1000.0, 40.0);
    config.tap_count = TAP_COUNT;

    const size_t size = pep_fir_apply_size(TAP_COUNT);
    void *memory = malloc(size);
    pep_status status = pep_fir_design(&config, taps);
    if (status == PEP_OK) {
        status =
            pep_fir_apply(taps, TAP_COUNT, PEP_EDGE_HOLD, step, SAMPLE_COUNT, output, memory, size);
    }
    free(memory);
    printf("%s %.3f\n", pep_version(), (double)output[SAMPLE_COUNT - 1]);
    return status == PEP_OK ? 0 : 1;
}
