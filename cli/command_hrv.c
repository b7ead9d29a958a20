#include "analysis.h"
#include "json.h"
#include "output.h"
#include "report/hrv.h"

#include <math.h>
#include <stdlib.h>

static const option REPORT_OPTIONS[] = {
    {"report", OPTION_OUTPUT, "FILE", "write an HTML page with the plots and the indices"},
    {0},
};

static void print_summary(const variability *result) {
    char *account = variability_account(result);
    printf("%s\n\n", account);
    free(account);
    variability_index index;
    for (size_t i = 0; (index = variability_index_at(result, i)).key; i++) {
        if (isnan(index.value)) {
            printf("%-13s%9s  (%s)\n", index.label, "-", index.meaning);
        } else {
            printf("%-13s%9.*f%s%s\n", index.label, index.decimals, index.value,
                   *index.unit ? " " : "", index.unit);
        }
    }
}

static void print_json(const variability *result) {
    const rr_series *beats = &result->beats;
    cJSON *root = json_begin();
    json_text(root, "input", beats->kind);
    json_number(root, "duration_s", beats->t_s[beats->count - 1] - beats->t_s[0]);
    json_number(root, "normal_s", result->time.normal_s);
    cJSON_AddBoolToObject(root, "screened", result->screened);
    const struct {
        const char *key;
        size_t count;
        bool known;
    } counts[] = {{"beats", beats->count, true},
                  {"gaps", result->gaps, true},
                  {"marked_ectopic", result->marked, beats->has_marks},
                  {"found_early", result->found.early, result->screened},
                  {"found_missed", result->found.missed, result->screened},
                  {"intervals", result->time.intervals, true},
                  {"intervals_left_out", result->left_out, true},
                  {"differences", result->time.differences, true},
                  {"blocks", result->time.blocks, true},
                  {"segments", result->power.segments, true},
                  {"segments_left_out", result->power.segments_left_out, true}};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        json_number(root, counts[i].key, counts[i].known ? (double)counts[i].count : (double)NAN);
    }
    variability_index index;
    for (size_t i = 0; (index = variability_index_at(result, i)).key; i++) {
        json_number(root, index.key, index.value);
    }
    json_finish(root);
}

static void run(const arguments *args) {
    FILE *report = output_open(option_text(args, "report"));
    const bool as_json = json_wanted(args);
    variability result = variability_measure(args);
    if (report) {
        report_hrv(report, args, &result);
    }
    output_commit_all();
    if (as_json) {
        print_json(&result);
    } else if (!output_took_stdout()) {
        print_summary(&result);
    }
    variability_free(&result);
}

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
    .options = {RR_SOURCE_OPTIONS, VARIABILITY_OPTIONS, REPORT_OPTIONS, JSON_OPTIONS, RANGE_OPTIONS,
                RECORDING_OPTIONS, TABLE_OPTIONS},
    .examples = {"pep hrv rest.csv --report hrv.html",
                 "pep hrv 101.hea --ecg MLII --from 5 --to 25",
                 "pep hrv rr.txt --no-screen --json"},
    .run = run,
};
