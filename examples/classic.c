/* Measures a simulated person, whose PEP is 80 ms, by the classic method. */
#include <pep/pep.h>

#include <stdio.h>
#include <stdlib.h>

enum { RATE_HZ = 1000, DURATION_S = 60 };

static void on_beat(const pep_beat *beat, void *tally) {
    if (beat->status == PEP_BEAT_OK) {
        pep_tally_push(tally, (double)beat->pep_ms);
    }
}

static pep_status measure(pep_classic *classic, pep_tally *tally) {
    static unsigned char memory[16384]; /* at least pep_simulator_size() */
    pep_simulator_config person = pep_simulator_config_defaults(RATE_HZ);
    person.pep_ms = 80.0f;
    /* The rule takes the first minimum, and noise makes minima of its own. */
    person.wave_noise_level = 0.001f;
    pep_simulator *simulator = NULL;
    pep_status status = pep_simulator_init(&simulator, memory, sizeof memory, &person);

    float ecg[RATE_HZ];
    float bcg[RATE_HZ];
    const pep_simulator_output channels = {.ecg = ecg, .bcg = bcg};
    for (int second = 0; second < DURATION_S && status == PEP_OK; second++) {
        status = pep_simulator_pull(simulator, &channels, RATE_HZ, NULL, NULL);
        if (status == PEP_OK) {
            status = pep_classic_push(classic, ecg, bcg, RATE_HZ, on_beat, tally);
        }
    }
    return status == PEP_OK ? pep_classic_flush(classic, on_beat, tally) : status;
}

int main(void) {
    const pep_classic_config config = pep_classic_config_defaults(RATE_HZ);
    const size_t size = pep_classic_size(&config);
    void *memory = malloc(size);
    pep_classic *classic = NULL;
    pep_tally tally = {0};
    pep_summary summary;

    pep_status status = pep_classic_init(&classic, memory, size, &config);
    if (status == PEP_OK) {
        status = measure(classic, &tally);
    }
    free(memory);
    if (status == PEP_OK) {
        status = pep_tally_summary(&tally, &summary);
    }
    if (status != PEP_OK) {
        fprintf(stderr, "classic: %s\n", pep_status_string(status));
        return 1;
    }
    printf("%lu beats, PEP from R to I: %.1f ms, SD %.1f ms\n", (unsigned long)summary.count,
           summary.mean, summary.sd);
    return 0;
}
