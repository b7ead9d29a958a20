#include "input.h"
#include "json.h"
#include "output.h"
#include "report/pressure.h"

#include <math.h>

enum { TABLE_FORMAT_VERSION = 1 };

static const double WINDOW_S = 15; /* a cuff takes about half a minute to deflate */

static const char *const STATUS_WORDS[ESTIMATE_STATUSES] = {"ok", "outside_range", "implausible",
                                                            "no_rj"};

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

static void check_call(const arguments *args) {
    const bool fits = option_given(args, "cuff");
    if (fits == option_given(args, "calibration")) {
        fail(EXIT_WRONG_CALL, "give either --cuff or --calibration; see 'pep pressure --help'");
    }
    if (!fits && option_given(args, "window")) {
        fail(EXIT_WRONG_CALL, "--window goes with --cuff");
    }
    if (!args->file_count && option_given(args, "output")) {
        fail(EXIT_WRONG_CALL, "--output needs a beats table; --save writes the calibration");
    }
}

static void write_table(FILE *stream, const calibration *person, const rj_beats *beats) {
    fputs("t_r_s,rj_ms,systolic_mmhg,diastolic_mmhg,status,notice,format_version\n", stream);
    for (size_t i = 0; i < beats->count; i++) {
        const pressure_estimate estimate = calibration_apply(person, beats->rj_ms[i]);
        const double cells[] = {beats->t_s[i], beats->rj_ms[i], estimate.mmhg[SYSTOLIC],
                                estimate.mmhg[DIASTOLIC]};
        static const int DECIMALS[] = {5, 2, 1, 1};
        for (size_t cell = 0; cell < COUNT_OF(cells); cell++) {
            csv_number(stream, cells[cell], DECIMALS[cell]);
            fputc(',', stream);
        }
        fprintf(stream, "%s,research estimate,%d\n", STATUS_WORDS[estimate.status],
                TABLE_FORMAT_VERSION);
    }
}

static void print_summary(const calibration *person, const rj_beats *beats,
                          const pressure_summary *summary) {
    printf("%s\n%zu readings, with RJ from %.1f to %.1f ms\n", PRESSURE_NOTICE, person->readings,
           person->curves->min_rj_ms, person->curves->max_rj_ms);
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        const pep_pressure_curve *curve = &person->curves[kind];
        printf("  %-10s A = %.1f mmHg ms, B = %.1f mmHg", PRESSURE_NAMES[kind], curve->a_mmhg_ms,
               curve->b_mmhg);
        if (isnan(curve->residual_mmhg)) {
            puts("; two readings cannot check the fit");
        } else {
            printf("; residual SD %.1f mmHg\n", curve->residual_mmhg);
        }
    }
    if (beats->count) {
        printf(
            "%zu beats: %zu within that range, %zu outside it, %zu implausible, %zu without RJ\n",
            beats->count, summary->counts[ESTIMATE_OK], summary->counts[ESTIMATE_OUTSIDE_RANGE],
            summary->counts[ESTIMATE_IMPLAUSIBLE], summary->counts[ESTIMATE_NO_RJ]);
    }
    if (summary->counts[ESTIMATE_OK]) {
        printf("  mean estimate within the range: %.0f/%.0f mmHg\n", summary->mean_mmhg[SYSTOLIC],
               summary->mean_mmhg[DIASTOLIC]);
    }
}

static void print_json(const calibration *person, const rj_beats *beats,
                       const pressure_summary *summary) {
    cJSON *root = json_begin();
    calibration_add_to_json(person, root);
    json_number(root, "beats", (double)beats->count);
    cJSON *statuses = cJSON_AddObjectToObject(root, "statuses");
    for (int status = 0; status < ESTIMATE_STATUSES; status++) {
        json_number(statuses, STATUS_WORDS[status], (double)summary->counts[status]);
    }
    json_number(root, "mean_systolic_mmhg", summary->mean_mmhg[SYSTOLIC]);
    json_number(root, "mean_diastolic_mmhg", summary->mean_mmhg[DIASTOLIC]);
    json_finish(root);
}

static void run(const arguments *args) {
    check_call(args);
    FILE *saved = output_open(option_text(args, "save"));
    FILE *table = output_open(option_text(args, "output"));
    FILE *report = output_open(option_text(args, "report"));
    const bool as_json = json_wanted(args);
    const char *cuff = option_text(args, "cuff");
    rj_beats beats = args->file_count ? rj_beats_load(args, args->files[0]) : (rj_beats){0};
    cuff_readings readings = {0};
    if (cuff) {
        readings = cuff_readings_load(args, cuff, &beats, option_number(args, "window", WINDOW_S));
    }
    const calibration person = cuff ? calibration_fit(&readings, cuff)
                                    : calibration_load(option_text(args, "calibration"));
    const pressure_summary summary = calibration_summarize(&person, &beats);
    if (beats.count && !summary.counts[ESTIMATE_OK]) {
        warn("no beat lies within the calibrated range; is it the same person and sensor?");
    }
    if (saved) {
        calibration_save(&person, saved);
    }
    if (table) {
        write_table(table, &person, &beats);
    }
    if (report) {
        report_pressure(report, args, &person, &readings, &beats);
    }
    output_commit_all();
    if (as_json) {
        print_json(&person, &beats, &summary);
    } else if (!output_took_stdout()) {
        print_summary(&person, &beats, &summary);
    }
    cuff_readings_free(&readings);
    rj_beats_free(&beats);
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
