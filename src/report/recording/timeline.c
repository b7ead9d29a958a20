#include "timeline.h"

#include <math.h>
#include <string.h>

enum {
    MOST_SHADED_PERIODS = 200,
    RELEARN_PLACES = 200 /* marks any closer would merge */
};

static const double LONGEST_IN_SECONDS = 600, LONGEST_IN_MINUTES = 3 * 3600;
static const double HALF_A_BEAT_S = 0.4;

/* Blue and orange are the beats'. */
static const plot_colour PHASE_COLOURS[] = {PLOT_SKY, PLOT_GOLD, PLOT_GREEN, PLOT_PINK};

double pep_timeline_unit_s(const analysis_page *page) {
    const double span_s = page->recording->to_s - page->recording->from_s;
    if (span_s <= LONGEST_IN_SECONDS) {
        return 1;
    }
    return span_s <= LONGEST_IN_MINUTES ? 60 : 3600;
}

static void shade(const analysis_page *page, plot *chart, plot_style style, double from_s,
                  double to_s) {
    if (from_s < page->recording->to_s && to_s > page->recording->from_s) {
        pep_plot_x_strip(chart, style, from_s / pep_timeline_unit_s(page),
                         fmin(to_s, page->recording->to_s) / pep_timeline_unit_s(page));
    }
}

/* Gives each period its name's colour. False if there are more names than colours. */
static bool colour_by_name(const pep_periods *list, plot_colour *colours) {
    size_t names = 0;
    for (size_t i = 0; i < list->count; i++) {
        size_t first = 0;
        while (strcmp(list->items[first].name, list->items[i].name) != 0) {
            first++;
        }
        if (first == i && names == COUNT_OF(PHASE_COLOURS)) {
            return false;
        }
        colours[i] = first == i ? PHASE_COLOURS[names++] : colours[first];
    }
    return true;
}

static void draw_periods(const analysis_page *page, plot *chart, bool with_legend) {
    const pep_periods *list = page->periods;
    if (!list->asked_for || list->count > MOST_SHADED_PERIODS) {
        return;
    }
    plot_colour colours[MOST_SHADED_PERIODS];
    const bool named =
        pep_setting_given(page->recording->job, "epochs") && colour_by_name(list, colours);
    for (size_t i = 0; i < list->count; i++) {
        const pep_period *each = &list->items[i];
        const char *legend = i % 2 ? "even periods" : "odd periods";
        legend = named ? each->name : legend;
        shade(page, chart,
              (plot_style){named ? colours[i] : PHASE_COLOURS[i % 2], with_legend ? legend : NULL,
                           false},
              each->from_s, each->to_s);
    }
}

static void draw_gaps(const analysis_page *page, plot *chart, bool with_legend) {
    const gap_map *map = page->gaps;
    for (size_t first = 0, end = 0; first < GAP_CELLS; first = ++end) {
        while (end < GAP_CELLS && map->has_gap[end]) {
            end++;
        }
        if (end > first) {
            shade(page, chart, (plot_style){PLOT_INK, with_legend ? "gap" : NULL, false},
                  (double)pep_gap_map_edge(map, first) / page->recording->rate_hz,
                  (double)pep_gap_map_edge(map, end) / page->recording->rate_hz);
        }
    }
}

/* A dropped beat has no values, so only this tells it from a blind stretch. */
static void draw_dropped(const analysis_page *page, plot *chart, bool with_legend) {
    pep_beat_store *beats = page->recording->beats;
    const size_t count =
        pep_setting_given(page->recording->job, "corrections") ? pep_beat_store_all(beats).end : 0;
    for (size_t first = 0, end = 0; first < count; first = ++end) {
        while (end < count && pep_beat_store_row(beats, end)->review == DROPPED) {
            end++;
        }
        if (end > first) {
            const double from_s = pep_beat_store_row(beats, first)->t_r_s - HALF_A_BEAT_S;
            shade(page, chart, (plot_style){PLOT_ORANGE, with_legend ? "dropped" : NULL, true},
                  from_s, pep_beat_store_row(beats, end - 1)->t_r_s + HALF_A_BEAT_S);
        }
    }
}

static void draw_relearns(const analysis_page *page, plot *chart, bool with_legend) {
    const pep_analysis *recording = page->recording;
    const plot_style style = {PLOT_PINK, with_legend ? "wave learnt anew" : NULL, true};
    double free_from_s = 0;
    for (size_t i = 0; i < pep_beat_store_all(recording->beats).end; i++) {
        const pep_beat_row *row = pep_beat_store_row(recording->beats, i);
        if (row->beat.flags & PEP_FLAG_RELEARNED && row->t_r_s >= free_from_s) {
            pep_plot_x_rule(chart, style, row->t_r_s / pep_timeline_unit_s(page), NULL);
            free_from_s = row->t_r_s + (recording->to_s - recording->from_s) / RELEARN_PLACES;
        }
    }
}

plot pep_timeline_begin(const analysis_page *page, const char *title, plot_axis y,
                        bool with_legend) {
    const double unit_s = pep_timeline_unit_s(page);
    const char *label = unit_s > 60 ? "Time (h)" : "Time (min)";
    const plot_axis x = {unit_s > 1 ? label : "Time (s)", page->recording->from_s / unit_s,
                         page->recording->to_s / unit_s, .tight = true};
    plot chart = pep_plot_begin(page->html, title, x, y);
    draw_periods(page, &chart, with_legend);
    draw_gaps(page, &chart, with_legend);
    draw_dropped(page, &chart, with_legend);
    draw_relearns(page, &chart, with_legend);
    return chart;
}
