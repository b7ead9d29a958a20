#include "args/shared_options.h"
#include "job.h"

static const option RR_SOURCE_OPTIONS[] = {
    {"ecg", OPTION_TEXT, "NAME", "the ECG's column in a recording (default: the one named so)"},
    {"rr", OPTION_TEXT, "NAME", "the column of intervals in a list (default: found by its name)"},
    {0},
};

static const option VARIABILITY_OPTIONS[] = {
    {"no-screen", OPTION_FLAG, NULL, "do not look for early and missed beats in the intervals"},
    {0},
};

static const option OUTPUT_OPTIONS[] = {
    {"periods", OPTION_OUTPUT, "FILE", "write a table with one row for each period"},
    {"report", OPTION_OUTPUT, "FILE", "write an HTML page with the plots and the indices"},
    {0},
};

const command HRV_COMMAND = {
    .name = "hrv",
    .summary = "heart rate variability",
    .usage = "FILE... [OPTIONS]",
    .description = "Gives heart rate variability in time and by frequency band, from a recording, "
                   "a table of beats with a column t_r_s, or a list of RR intervals in ms or s. "
                   "Ectopic beats and gaps are left out, and no difference is taken across them. "
                   "An index that the input is too short for is empty.",
    .least_files = 1,
    .most_files = SIZE_MAX,
    .options = {RR_SOURCE_OPTIONS, VARIABILITY_OPTIONS, OUTPUT_OPTIONS, JSON_OPTIONS, RANGE_OPTIONS,
                PERIOD_OPTIONS, RECORDING_OPTIONS, TABLE_OPTIONS},
    .examples = {"pep hrv rest.csv --report hrv.html",
                 "pep hrv 101.hea --ecg MLII --from 5 --to 25",
                 "pep hrv rest.csv --every 60 --periods minutes.csv",
                 "pep hrv rr.txt --no-screen --json"},
    .run = job_run,
};
