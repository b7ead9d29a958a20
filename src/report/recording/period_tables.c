/* The periods in figures: their beats, their measures, and the changes from the baseline. */
#include "sections.h"

#include <math.h>
#include <string.h>

/* A longer table is folded away. */
enum { MOST_OPEN_PERIODS = 24, MOST_OPEN_MEASURED = 12, MOST_LISTED_PERIODS = 1500 };

/* What one table shows of each period. */
typedef struct {
    const analysis_page *page;
    const pep_measure *measures[MEASURE_COUNT + 1]; /* ends with null */
    bool with_notes;
    size_t row;
    const pep_fact *left_out;
} period_table;

typedef void row_writer(const period_table *table, const pep_fact *period);

static const pep_fact *first_period(const analysis_page *page) {
    return pep_fact_find(page->facts, "periods.0");
}

/* A period that has only lost a stretch is "corrected", yet nobody has judged its marks. */
static const char *note_of(const pep_period *period, const pep_fact *record) {
    if (isnan(period->from_s)) {
        return "event missing";
    }
    return period->doubt.in_doubt && period->decision == UNREVIEWED ? "in\u00A0doubt"
                                                                    : text_in(record, "review");
}

static void write_table(period_table *table, const char *headings, row_writer *write_row) {
    pep_text *html = table->page->html;
    const bool is_long =
        table->page->periods->count > (table->measures[0] ? MOST_OPEN_MEASURED : MOST_OPEN_PERIODS);
    if (is_long) {
        pep_page_fold_begin(html, "The table");
    }
    pep_page_table_begin(html, headings);
    const pep_fact *period = first_period(table->page);
    for (size_t i = 0; period && i < MOST_LISTED_PERIODS; i++, period = pep_fact_next(period)) {
        if (period != table->left_out) {
            table->row = i;
            pep_page_row(html);
            pep_page_cell(html, "%s", text_in(period, "period"));
            write_row(table, period);
        }
    }
    pep_page_table_end(html);
    if (is_long) {
        pep_page_fold_end(html);
    }
}

static void write_beats(const period_table *table, const pep_fact *period) {
    pep_text *html = table->page->html;
    const double mean_ms = number_in(period, "pep_mean_ms");
    pep_page_number_cell(html, number_in(period, "from_s"), 1);
    pep_page_number_cell(html, number_in(period, "to_s"), 1);
    pep_page_number_cell(html, number_in(period, "beats"), 0);
    pep_page_number_cell(html, number_in(period, "heart_rate_bpm"), 1);
    if (table->page->recording->wave) {
        pep_page_number_cell(html, number_in(period, "timed"), 0);
        pep_page_number_cell(html, number_in(period, "pep_median_ms"), 1);
        pep_page_number_cell(html, mean_ms, 1);
        pep_page_number_cell(html, number_in(period, "pep_mean_ci95_ms.1") - mean_ms, 1);
        pep_page_number_cell(html, number_in(period, "pep_sd_ms"), 1);
    }
    if (table->with_notes) {
        pep_page_cell(html, "%s", note_of(&table->page->periods->items[table->row], period));
    }
}

void pep_section_periods(const analysis_page *page) {
    if (!page->periods->asked_for) {
        return;
    }
    pep_page_section(page->html, "Periods");
    if (page->periods->count > MOST_LISTED_PERIODS) {
        pep_page_paragraph(page->html, "The first %d of %zu; --periods FILE writes them all.",
                           MOST_LISTED_PERIODS, page->periods->count);
    }
    period_table table = {.page = page};
    const pep_period *period = page->periods->items;
    for (const pep_fact *each = first_period(page); each; each = pep_fact_next(each), period++) {
        table.with_notes = table.with_notes || *note_of(period, each);
    }
    const char *of_pep = "|>Timed|>Median PEP (ms)|>Mean (ms)|>\u00B1 at 95\u00A0% (ms)|>SD (ms)";
    write_table(&table,
                pep_format(page->html->job,
                           "Period|>From (s)|>To (s)|>Beats|>Heart rate (/min)%s%s",
                           page->recording->wave ? of_pep : "", table.with_notes ? "|Note" : ""),
                write_beats);
}

static bool is_known(const analysis_page *page, const pep_measure *measure) {
    const pep_fact *period = first_period(page);
    while (period && isnan(number_in(period, measure->key))) {
        period = pep_fact_next(period);
    }
    return period != NULL;
}

/* Takes the known measures from `first` on, and returns their headings; null if there is none. */
static const char *take_measures(period_table *table, size_t first) {
    pep_text headings = {.job = table->page->html->job};
    size_t count = 0;
    pep_text_put(&headings, "Period");
    for (size_t i = first; i < MEASURE_COUNT; i++) {
        const pep_measure *measure = pep_measure_at(i);
        if (is_known(table->page, measure)) {
            table->measures[count++] = measure;
            pep_text_add(&headings, "|>%s (%s)", measure->label, measure->unit);
        }
    }
    return count ? pep_text_chars(&headings) : NULL;
}

static void write_measures(const period_table *table, const pep_fact *period) {
    for (const pep_measure *const *each = table->measures; *each; each++) {
        pep_page_number_cell(table->page->html, number_in(period, (*each)->key), (*each)->decimals);
    }
}

void pep_section_measures(const analysis_page *page) {
    period_table table = {.page = page};
    /* The table of periods has the heart rate. */
    const char *headings =
        page->periods->asked_for ? take_measures(&table, MEASURE_HEART_RATE + 1) : NULL;
    if (!headings) {
        return;
    }
    pep_page_section(page->html, "Measures");
    write_table(&table, headings, write_measures);
    const char *formula = text_in(page->facts, "stroke_volume_formula");
    if (*formula) {
        pep_page_paragraph(page->html, "Stroke volume is by %s's formula.",
                           strcmp(formula, "kubicek") ? "Sramek" : "Kubicek");
    }
}

static void write_changes(const period_table *table, const pep_fact *period) {
    pep_text *html = table->page->html;
    for (const pep_measure *const *each = table->measures; *each; each++) {
        const pep_fact *own = pep_fact_find(pep_fact_find(period, "changes"), (*each)->key);
        const double change = number_in(own, "change");
        const double reach = number_in(own, "ci95.1") - change;
        pep_text_put(html, "<td class=\"number change\">");
        pep_html_number(html, change, (*each)->decimals);
        if (isfinite(reach)) {
            pep_text_put(html, " <small>&plusmn;");
            pep_html_number(html, reach, (*each)->decimals);
            pep_text_put(html, "</small>");
        }
    }
}

void pep_section_changes(const analysis_page *page) {
    const pep_periods *list = page->periods;
    period_table table = {.page = page, .left_out = first_period(page)};
    const char *headings = list->baseline && list->count > 1 ? take_measures(&table, 0) : NULL;
    if (!headings) {
        return;
    }
    for (const pep_period *each = list->items; each < list->baseline; each++) {
        table.left_out = pep_fact_next(table.left_out);
    }
    pep_page_section(page->html, pep_format(page->html->job, "Change from period \u201C%s\u201D",
                                            list->baseline->name));
    pep_page_paragraph(page->html, "Under each change is the half-width of its 95 %% interval.");
    write_table(&table, headings, write_changes);
}
