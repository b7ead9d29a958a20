/* The periods' ensembles side by side, with their marks, from the record "review". */
#include "report/plot.h"
#include "sections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DRAWN = 12, FROM_MS = -100, LEAST_TO_MS = 300, ROOM_AFTER_MS = 60 };

/* The share of the frame that each curve fills. The rest is room for the marks' names. */
typedef struct {
    const char *key;
    double bottom, top;
    plot_colour colour;
} lane;

static const lane ECG = {"ecg", 0.74, 0.97, PLOT_INK};
static const lane WAVE = {"wave", 0.12, 0.62, PLOT_BLUE};

static const struct {
    const char *key, *name;
    const char *side; /* a class in recording.css */
    const lane *on;
} MARKS[] = {{"q", "Q", "before", &ECG}, {"b", "B", "before", &WAVE},  {"c", "C", "above", &WAVE},
             {"x", "X", "below", &WAVE}, {"ao", "AO", "above", &WAVE}, {"i", "I", "below", &WAVE}};

typedef struct {
    double ms[ENSEMBLE_POINTS], y[ENSEMBLE_POINTS];
    size_t count;
} curve;

static curve curve_of(const pep_fact *period, const lane *in, double to_ms) {
    curve own = {.count = 0};
    plot_axis range = pep_axis_named("");
    const char *text = text_in(period, in->key);
    for (int ms = ENSEMBLE_START_MS; *text && ms <= to_ms && own.count < ENSEMBLE_POINTS;
         ms += ENSEMBLE_STEP_MS) {
        char *rest = NULL;
        own.ms[own.count] = ms;
        own.y[own.count] = (double)strtol(text, &rest, 10);
        text = rest;
        if (ms >= FROM_MS) {
            pep_axis_include(&range, own.y[own.count++]);
        }
    }
    const double scale = (in->top - in->bottom) / fmax(range.high - range.low, 1);
    for (size_t i = 0; i < own.count; i++) {
        own.y[i] = in->bottom + scale * (own.y[i] - range.low);
    }
    return own;
}

static double height_at(const curve *of, double ms) {
    const double point = round((ms - FROM_MS) / ENSEMBLE_STEP_MS);
    return point >= 0 && point < (double)of->count ? of->y[(size_t)point] : (double)NAN;
}

static double shown_ms(const pep_fact *period, const char *key) {
    return number_in(pep_fact_find(period, "shown_ms"), key);
}

/* Where a person has put it, or else the program. */
static double mark_ms(const pep_fact *period, const char *key) {
    const double moved_ms = number_in(pep_fact_find(period, "marks_ms"), key);
    return isnan(moved_ms) ? shown_ms(period, key) : moved_ms;
}

static void draw_lane(plot *chart, const pep_fact *period, const lane *in, double to_ms) {
    const curve own = curve_of(period, in, to_ms);
    pep_plot_line(chart, (plot_style){.colour = in->colour}, own.ms, own.y, own.count);
    for (size_t i = 0; i < COUNT_OF(MARKS); i++) {
        const double ms = mark_ms(period, MARKS[i].key);
        const double was_ms = shown_ms(period, MARKS[i].key);
        const plot_point was = {.x = was_ms, .y = height_at(&own, was_ms)};
        if (MARKS[i].on != in || isnan(height_at(&own, ms))) {
            continue;
        }
        if (was_ms != ms && !isnan(was.y)) {
            pep_plot_points(chart, (plot_style){PLOT_ORANGE, NULL, true}, &was, 1);
        }
        pep_text_add(chart->html, "<g class=\"landmark %s\">", MARKS[i].side);
        pep_plot_mark(chart, (plot_style){.colour = PLOT_ORANGE}, ms, height_at(&own, ms),
                      MARKS[i].name);
        pep_text_put(chart->html, "</g>\n");
    }
}

