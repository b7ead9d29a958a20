/* PEP of a whole recording: pep::io reads it into memory, and pep_analyze() does the rest.
 * Usage: recording FILE, where the file has channels named ecg and bcg. */
#include <pep/pep.h>
#include <pep/recording.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ECG, BCG, CHANNELS };
enum { CAPACITY = 3600 * 1000 }; /* an hour at 1 kHz; push to an estimator for any length */

static float samples[CHANNELS][CAPACITY];
static size_t sample_count;

static pep_status append(const pep_block *block) {
    if (block->first_sample > CAPACITY - (int64_t)block->count) {
        return PEP_ERROR_CAPACITY;
    }
    const size_t first = (size_t)block->first_sample; /* further on than expected after a gap */
    for (; sample_count < first + block->count; sample_count++) {
        for (int channel = 0; channel < CHANNELS; channel++) {
            samples[channel][sample_count] =
                sample_count < first ? NAN : block->samples[channel][sample_count - first];
        }
    }
    return PEP_OK;
}

static pep_status load(const char *path, double *rate_hz, pep_io_error *error) {
    static const char *const NAMES[CHANNELS] = {"ecg", "bcg"};
    pep_recording *recording = NULL;
    size_t indices[CHANNELS] = {0};
    pep_status status = pep_recording_open(&recording, &path, 1, NULL, error);
    for (int channel = 0; status == PEP_OK && channel < CHANNELS; channel++) {
        status = pep_recording_find(recording, NAMES[channel], &indices[channel], error);
    }
    if (status == PEP_OK) {
        status = pep_recording_select(recording, indices, CHANNELS, rate_hz, error);
    }
    while (status == PEP_OK) {
        pep_block block;
        status = pep_recording_read(recording, &block, error);
        if (status != PEP_OK || block.count == 0) {
            break;
        }
        status = append(&block);
    }
    pep_recording_close(recording);
    return status;
}

static void on_beat(const pep_beat *beat, void *tally) {
    pep_tally_push(tally, (double)beat->pep_ms); /* NaN, for a declined beat, is left out */
}

static pep_status analyze(double rate_hz, pep_summary *summary) {
    static unsigned char memory[PEP_ESTIMATOR_SIZE_MAX];
    const pep_config config = pep_config_defaults(PEP_SENSOR_BCG, (float)rate_hz);
    pep_tally tally = {0};
    const pep_status status = pep_analyze(&config, samples[ECG], samples[BCG], sample_count,
                                          on_beat, &tally, memory, sizeof memory);
    return status == PEP_OK ? pep_tally_summary(&tally, summary) : status;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fputs("Usage: recording FILE\n", stderr);
        return EXIT_FAILURE;
    }
    pep_io_error error = {.message = ""};
    double rate_hz = 0;
    pep_summary summary = {0};
    pep_status status = load(argv[1], &rate_hz, &error);
    if (status == PEP_OK) {
        status = analyze(rate_hz, &summary);
    }
    if (status != PEP_OK) {
        fprintf(stderr, "%s\n", error.message[0] ? error.message : pep_status_string(status));
        return EXIT_FAILURE;
    }
    printf("%.0f s at %.0f Hz\n", (double)sample_count / rate_hz, rate_hz);
    printf("%lu beats timed, mean PEP %.1f ms\n", (unsigned long)summary.count, summary.mean);
    return EXIT_SUCCESS;
}
