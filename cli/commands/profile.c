#include "args/shared_options.h"
#include "job.h"

static const option OPTIONS[] = {
    {"output", OPTION_OUTPUT, "FILE", "write the profile, as JSON"},
    {"list", OPTION_INPUT, "FILE", "a table of one person's recordings, as for batch"},
    {"pairs", OPTION_INPUTS, "FILE...",
     "the recording's pairs from 'pep sync': take the wave that agrees with the echo, and store "
     "its offset from the valve's opening"},
    {0},
};

const command PROFILE_COMMAND = {
    .name = "profile",
    .summary = "learn a person's wave, to time the same one every time",
    .usage = "FILE... [--ecg NAME] [--bcg|--scg|--icg NAME] -o PROFILE [OPTIONS]\n"
             "       pep profile --list FILE -o PROFILE [OPTIONS]",
    .description = "Learns the shapes that a person's wave takes, and chooses one landmark through "
                   "all of them. Several files are channels of one recording; a list takes several "
                   "recordings together. 'pep analyze --profile' applies the result.",
    .most_files = SIZE_MAX,
    .options = {OPTIONS, CHANNEL_OPTIONS, JSON_OPTIONS, RANGE_OPTIONS, METHOD_OPTIONS,
                TRACKED_OPTIONS, RECORDING_OPTIONS, TABLE_OPTIONS},
    .examples = {"pep profile rest.csv --ecg ecg --bcg bcg -o wave.json",
                 "pep profile rest.csv --near 80 -o wave.json"},
    .run = job_run,
};
