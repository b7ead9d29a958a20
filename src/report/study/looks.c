#include "sections.h"

enum { MOST_RECORDINGS = 200, MOST_IN_VIEW = 8, MOST_LINES = 4, MOST_STUDY_WARNINGS = 20 };

/* The worst comes first. */
typedef enum { FAILED, MISSING_EVENT, NO_BASELINE, IN_DOUBT, WARNED, SOUND } need;

typedef bool (*period_test)(const pep_fact *period);

static bool any_period(const pep_study_item *item, period_test holds) {
    const pep_fact *period = first_period(item);
    while (period && !holds(period)) {
        period = pep_fact_next(period);
    }
    return period != NULL;
}

/* Whether a recording's row says it already, from the facts. */
static bool is_told_otherwise(const pep_warning *warning) {
    static const char *const CODES[] = {"recording_failed", "missing_event", "no_baseline",
                                        "two_baselines", "period_in_doubt"};
    bool told = false;
    for (size_t i = 0; i < COUNT_OF(CODES); i++) {
        told |= same_text(warning->code, CODES[i]);
    }
    return told;
}

static bool is_unreviewed(const pep_fact *period) {
    return !period_is_reviewed(period) && !period_is_missing(period);
}

/* A rival wave is among a period's doubts, and a review settles it. */
static bool adds_something(const pep_study_item *item, const pep_warning *warning) {
    if (same_text(warning->code, "ambiguous")) {
        return !any_period(item, period_awaits_review) && any_period(item, is_unreviewed);
    }
    return !is_told_otherwise(warning);
}

static need need_of(const pep_job *job, const pep_study_item *item) {
    if (text_at(item->outcome, "error")) {
        return FAILED;
    }
    if (any_period(item, period_is_missing)) {
        return MISSING_EVENT;
    }
    if (item->lost_baseline) {
        return NO_BASELINE;
    }
    if (any_period(item, period_awaits_review)) {
        return IN_DOUBT;
    }
    for (size_t i = item->first_warning; i < item->end_warning; i++) {
        if (adds_something(item, &job->warnings[i])) {
            return WARNED;
        }
    }
    return SOUND;
}

static void write_reason(pep_text *html, const char *kind, const char *period, const char *text) {
    pep_text_add(html, "<li><b>%s", kind);
    if (period) {
        pep_text_put(html, " in &lsquo;");
        pep_html_text(html, period);
        pep_text_put(html, "&rsquo;");
    }
    pep_text_put(html, text && *text ? ":</b> " : "</b>");
    pep_html_text(html, text ? text : "");
}

static void write_rest(pep_text *html, size_t count, size_t shown) {
    if (count > shown) {
        pep_text_add(html, "<li>and %zu more", count - shown);
    }
}

/* A table's cell sets its sentences apart by bars. */
static const char *doubts_of(pep_job *job, const pep_fact *period) {
    pep_text doubts = {.job = job};
    const char *rest = text_at(period, "doubts");
    for (const char *bar = NULL; rest && (bar = strstr(rest, " | ")) != NULL;
         rest = bar + strlen(" |")) {
        pep_text_put_part(&doubts, rest, (size_t)(bar - rest));
    }
    pep_text_put(&doubts, rest ? rest : "");
    return pep_text_chars(&doubts);
}

static void write_periods(pep_text *html, const pep_study_item *item, period_test holds,
                          const char *kind) {
    size_t count = 0;
    for (const pep_fact *each = first_period(item); each; each = pep_fact_next(each)) {
        if (holds(each) && count++ < MOST_LINES) {
            write_reason(html, kind, period_name(each), doubts_of(html->job, each));
        }
    }
    write_rest(html, count, MOST_LINES);
}

static void write_own_warnings(pep_text *html, const pep_study_item *item) {
    size_t count = 0;
    for (size_t i = item->first_warning; i < item->end_warning; i++) {
        const pep_warning *each = &html->job->warnings[i];
        if (adds_something(item, each) && count++ < MOST_LINES) {
            write_reason(html, "Warning", NULL, each->sentence + strlen(item->name) + strlen(": "));
        }
    }
    write_rest(html, count, MOST_LINES);
}

/* A name may hold what a URL would take for a fragment or an escape. */
static void write_link(pep_text *html, const char *name) {
    pep_text_put(html, "<a href=\"");
    for (const char *at = name; *at; at++) {
        const bool plain =
            strchr("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.", *at) !=
            NULL;
        pep_text_add(html, plain ? "%c" : "%%%02X", (unsigned char)*at);
    }
    pep_text_put(html, ".html\">");
    pep_html_text(html, name);
    pep_text_put(html, "</a>");
}

