/* The task "batch": each recording is a job of its own. */
#include "pep/study.h"

#include "analysis/job/system.h"
#include "analysis/recording/periods.h"
#include "analysis/rules.h"
#include "analysis/tasks.h"
#include "digest.h"
#include "table.h"

#include <math.h>

static const pep_rule RULES[] = {{"list", SETTING_FILE, NULL}, {0}};

size_t pep_study_plan(pep_job *study) {
    if (!study || !pep_require_valid(study, study->task == &pep_batch_task
                                                ? NULL
                                                : "only a job of \"batch\" has parts")) {
        return 0;
    }
    pep_study_items *plan = study->result;
    if (!plan && pep_job_begin(study) && (plan = pep_allocate(study, 1, sizeof *plan)) != NULL) {
        const pep_locale locale = pep_locale_enter();
        pep_periods_read(study); /* a fault in them is said once, and at once */
        *plan = pep_study_items_read(study);
        study->result = plan;
        pep_locale_leave(locale);
    }
    return plan && pep_ok(study) ? plan->count : 0;
}

static pep_study_item *item_at(const pep_job *study, size_t index) {
    const pep_study_items *plan =
        study && study->task == &pep_batch_task && pep_ok(study) ? study->result : NULL;
    return plan && index < plan->count ? &plan->items[index] : NULL;
}

const char *pep_study_name(const pep_job *study, size_t index) {
    const pep_study_item *item = item_at(study, index);
    return item ? item->name : NULL;
}

pep_job *pep_study_part(const pep_job *study, size_t index) {
    const pep_study_item *item = item_at(study, index);
    pep_job *part = item ? pep_job_create(pep_analyze_task.name) : NULL;
    for (size_t i = 0; part && i < item->files.count; i++) {
        pep_job_add_file(part, item->files.items[i]);
    }
    for (size_t i = 0; part && i < item->setting_count; i++) {
        pep_job_set(part, item->settings[i].rule->name, item->settings[i].value);
    }
    return part;
}

static void pass_warnings_on(pep_job *study, const char *name, const pep_fact *digest) {
    const pep_fact *sentence = pep_fact_find(digest, "summary.warnings.0");
    for (const pep_fact *code = pep_fact_find(digest, "codes.0"); code && sentence;
         code = code->next, sentence = sentence->next) {
        pep_warn(study, code->text, "%s: %s", name, sentence->text);
    }
}

const pep_fact *pep_study_collect(pep_job *study, size_t index, const char *digest,
                                  const char *failure) {
    pep_study_item *item = item_at(study, index);
    if (!item || item->outcome) {
        return item ? item->outcome : NULL;
    }
    const pep_locale locale = pep_locale_enter();
    const pep_fact *read = pep_digest_read(study, digest);
    pep_locale_leave(locale);
    const pep_fact *summary = pep_fact_find(read, "summary");
    if (pep_fact_kind_of(summary) == PEP_FACT_RECORD) {
        item->outcome = summary;
        pass_warnings_on(study, item->name, read);
    } else {
        const char *error = read ? pep_fact_text(pep_fact_find(read, "error")) : failure;
        pep_fact *outcome = pep_facts_begin(study, NULL);
        pep_put_text(outcome, "error", error ? error : "there is no result");
        item->outcome = outcome;
    }
    return pep_ok(study) ? item->outcome : NULL;
}

typedef struct {
    pep_job *study;
    size_t index, count;
} part_progress;

static bool pass_progress_on(double share, double seconds, void *context) {
    const part_progress *of = context;
    return pep_progress(
        of->study, ((double)of->index + (isnan(share) ? 0 : share)) / (double)of->count, seconds);
}

static void run_part(pep_job *study, size_t index, size_t count) {
    part_progress progress = {study, index, count};
    pep_job *part = pep_study_part(study, index);
    pep_job_on_progress(part, pass_progress_on, &progress);
    if (pep_job_run(part) != PEP_OK) {
        pep_warn(study, "recording_failed", "%s failed: %s", pep_study_name(study, index),
                 pep_job_error(part));
    }
    pep_study_collect(study, index, pep_job_digest(part), "out of memory");
    pep_job_free(part);
}

static void *run(pep_job *job) {
    const size_t count = pep_study_plan(job);
    for (size_t i = 0; i < count && pep_ok(job); i++) {
        if (!item_at(job, i)->outcome) {
            run_part(job, i, count);
        }
    }
    if (pep_ok(job)) {
        pep_study_publish(job, job->result);
    }
    return job->result;
}

static size_t failures(const pep_study_items *study) {
    size_t count = 0;
    for (size_t i = 0; i < study->count; i++) {
        count += pep_fact_find(study->items[i].outcome, "error") != NULL;
    }
    return count;
}

static void summarize(const void *result, pep_text *out) {
    const pep_study_items *study = result;
    pep_text_add(out, "%zu recording%s, of which %zu failed\n", study->count, plural(study->count),
                 failures(study));
}

static void describe(const void *result, pep_fact *summary) {
    const pep_study_items *study = result;
    pep_put_number(summary, "recordings", (double)study->count);
    pep_put_number(summary, "failed", (double)failures(study));
}

const pep_task pep_batch_task = {.name = "batch",
                                 .most_files = SIZE_MAX,
                                 .rules = {RULES, ANALYZE_RULES},
                                 .run = run,
                                 .summarize = summarize,
                                 .describe = describe};
