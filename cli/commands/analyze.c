#include "args/shared_options.h"
#include "job.h"

static const option OUTPUT_OPTIONS[] = {
    {"output", OPTION_OUTPUT, "FILE", "write the beats table; '-' is standard output"},
    {"periods", OPTION_OUTPUT, "FILE", "write a table with one row for each period"},
    {"report", OPTION_OUTPUT, "FILE", "write an HTML page with the summary and plots"},
    {"review", OPTION_OUTPUT, "FILE", "write a page on which a person checks each period's marks"},
    {0},
};

const command ANALYZE_COMMAND = {
    .name = "analyze",
    .summary = "PEP for each beat of a recording",
    .usage = "FILE... [--ecg NAME] [--bcg|--scg|--icg NAME] [OPTIONS]",
    .description =
        "Finds every heartbeat in the ECG and times the sensor's wave against it. Several "
        "files are channels of one recording, each with its own clock. With --ecg alone, "
        "the result is the beats.",
    .least_files = 1,
    .most_files = SIZE_MAX,
    .options = {CHANNEL_OPTIONS, PPG_OPTIONS, PULSE_OPTIONS, OUTPUT_OPTIONS, JSON_OPTIONS,
                RANGE_OPTIONS, PERIOD_OPTIONS, MEASURE_OPTIONS, METHOD_OPTIONS, TRACKED_OPTIONS,
                WAVE_OPTIONS, CLASSIC_OPTIONS, RECORDING_OPTIONS, TABLE_OPTIONS},
    .examples = {"pep analyze rest.csv -o beats.csv --report rest.html",
                 "pep analyze rest.csv --ecg ecg --bcg bcg --every 10 --periods periods.csv",
                 "pep analyze ecg.csv acc.csv --ecg lead_II --scg az --json",
                 "pep analyze samples.txt --fs 1000 --ecg 1 --bcg 2 --method classic"},
    .run = job_run,
};
