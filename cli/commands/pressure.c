#include "args/shared_options.h"
#include "job.h"

static const option PRESSURE_OPTIONS[] = {
    {"cuff", OPTION_INPUT, "FILE",
     "fit to these readings: systolic_mmhg, diastolic_mmhg, and rj_ms or t_s"},
    {"window", OPTION_POSITIVE, "SECONDS",
     "a reading's RJ is the median of the beats this near its t_s (default 15)"},
    {"save", OPTION_OUTPUT, "FILE", "write the calibration, as JSON"},
    {"calibration", OPTION_INPUT, "FILE", "use a saved calibration"},
    {"output", OPTION_OUTPUT, "FILE", "write each beat's estimate; '-' is standard output"},
    {"report", OPTION_OUTPUT, "FILE", "write an HTML page with the curves and the estimates"},
    {0},
};

static void run(const arguments *args) {
    if (!args->file_count && option_given(args, "output")) {
        fail(EXIT_WRONG_CALL, "--output needs a beats table; --save writes the calibration");
    }
    job_run(args);
}

const command PRESSURE_COMMAND = {
    .name = "pressure",
    .summary = "a research estimate of blood pressure from RJ",
    .usage = "[BEATS] --cuff READINGS [--save FILE] [OPTIONS]\n"
             "       pep pressure BEATS --calibration FILE [OPTIONS]",
    .description = "Fits pressure = A / RJ + B to one person's cuff readings, systolic and "
                   "diastolic apart, and applies it to a beats table of 'pep analyze --bcg'. Beats "
                   "outside the readings' range of RJ are marked. The result is a research "
                   "estimate, and no measurement of blood pressure.",
    .least_files = 0,
    .most_files = 1,
    .options = {PRESSURE_OPTIONS, JSON_OPTIONS, TABLE_OPTIONS},
    .examples = {"pep pressure --cuff cuff.csv --save person.json",
                 "pep pressure bcg_beats.csv --calibration person.json -o pressure.csv",
                 "pep pressure bcg_beats.csv --cuff cuff.csv --report pressure.html"},
    .run = run,
};