static void write_ensemble(pep_text *html, const pep_fact *review, const pep_fact *period,
                           double to_ms) {
    const char *name = text_in(period, "period");
    const char *decision = text_in(period, "decision");
    const bool in_doubt = number_in(period, "in_doubt") > 0 && !*decision;
    pep_text_add(html, "<div><h3>%s", name[strspn(name, "0123456789")] ? "" : "Period ");
    pep_html_text(html, name);
    pep_text_add(html, " <small>%s</small></h3>\n", in_doubt ? "in doubt" : decision);
    plot chart = pep_plot_begin(html, pep_format(html->job, "Ensemble of %s", name),
                                (plot_axis){"Time since R (ms)", FROM_MS, to_ms, .tight = true},
                                (plot_axis){"", 0, 1, .tight = true});
    const double from_ms = strcmp(text_in(review, "origin"), "r") ? mark_ms(period, "q") : 0;
    const double ejection_ms = mark_ms(period, text_in(review, "ejection"));
    if (isfinite(from_ms + ejection_ms)) {
        pep_plot_x_strip(&chart, (plot_style){.colour = PLOT_GOLD}, from_ms, ejection_ms);
    }
    draw_lane(&chart, period, &ECG, to_ms);
    draw_lane(&chart, period, &WAVE, to_ms);
    pep_plot_end(&chart, in_doubt ? text_in(period, "reasons.0") : NULL);
    pep_text_put(html, "</div>\n");
}

static bool has_ensemble(const pep_fact *period) {
    return *text_in(period, "wave") && strcmp(text_in(period, "decision"), "dropped") != 0;
}

/* Takes up to MOST_DRAWN at even steps, and returns how many there are in all. */
static size_t choose(const pep_fact *review, const pep_fact **chosen) {
    const pep_fact *first = pep_fact_find(review, "periods.0");
    size_t count = 0;
    for (const pep_fact *each = first; each; each = pep_fact_next(each)) {
        count += has_ensemble(each);
    }
    size_t seen = 0;
    size_t taken = 0;
    for (const pep_fact *each = first; each && taken < MOST_DRAWN; each = pep_fact_next(each)) {
        const size_t next = count > MOST_DRAWN ? taken * (count - 1) / (MOST_DRAWN - 1) : taken;
        if (has_ensemble(each) && seen++ == next) {
            chosen[taken++] = each;
        }
    }
    return count;
}

static void write_key(const analysis_page *page, const pep_fact *review, size_t count) {
    const double left_out = number_in(review, "periods_left_out");
    pep_page_paragraph(
        page->html,
        "The average of a period's sound beats, aligned at R: the ECG above and the %s below, each "
        "on its own scale. PEP is shaded.%s%s",
        page->excerpts->signals.items[1].name,
        pep_setting_given(page->recording->job, "corrections")
            ? " A hollow point is where a mark stood before it was corrected."
            : "",
        count > MOST_DRAWN ? pep_format(page->html->job, " These are %d of %s%zu, at even steps.",
                                        MOST_DRAWN, left_out > 0 ? "the most doubtful " : "", count)
                           : "");
}

void pep_section_ensembles(const analysis_page *page) {
    const pep_fact *review = pep_job_facts(page->html->job, "review");
    const pep_fact *chosen[MOST_DRAWN + 1] = {NULL};
    const size_t count = page->periods->asked_for ? choose(review, chosen) : 0;
    if (!count) {
        return;
    }
    double to_ms = LEAST_TO_MS;
    for (size_t i = 0; chosen[i]; i++) {
        to_ms = fmax(to_ms, mark_ms(chosen[i], "x") + ROOM_AFTER_MS);
    }
    pep_page_section(page->html, "Ensembles");
    write_key(page, review, count);
    pep_text_put(page->html, "<div class=\"ensembles\">\n");
    for (size_t i = 0; chosen[i]; i++) {
        write_ensemble(page->html, review, chosen[i], to_ms);
    }
    pep_text_put(page->html, "</div>\n");
}
