/* Runs the request, and hands the page the files that the command would write. */
#include "pep/report.h"
#include "pep/study.h"
#include "request.h"

#include <stdio.h>
#include <string.h>

static void write_page(const char *html, const char *stem, const char *ending, const char *title) {
    if (html) {
        page_output(stem, ending, title);
        page_write(html, strlen(html));
    }
}

static void write_table(pep_rows *table, const char *stem, const char *ending, const char *title) {
    const char *text = NULL;
    if (table) {
        page_output(stem, ending, title);
    }
    for (size_t line = 0; (text = pep_rows_csv(table, line)) != NULL; line++) {
        page_write(text, strlen(text));
    }
}

static void write_profile(const pep_fact *record, const char *person) {
    if (record) {
        page_output(person, ".profile.json", NULL);
        page_write_json(record);
    }
}

/* A file's name without its folder and its ending. */
static const char *stem_of(const char *path) {
    static char stem[FILENAME_MAX];
    const char *slash = strrchr(path, '/');
    (void)snprintf(stem, sizeof stem, "%s", slash ? slash + 1 : path);
    char *dot = strrchr(stem, '.');
    if (dot && dot > stem) {
        *dot = '\0';
    }
    return stem;
}

static void run_recording(pep_job *job) {
    if (run_stage(job, (stage){0, 1}) != PEP_OK) {
        return;
    }
    const char *stem = stem_of(request_first(ROLE_RECORDING)->path);
    write_page(pep_report_html(job), stem, ".html", "Report");
    write_page(pep_report_review_html(job), stem, ".review.html", "Review");
    write_table(pep_job_table(job, "beats"), stem, ".beats.csv", "Beats");
    write_table(pep_job_table(job, "periods"), stem, ".periods.csv", "Periods");
}

/* Returns false if the study must not go on. */
static bool run_part(pep_job *study, stage at) {
    const bool is_profile = at.index < pep_study_profiles(study);
    const char *name = pep_study_name(study, at.index);
    pep_job *part = pep_study_part(study, at.index);
    run_stage(part, at);
    if (is_profile) {
        write_profile(pep_job_facts(part, "profile"), name);
    } else {
        write_page(pep_report_html(part), name, ".html", NULL);
        write_table(pep_job_table(part, "beats"), name, ".beats.csv", NULL);
    }
    const char *digest = pep_job_digest(part);
    /* Going on would make the numbers depend on how much memory was free. */
    const bool lacks_memory = !digest || pep_job_status(part) == PEP_ERROR_MEMORY;
    if (lacks_memory) {
        page_error(error_of(name, "out of memory", PEP_ERROR_MEMORY));
    } else if (pep_job_error(part) && !is_profile) {
        page_warning(error_of(name, pep_job_error(part), pep_job_status(part)));
    }
    const bool collected = !lacks_memory && pep_study_collect(study, at.index, digest, NULL);
    pep_job_free(part);
    return collected;
}

static void run_study(pep_job *study) {
    pep_job_set(study, "reports", "yes");
    const size_t count = pep_study_plan(study);
    for (size_t i = 0; i < count; i++) {
        if (!run_part(study, (stage){i, count})) {
            return;
        }
    }
    pep_job_run(study);
    write_page(pep_report_html(study), "study", ".html", "Study");
    write_page(pep_report_review_html(study), "review", ".html", "Review");
    write_table(pep_job_table(study, "study"), "study", ".csv", "Periods");
    write_table(pep_job_table(study, "changes"), "changes", ".csv", "Changes");
}

void run(const char *task) {
    pep_job *job = request_job(task);
    if (!job) {
        return;
    }
    if (!strcmp(task, "batch")) {
        run_study(job);
    } else {
        run_recording(job);
    }
    const char *summary = pep_job_summary(job);
    if (tell_outcome(job) && summary) {
        page_summary(summary);
    }
    pep_job_free(job);
}
