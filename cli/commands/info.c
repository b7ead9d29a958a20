#include "args/shared_options.h"
#include "job.h"

const command INFO_COMMAND = {
    .name = "info",
    .summary = "the channels, rate, length, gaps and events of a recording",
    .usage = "FILE... [OPTIONS]",
    .description =
        "Reads each file through and lists its channels, with the numbers and names that "
        "'pep analyze' accepts for the same files.",
    .least_files = 1,
    .most_files = SIZE_MAX,
    .options = {JSON_OPTIONS, RECORDING_OPTIONS, TABLE_OPTIONS},
    .examples = {"pep info rest.csv", "pep info 101.hea --json"},
    .run = job_run,
};
