/* The median beat of each signal over single beats, with its landmarks. */
#include "analysis_sections.h"
#include "plot.h"

#include <math.h>
#include <stdlib.h>

enum {
    POINTS = BEAT_LENGTH_MS / TRACE_STEP_MS + 1,
    MOST_DRAWN = 40, /* more single beats make a fog */
    BEND_REACH_MS = 8
};

static const double CUT_SHARE = 0.05; /* of the beats may leave the frame on each side */
static const double NAME_ROOM = 0.08; /* of the axis, above and below, for the landmarks' names */

/* Writes the median of the beats, and gives an axis for them. */
static plot_axis find_median(const excerpt_set *beats, const shown_signal *signal, float *median) {
    plot_axis y = axis_named(signal->axis_label);
    double *values = allocate(beats->count, sizeof *values);
    for (size_t at = 0; at < POINTS; at++) {
        for (size_t i = 0; i < beats->count; i++) {
            values[i] = (double)excerpt_trace(beats, i, signal)[at];
        }
        median[at] = (float)pep_quantile(values, beats->count, 0.5);
        axis_include(&y, pep_quantile(values, beats->count, CUT_SHARE));
        axis_include(&y, pep_quantile(values, beats->count, 1 - CUT_SHARE));
    }
    free(values);
    const double room = NAME_ROOM * (y.high - y.low);
    y.low -= room;
    y.high += room;
    return y;
}

static void draw_trace(plot *chart, plot_style style, const float *trace) {
    double x[POINTS];
    double y[POINTS];
    for (size_t i = 0; i < POINTS; i++) {
        x[i] = BEAT_FROM_MS + (double)i * TRACE_STEP_MS;
        y[i] = (double)trace[i];
    }
    plot_line(chart, style, x, y, POINTS);
}

static double median_at(const float *median, double ms) {
    return trace_value(median, POINTS, ms - BEAT_FROM_MS);
}

/* `side` is a class in analysis.css; null puts the name on the outside of the trace's bend. */
static void draw_landmark(plot *chart, const float *median, double ms, const char *name,
                          const char *side) {
    const double y = median_at(median, ms);
    const bool trough =
        median_at(median, ms - BEND_REACH_MS) + median_at(median, ms + BEND_REACH_MS) > 2 * y;
    const char *outside = trough ? "below" : "above";
    fprintf(chart->stream, "<g class=\"landmark %s\">", side ? side : outside);
    plot_mark(chart, (plot_style){.colour = PLOT_ORANGE}, ms, y, name);
    fputs("</g>\n", chart->stream);
}

static void draw_landmarks(const analysis_page *page, plot *chart, const shown_signal *signal,
                           const float *median) {
    const bool of_ecg = signal->place == 0;
    if (of_ecg) {
        draw_landmark(chart, median, 0, "R", NULL);
    }
    for (size_t i = 0; i < signal->landmark_count; i++) {
        const double ms = column_of(page, signal->landmarks[i].column->name).median;
        const char *away_from_r = ms < 0 ? "before" : "after";
        draw_landmark(chart, median, ms, signal->landmarks[i].name, of_ecg ? away_from_r : NULL);
    }
}

static void draw_pep(const analysis_page *page, plot *chart, const char *legend) {
    const bool from_onset = option_choice(page->job->args, "origin", 0) != 0;
    const double from_ms = from_onset ? column_of(page, "qrs_onset_ms").median : 0;
    const double pep_ms = column_of(page, "pep_ms").median;
    if (isfinite(from_ms + pep_ms)) {
        plot_x_strip(chart, (plot_style){PLOT_GOLD, legend, false}, from_ms, from_ms + pep_ms);
    }
}

static void write_signal(const analysis_page *page, const shown_signal *signal,
                         const char *caption) {
    const excerpt_set *beats = &page->excerpts->beats;
    float median[POINTS];
    const plot_axis x = {"Time since R (ms)", BEAT_FROM_MS, BEAT_FROM_MS + BEAT_LENGTH_MS,
                         .tight = true};
    char *title = text_of("Median beat of the %s", signal->name);
    plot chart = plot_begin(page->stream, title, x, find_median(beats, signal, median));
    draw_pep(page, &chart, caption ? "median PEP" : NULL);
    for (size_t i = 0; i < beats->count; i += (beats->count + MOST_DRAWN - 1) / MOST_DRAWN) {
        draw_trace(&chart, (plot_style){PLOT_GREY, caption ? "single beats" : NULL, false},
                   excerpt_trace(beats, i, signal));
    }
    draw_trace(&chart, (plot_style){PLOT_BLUE, caption ? "median" : NULL, false}, median);
    draw_landmarks(page, &chart, signal, median);
    plot_end(&chart, caption);
    free(title);
}

static void write_landmark_rows(const analysis_page *page, const shown_signal *signal) {
    for (size_t i = 0; i < signal->landmark_count; i++) {
        const column_summary own = column_of(page, signal->landmarks[i].column->name);
        if (own.moments.count) {
            page_row(page->stream);
            page_cell(page->stream, "%s: %s", signal->name, signal->landmarks[i].name);
            page_number_cell(page->stream, own.median, 1);
            page_number_cell(page->stream, own.lower_quartile, 1);
            page_number_cell(page->stream, own.upper_quartile, 1);
            page_number_cell(page->stream, (double)own.moments.count, 0);
        }
    }
}

void section_median_beat(const analysis_page *page) {
    const signal_list *signals = &page->excerpts->signals;
    const excerpt_set *beats = &page->excerpts->beats;
    char *caption = text_of(
        "The median of %zu %s beat%s%s, aligned at R. Each landmark stands at its median time in "
        "all beats. Where the times change much, the median is blurred and a mark may miss its "
        "wave.",
        beats->count, page->excerpts->has_timed ? "accepted" : "declined", plural(beats->count),
        beats->step > 1 ? " taken at even steps" : "");
    page_section(page->stream, "The median beat");
    stack_begin(page, "median");
    for (size_t i = 0; i < signals->count; i++) {
        write_signal(page, &signals->items[i], i + 1 == signals->count ? caption : NULL);
    }
    stack_end(page);
    free(caption);
    page_table_begin(page->stream,
                     "Landmark|>Median (ms since R)|>Lower quartile|>Upper quartile|>Beats");
    for (size_t i = 0; i < signals->count; i++) {
        write_landmark_rows(page, &signals->items[i]);
    }
    page_table_end(page->stream);
}
