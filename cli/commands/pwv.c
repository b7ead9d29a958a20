#include "args/shared_options.h"
#include "job.h"

static const option OPTIONS[] = {
    {"ecg", OPTION_TEXT, "NAME", "the ECG's column (default: the one named so)"},
    {"near", OPTION_TEXT, "NAME", "the pulse nearer the heart"},
    {"far", OPTION_TEXT, "NAME", "the pulse further from it"},
    {"distance", OPTION_POSITIVE, "METRES", "how much further that is, along the arteries"},
    {"far-recording", OPTION_INPUTS, "FILE...",
     "the far pulse, if it was recorded after the near one, with its own ECG"},
    {"output", OPTION_OUTPUT, "FILE", "write a row for each beat; '-' is standard output"},
    {"report", OPTION_OUTPUT, "FILE", "write an HTML page"},
    {0},
};

const command PWV_COMMAND = {
    .name = "pwv",
    .summary = "pulse wave velocity between two sites",
    .usage = "FILE... --near NAME --far NAME --distance METRES [OPTIONS]",
    .description =
        "Times two pulses against the ECG, and divides the distance between their sites by the "
        "delay. Velocities outside 2 to 50 m/s, and then outliers, are dropped and counted.",
    .least_files = 1,
    .most_files = SIZE_MAX,
    .options = {OPTIONS, PULSE_OPTIONS, JSON_OPTIONS, RANGE_OPTIONS, RECORDING_OPTIONS,
                TABLE_OPTIONS},
    .examples =
        {"pep pwv pulses.csv --near ppg --far far_ppg --distance 0.5 --report pwv.html",
         "pep pwv pulses.csv --near ppg --far-recording pulses.csv --far far_ppg --distance 0.5"},
    .run = job_run,
};
