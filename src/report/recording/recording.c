/* The page of "analyze". */
#include "analysis/recording/analyze.h"
#include "io/path.h"
#include "report/pages.h"
#include "sections.h"

#include <string.h>

extern const char pep_recording_css[];

/* The page, from top to bottom. */
static analysis_section *const SECTIONS[] = {
    pep_section_summary,     pep_section_trends,  pep_section_periods,
    pep_section_measures,    pep_section_changes, pep_section_ensembles,
    pep_section_median_beat, pep_section_strips,  pep_section_declined,
};

static gap_map gaps_of(const pep_analysis *recording, size_t channel_count) {
    gap_map gaps = {.first = (int64_t)(recording->from_s * recording->rate_hz)};
    pep_block block;
    for (size_t i = 0;
         recording->coverage.gaps && pep_sample_store_block(recording->samples, i, &block); i++) {
        pep_gap_map_add(&gaps, &block, channel_count);
    }
    return gaps;
}

void pep_page_of_recording(pep_text *html, const void *result) {
    const pep_analyze_result *own = result;
    const pep_analysis *recording = own->recording;
    const excerpts kept = pep_excerpts_of(recording);
    const gap_map gaps = gaps_of(recording, kept.signals.count);
    const analysis_page page = {html,          recording, pep_job_facts(html->job, "summary"),
                                &own->periods, &kept,     &gaps};
    pep_page_begin(html,
                   pep_format(html->job, "%s in %s",
                              recording->wave ? "Pre-ejection period" : "Heartbeats",
                              without_folders(recording->ecg->path)),
                   pep_recording_css);
    for (size_t i = 0; pep_ok(html->job) && i < COUNT_OF(SECTIONS); i++) {
        SECTIONS[i](&page);
    }
    pep_page_end(html, NULL);
}
