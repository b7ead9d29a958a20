/* The page of "batch": the group's result, who needs a look, and the methods. */
#include "report/pages.h"
#include "sections.h"

extern const char pep_study_css[];

static void write_state(pep_text *html, const pep_study_items *all) {
    size_t failed = 0, ensembles = 0, reviewed = 0, in_doubt = 0;
    for (const pep_study_item *item = all->items; item < all->items + all->count; item++) {
        failed += text_at(item->outcome, "error") != NULL;
        for (const pep_fact *each = first_period(item); each && item->review;
             each = pep_fact_next(each)) {
            ensembles += !period_is_missing(each);
            reviewed += period_is_reviewed(each);
            in_doubt += period_awaits_review(each);
        }
    }
    pep_text_add(html, "<p>%zu recording%s", all->count, plural(all->count));
    if (failed) {
        pep_text_add(html, ", of which %zu failed", failed);
    }
    if (ensembles) {
        pep_text_add(html, ". Reviewed by eye: %zu of %zu ensemble%s", reviewed, ensembles,
                     plural(ensembles));
    }
    if (in_doubt) {
        pep_text_add(html, ". Still in doubt: %zu", in_doubt);
    }
    pep_text_put(html,
                 ensembles ? ". <a href=\"review.html\">Open the review</a></p>\n" : ".</p>\n");
}

static void write_signed(pep_text *html, double value, int decimals) {
    pep_text_put(html, value * pow(10, decimals) >= 0.5 ? "+" : "");
    pep_html_number(html, value, decimals);
}

/* The heading has the number of people, so a cell gives it only where it is another. */
static void end_cell(pep_text *html, size_t people, size_t usual) {
    if (people && people != usual) {
        pep_text_add(html, " <small>n&nbsp;=&nbsp;%zu</small>", people);
    }
    pep_text_put(html, "</td>");
}

static void write_mean(pep_text *html, const pep_group_mean *value, int decimals, size_t usual) {
    pep_text_put(html, "<td class=\"number\">");
    pep_html_number(html, value->mean, decimals);
    if (value->people > 1) {
        pep_text_add(html, " <span>(%.*f)</span>", decimals, value->sd);
    }
    end_cell(html, value->people, usual);
}

static void write_change(pep_text *html, const pep_group_mean *change, int decimals, size_t usual) {
    pep_text_put(html, "<td class=\"number\"><b>");
    write_signed(html, change->mean, decimals);
    pep_text_put(html, "</b>");
    if (change->people > 1) {
        pep_text_put(html, " <span>[");
        write_signed(html, change->ci95.low, decimals);
        pep_text_put(html, ", ");
        write_signed(html, change->ci95.high, decimals);
        pep_text_put(html, "]</span>");
    }
    end_cell(html, change->people, usual);
}

static size_t most_people(const pep_group_mean *means) {
    size_t most = 0;
    for (size_t i = 0; i < MEASURE_COUNT; i++) {
        most = means[i].people > most ? means[i].people : most;
    }
    return most;
}

static void write_headings(pep_text *html, const pep_condition *of) {
    pep_text_put(html, "<th class=\"number\">");
    pep_html_text(html, of->period);
    pep_text_add(html, "<small>mean (SD), n&nbsp;=&nbsp;%zu</small></th>", most_people(of->values));
    if (most_people(of->changes)) {
        pep_text_put(html, "<th class=\"number\">");
        pep_html_text(html, of->period);
        pep_text_put(html, " &minus; ");
        pep_html_text(html, of->baseline);
        pep_text_add(html, "<small>mean [95 %% interval], n&nbsp;=&nbsp;%zu</small></th>",
                     most_people(of->changes));
    }
}

static void write_table(pep_text *html, const study_panel *panel) {
    const pep_condition *end = panel->conditions + panel->count;
    pep_text_put(html, "<div class=\"table group\"><table>\n<thead><tr><th>Measure</th>");
    for (const pep_condition *each = panel->conditions; each < end; each++) {
        write_headings(html, each);
    }
    pep_text_put(html, "</thead>\n<tbody>");
    for (size_t i = 0; i < MEASURE_COUNT; i++) {
        const pep_measure *measure = panel->study->group.measures[i];
        if (!panel_has(panel, i, false)) {
            continue;
        }
        pep_page_row(html);
        pep_page_cell(html, "%s (%s)", measure->label, measure->unit);
        for (const pep_condition *each = panel->conditions; each < end; each++) {
            write_mean(html, &each->values[i], measure->decimals, most_people(each->values));
            if (most_people(each->changes)) {
                write_change(html, &each->changes[i], measure->decimals,
                             most_people(each->changes));
            }
        }
    }
    pep_page_table_end(html);
}

static void write_sensor(pep_text *html, const pep_study_result *study, const pep_condition *first,
                         size_t count) {
    const study_panel panel = {study, first,
                               count < PANEL_MOST_CONDITIONS ? count : PANEL_MOST_CONDITIONS};
    const size_t shown = pep_main_measure(&study->group, first->sensor);
    pep_page_section(html, count == study->group.count ? "The group"
                                                       : pep_format(html->job, "The group: %s",
                                                                    sensor_title(first->sensor)));
    if (panel.count < count) {
        pep_page_paragraph(html,
                           "These are the first %zu of %zu periods; changes.csv has them all.",
                           panel.count, count);
    }
    pep_study_courses(html, &panel, shown);
    write_table(html, &panel);
    pep_page_fold_begin(html, "Each person in the other measures");
    for (size_t i = 0; i < MEASURE_COUNT; i++) {
        if (i != shown && panel_has(&panel, i, false)) {
            pep_study_courses(html, &panel, i);
        }
    }
    pep_page_fold_end(html);
}

void pep_page_of_study(pep_text *html, const void *result) {
    const pep_study_result *study = result;
    const pep_condition *conditions = study->group.conditions;
    pep_page_begin(html, "Study", pep_study_css);
    write_state(html, &study->recordings);
    for (size_t first = 0, end = 0; first < study->group.count; first = end) {
        while (end < study->group.count &&
               same_text(conditions[end].sensor, conditions[first].sensor)) {
            end++;
        }
        write_sensor(html, study, conditions + first, end - first);
    }
    pep_study_looks(html, study);
    if (study->methods) {
        pep_page_section(html, "Methods");
        pep_page_paragraph(html, "%s", study->methods);
    }
    pep_page_end(html, NULL);
}
