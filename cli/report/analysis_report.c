#include "analysis_report.h"

#include "analysis_sections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

extern const char ANALYSIS_CSS[];

/* The page, from top to bottom. */
static analysis_section *const SECTIONS[] = {
    section_summary,     section_trends, section_periods,
    section_median_beat, section_strips, section_declined,
};

static const double LATEST_SAMPLE = 1e18; /* keeps any --from within an int64_t */

struct analysis_report {
    excerpts excerpts;
    gap_map gaps;
};

static void see_block(const pep_block *block, void *context) {
    analysis_report *report = context;
    excerpts_add(&report->excerpts, block);
    gap_map_add(&report->gaps, block, report->excerpts.signals.count);
}

analysis_report *analysis_report_begin(analysis *job) {
    analysis_report *report = allocate(1, sizeof *report);
    report->excerpts = excerpts_begin(job);
    report->gaps.first = (int64_t)fmin(job->from_s * job->rate_hz, LATEST_SAMPLE);
    job->observer = (analysis_observer){.on_block = see_block, .context = report};
    return report;
}

void analysis_report_finish(analysis_report *report, const period_list *periods, FILE *stream) {
    const analysis *job = report->excerpts.job;
    excerpts_finish(&report->excerpts);
    cJSON *facts = cJSON_CreateObject();
    analysis_add_to_json(job, facts);
    const analysis_page page = {stream, job, facts, periods, &report->excerpts, &report->gaps};
    const char *slash = strrchr(job->ecg->path, '/');
    char *title = text_of("%s in %s", job->wave ? "Pre-ejection period" : "Heartbeats",
                          slash ? slash + 1 : job->ecg->path);
    page_begin(stream, title, ANALYSIS_CSS);
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++) {
        SECTIONS[i](&page);
    }
    page_end(stream, job->args, NULL);
    free(title);
    cJSON_Delete(facts);
    excerpts_free(&report->excerpts);
    free(report);
}
