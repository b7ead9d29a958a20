#include "pep/report.h"

#include "analysis/job/system.h"
#include "pages.h"
#include "switches.h"

#include <string.h>

static const struct {
    const char *task;
    pep_page_writer *write;
} PAGES[] = {
    {"analyze", pep_page_of_recording}, {"compare", pep_page_of_agreement},
    {"hrv", pep_page_of_hrv},           {"pressure", pep_page_of_pressure},
    {"pwv", pep_page_of_velocity},      {"batch", pep_page_of_study},
#if PEP_WITH_IMAGES
    {"doppler", pep_page_of_doppler},
#endif
};

static const char *page_of(pep_job *job, pep_page_writer *write, const void *content) {
    const pep_locale locale = pep_locale_enter();
    pep_text html = {.job = job};
    write(&html, content);
    pep_locale_leave(locale);
    return pep_ok(job) ? html.chars : NULL;
}

const char *pep_report_html(pep_job *job) {
    for (size_t i = 0; job && job->done && pep_ok(job) && i < COUNT_OF(PAGES); i++) {
        if (!strcmp(PAGES[i].task, job->task->name)) {
            return page_of(job, PAGES[i].write, job->result);
        }
    }
    return NULL;
}

const char *pep_report_review_html(pep_job *job) {
    const pep_fact *record = job && job->done && pep_ok(job) ? pep_job_facts(job, "review") : NULL;
    return record ? page_of(job, pep_page_of_review, record) : NULL;
}