static bool has_report(const pep_job *job, const pep_study_item *item) {
    return pep_setting_given(job, "reports") && !text_at(item->outcome, "error");
}

static void write_row(pep_text *html, const pep_study_item *item) {
    pep_page_row(html);
    pep_text_put(html, "<td>");
    (has_report(html->job, item) ? write_link : pep_html_text)(html, item->name);
    pep_text_put(html, "<small>");
    pep_html_text(html,
                  item->person && !pep_starts_with(item->name, item->person) ? item->person : "");
    pep_text_put(html, "</small></td><td><ul>");
    if (text_at(item->outcome, "error")) {
        write_reason(html, "Failed", NULL, text_at(item->outcome, "error"));
    }
    write_periods(html, item, period_is_missing, "Missing event");
    if (item->lost_baseline) {
        write_reason(html, "Baseline", NULL, item->lost_baseline);
    }
    write_periods(html, item, period_awaits_review, "In doubt");
    write_own_warnings(html, item);
    pep_text_put(html, "</ul></td>\n");
}

static void write_rows(pep_text *html, const pep_study_item *const *items, size_t count) {
    pep_text_put(html, "<div class=\"looks\">");
    pep_page_table_begin(html, "Recording|Why");
    for (size_t i = 0; i < count; i++) {
        write_row(html, items[i]);
    }
    pep_page_table_end(html);
    pep_text_put(html, "</div>\n");
}

static void write_needy(pep_text *html, const pep_study_items *all) {
    const pep_study_item *listed[MOST_RECORDINGS];
    size_t count = 0;
    for (need kind = FAILED; kind < SOUND; kind++) {
        for (const pep_study_item *item = all->items; item < all->items + all->count; item++) {
            if (need_of(html->job, item) == kind && count++ < MOST_RECORDINGS) {
                listed[count - 1] = item;
            }
        }
    }
    const size_t shown = count < MOST_RECORDINGS ? count : MOST_RECORDINGS;
    if (!count) {
        pep_page_paragraph(html, "No recording has failed, has a warning or is in doubt.");
        return;
    }
    write_rows(html, listed, shown < MOST_IN_VIEW ? shown : MOST_IN_VIEW);
    if (shown > MOST_IN_VIEW) {
        pep_page_fold_begin(html, pep_format(html->job, "%zu more", count - MOST_IN_VIEW));
        write_rows(html, listed + MOST_IN_VIEW, shown - MOST_IN_VIEW);
        if (count > shown) {
            pep_page_paragraph(html, "The other %zu are in study.csv.", count - shown);
        }
        pep_page_fold_end(html);
    }
}

static void write_study_warnings(pep_text *html, const pep_study_items *all) {
    const pep_job *job = html->job;
    bool *of_recording = pep_allocate(html->job, job->warning_count, sizeof *of_recording);
    for (size_t i = 0; of_recording && i < all->count; i++) {
        for (size_t at = all->items[i].first_warning; at < all->items[i].end_warning; at++) {
            of_recording[at] = true;
        }
    }
    size_t count = 0;
    for (size_t i = 0; of_recording && i < job->warning_count; i++) {
        if (!of_recording[i] && !is_told_otherwise(&job->warnings[i]) &&
            count++ < MOST_STUDY_WARNINGS) {
            pep_text_put(html, count == 1 ? "<ul class=\"warnings\">\n<li>" : "<li>");
            pep_html_text(html, job->warnings[i].sentence);
        }
    }
    write_rest(html, count, MOST_STUDY_WARNINGS);
    pep_text_put(html, count ? "</ul>\n" : "");
    pep_release(of_recording);
}

static void write_reports(pep_text *html, const pep_study_items *all) {
    pep_page_fold_begin(html, "Each recording's report");
    pep_text_put(html, "<p class=\"reports\">");
    for (size_t i = 0; i < all->count; i++) {
        if (has_report(html->job, &all->items[i])) {
            write_link(html, all->items[i].name);
            pep_text_put(html, "\n");
        }
    }
    pep_text_put(html, "</p>");
    pep_page_fold_end(html);
}

void pep_study_looks(pep_text *html, const pep_study_result *study) {
    pep_page_section(html, "Who needs a look");
    write_study_warnings(html, &study->recordings);
    write_needy(html, &study->recordings);
    if (pep_setting_given(html->job, "reports")) {
        write_reports(html, &study->recordings);
    }
}
