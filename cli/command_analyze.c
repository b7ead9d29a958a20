#include "analysis.h"
#include "json.h"
#include "output.h"
#include "periods.h"
#include "report/analysis_report.h"

static const option OUTPUT_OPTIONS[] = {
    {"output", OPTION_OUTPUT, "FILE", "write the beats table; '-' is standard output"},
    {"periods", OPTION_OUTPUT, "FILE", "write a table with one row for each period"},
    {"report", OPTION_OUTPUT, "FILE", "write an HTML page with the summary and plots"},
    {0},
};

static void run(const arguments *args) {
    analysis job = analysis_open(args, args->files, args->file_count);
    FILE *table = output_open(option_text(args, "output"));
    FILE *period_table = output_open(option_text(args, "periods"));
    FILE *page = output_open(option_text(args, "report"));
    const bool as_json = json_wanted(args);
    period_list periods = periods_read(args);
    analysis_report *report = page ? analysis_report_begin(&job) : NULL;
    analysis_run(&job);
    periods_complete(&periods, &job);
    if (table) {
        analysis_write_table(&job, table);
    }
    if (period_table) {
        periods_write_table(&periods, &job, period_table);
    }
    if (report) {
        analysis_report_finish(report, &periods, page);
    }
    output_commit_all();
    if (as_json) {
        cJSON *root = json_begin();
        analysis_add_to_json(&job, root);
        periods_add_to_json(&periods, &job, root);
        json_finish(root);
    } else if (!output_took_stdout()) {
        analysis_print_summary(&job);
        if (periods.asked_for) {
            periods_print(&periods, &job);
        }
    }
    periods_free(&periods);
    analysis_close(&job);
}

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
                RANGE_OPTIONS, PERIOD_OPTIONS, METHOD_OPTIONS, TRACKED_OPTIONS, CLASSIC_OPTIONS,
                RECORDING_OPTIONS, TABLE_OPTIONS},
    .examples = {"pep analyze rest.csv -o beats.csv --report rest.html",
                 "pep analyze rest.csv --ecg ecg --bcg bcg --every 10 --periods periods.csv",
                 "pep analyze ecg.csv acc.csv --ecg lead_II --scg az --json",
                 "pep analyze samples.txt --fs 1000 --ecg 1 --bcg 2 --method classic"},
    .run = run,
};
