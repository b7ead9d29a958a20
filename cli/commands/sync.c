#include "args/shared_options.h"
#include "job.h"

static const option OPTIONS[] = {
    {"at", OPTION_NUMBER, "SECONDS",
     "the picture's noted time, from the recording's start (default: search all of it)"},
    {"before", OPTION_NUMBER, "SECONDS", "how much earlier its sweep may start (default 2)"},
    {"after", OPTION_NUMBER, "SECONDS", "and how much later (default 12)"},
    {"match", OPTION_CHOICE, "peaks|traces", "correlate the R peaks (the default) or the ECGs"},
    {"labels", OPTION_INPUTS, "FILE...", "take the onsets from these labellers' mean marks"},
    {"output", OPTION_OUTPUT, "FILE", "write the paired beats; '-' is standard output"},
    {0},
};

const command SYNC_COMMAND = {
    .name = "sync",
    .summary = "find a Doppler screenshot in a recording, and pair their beats",
    .usage = "IMAGE RECORDING... --px-per-second N [--at SECONDS] [OPTIONS]",
    .description = "Slides the picture's ECG along the recording's, and takes the place where they "
                   "correlate best. 'pep compare' reads the paired beats.",
    .least_files = 2,
    .most_files = SIZE_MAX,
    .options = {OPTIONS, JSON_OPTIONS, SCREENSHOT_OPTIONS, CHANNEL_OPTIONS, METHOD_OPTIONS,
                TRACKED_OPTIONS, WAVE_OPTIONS, CLASSIC_OPTIONS, RECORDING_OPTIONS, TABLE_OPTIONS},
    .examples =
        {"pep sync echo.png rest.csv --px-per-second 300 --ecg ecg --bcg bcg --at 9 -o "
         "pairs.csv",
         "pep sync echo.png ecg.csv --px-per-second 300 --ecg lead_II --match traces --json"},
    .run = job_run,
};
