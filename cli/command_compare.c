#include "input.h"
#include "json.h"
#include "output.h"
#include "report/agreement.h"

#include <math.h>
#include <stdlib.h>

static const option REPORT_OPTIONS[] = {
    {"report", OPTION_OUTPUT, "FILE", "write an HTML page with the plots and the pairs"},
    {0},
};

static void print_estimate(const char *label, double value, pep_confidence_interval interval) {
    printf("%-13s%8.3f  (95 %% interval %.3f to %.3f)\n", label, value, interval.low,
           interval.high);
}

static void print_summary(const pairs *data, const pep_agreement *result, const pep_overlap *bars) {
    char *account = pairs_account(data, result);
    printf("%s minus %s%s%s: %s\n", data->a_name, data->b_name, *data->unit ? ", in " : "",
           data->unit, account);
    free(account);
    print_estimate("Bias", result->bias, result->bias_ci95);
    printf("%-13s%8.3f\n", "SD", result->sd);
    print_estimate("Lower limit", result->lower, result->lower_ci95);
    print_estimate("Upper limit", result->upper, result->upper_ci95);
    if (!isnan(result->slope_p)) {
        print_estimate("Slope", result->slope, result->slope_ci95);
        printf("%-13sp = %.3g for no proportional bias\n", "", result->slope_p);
    }
    if (bars->count) {
        printf("%-13s%zu of %zu overlap", "Error bars", bars->overlapping, bars->count);
        if (bars->overlapping) {
            printf(", on average by %.3f (%.0f %% of the shorter)", bars->mean_length,
                   100 * bars->mean_share);
        }
        printf("%s%s\n", data->bars ? "; bars are " : "", data->bars ? data->bars : "");
    }
}

static void print_json(const pairs *data, const pep_agreement *result, const pep_overlap *bars) {
    cJSON *root = json_begin();
    json_text(root, "a", data->a_name);
    json_text(root, "b", data->b_name);
    json_number(root, "pairs", (double)result->count);
    json_number(root, "incomplete", (double)(data->count - result->count));
    json_number(root, "subjects", (double)result->subject_count);
    cJSON_AddBoolToObject(root, "files_are_people", data->files_are_people);
    json_number(root, "a_unmatched", (double)data->a_unmatched);
    json_number(root, "b_unmatched", (double)data->b_unmatched);
    json_number(root, "bias", result->bias);
    json_interval(root, "bias_ci95", result->bias_ci95);
    json_number(root, "sd", result->sd);
    json_number(root, "lower", result->lower);
    json_interval(root, "lower_ci95", result->lower_ci95);
    json_number(root, "upper", result->upper);
    json_interval(root, "upper_ci95", result->upper_ci95);
    json_number(root, "slope", result->slope);
    json_interval(root, "slope_ci95", result->slope_ci95);
    json_number(root, "slope_p", result->slope_p);
    json_number(root, "intercept", result->intercept);
    cJSON *overlap = cJSON_AddObjectToObject(root, "error_bars");
    json_text(overlap, "kind", data->bars);
    json_number(overlap, "pairs", (double)bars->count);
    json_number(overlap, "overlapping", (double)bars->overlapping);
    json_number(overlap, "mean_length", bars->mean_length);
    json_number(overlap, "mean_share", bars->mean_share);
    json_finish(root);
}

static void run(const arguments *args) {
    FILE *report = output_open(option_text(args, "report"));
    const bool as_json = json_wanted(args);
    pairs data = pairs_load(args);
    pep_agreement result;
    if (pep_bland_altman(data.a, data.b, data.subjects, data.count, &result) != PEP_OK) {
        fail(EXIT_NO_RESULT, "%s%s: fewer than two pairs have both values", args->files[0],
             args->file_count > 1 ? " and the rest" : "");
    }
    pep_overlap bars;
    pep_error_bar_overlap(data.a, data.a_error, data.b, data.b_error, data.count, &bars);
    if (report) {
        report_agreement(report, args, &data, &result, &bars);
    }
    if (as_json) {
        print_json(&data, &result, &bars);
    } else if (!output_took_stdout()) {
        print_summary(&data, &result, &bars);
    }
    pairs_free(&data);
}

const command COMPARE_COMMAND = {
    .name = "compare",
    .summary = "Bland-Altman agreement of two methods",
    .usage = "PAIRS... [OPTIONS]\n"
             "       pep compare BEATS BEATS [--offset SECONDS] [OPTIONS]\n"
             "       pep compare FILE... --a NAME --b NAME [OPTIONS]",
    .description = "Gives the bias and the 95 % limits of agreement of two methods, each with its "
                   "interval, and tests whether the difference grows with the value. It takes the "
                   "pairs files of 'pep sync', one for each person; or two beats tables, whose "
                   "beats it matches by time; or any two columns.",
    .least_files = 1,
    .most_files = SIZE_MAX,
    .options = {PAIR_OPTIONS, REPORT_OPTIONS, JSON_OPTIONS, TABLE_OPTIONS},
    .examples =
        {"pep compare paired_pep.csv --a wearable_ms --b doppler_detected_ms --report a.html",
         "pep compare study.csv --a bcg --b echo --a-error 8 --b-error 9 --subject person"},
    .run = run,
};
