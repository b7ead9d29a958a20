#include "args/shared_options.h"
#include "job.h"

static const option OPTIONS[] = {
    {"output", OPTION_OUTPUT, "FILE", "write the beats table; '-' is standard output"},
    {"report", OPTION_OUTPUT, "FILE",
     "write an HTML page with the marks, on which a person can set their own"},
    {"method", OPTION_CHOICE, "tangent|classic", "the same as --onset"},
    {0},
};

static const option LABEL_OPTIONS[] = {
    {"labels", OPTION_INPUTS, "FILE...",
     "merge these labellers' marks, as the report saves them, and compare them with the detector"},
    {0},
};

static void run(const arguments *args) {
    if (!args->file_count && (!option_given(args, "labels") || option_given(args, "report"))) {
        fail(EXIT_WRONG_CALL, "a picture is missing\nusage: pep doppler %s", args->command->usage);
    }
    job_run(args);
}

const command DOPPLER_COMMAND = {
    .name = "doppler",
    .summary = "PEP from screenshots of aortic Doppler",
    .usage = "IMAGE... --px-per-second N [OPTIONS]",
    .description =
        "Finds the ECG trace and the jets of flow in PNG, JPEG or BMP screenshots, and times "
        "each jet's onset from its R peak. Rows and columns count from 0 at the top left.",
    .most_files = SIZE_MAX,
    .options = {SCREENSHOT_OPTIONS, OPTIONS, LABEL_OPTIONS, JSON_OPTIONS},
    .examples = {"pep doppler echo.png --px-per-second 300 -o echo.csv --report echo.html",
                 "pep doppler echo.png --scale 40,340,1 --method classic"},
    .run = run,
};
