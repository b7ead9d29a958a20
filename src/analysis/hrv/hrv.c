#include "hrv.h"

#include "analysis/rules.h"
#include "analysis/tasks.h"

#include <math.h>

static const pep_rule RULES[] = {{"ecg", SETTING_TEXT, NULL},
                                 {"rr", SETTING_TEXT, NULL},
                                 {"no-screen", SETTING_FLAG, NULL},
                                 {0}};

static void *run(pep_job *job) {
    pep_hrv_result *result = pep_allocate(job, 1, sizeof *result);
    pep_period_plan plan = pep_period_plan_read(job);
    if (pep_ok(job) && pep_variability_measure(job, &result->whole)) {
        pep_hrv_periods_measure(job, &result->periods, &plan, &result->whole);
    }
    return result;
}

static void summarize_whole(const pep_variability *result, pep_text *out) {
    pep_text_add(out, "%s\n\n", result->account);
    for (size_t i = 0; i < VARIABILITY_INDICES; i++) {
        const pep_variability_index index = result->indices[i];
        if (isnan(index.value)) {
            pep_text_add(out, "%-13s%9s  (%s)\n", index.label, "-", index.meaning);
        } else {
            pep_text_add(out, "%-13s%9.*f%s%s\n", index.label, index.decimals, index.value,
                         *index.unit ? " " : "", index.unit);
        }
    }
}

static void summarize(const void *of, pep_text *out) {
    const pep_hrv_result *result = of;
    summarize_whole(&result->whole, out);
    if (result->periods.asked_for) {
        pep_hrv_periods_summarize(&result->periods, out);
    }
}

static void describe_whole(const pep_variability *result, pep_fact *root) {
    const pep_rr_series *beats = &result->beats;
    pep_put_text(root, "input", beats->kind);
    pep_put_number(root, "duration_s", beats->t_s[beats->count - 1] - beats->t_s[0]);
    pep_put_number(root, "normal_s", result->time.normal_s);
    pep_put_flag(root, "screened", result->screened);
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
        pep_put_number(root, counts[i].key,
                       counts[i].known ? (double)counts[i].count : (double)NAN);
    }
    for (size_t i = 0; i < VARIABILITY_INDICES; i++) {
        pep_put_number(root, result->indices[i].key, result->indices[i].value);
    }
}

static void describe(const void *of, pep_fact *root) {
    const pep_hrv_result *result = of;
    describe_whole(&result->whole, root);
    pep_hrv_periods_describe(&result->periods, root);
}

const pep_task pep_hrv_task = {
    .name = "hrv",
    .least_files = 1,
    .most_files = SIZE_MAX,
    .takes_channels = true,
    .rules = {RULES, pep_range_settings, pep_period_settings, READING_RULES},
    .run = run,
    .summarize = summarize,
    .describe = describe};
