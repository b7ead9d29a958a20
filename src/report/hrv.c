/* The page of "hrv": the intervals over time, their Poincare plot and their spectrum. */
#include "analysis/hrv/hrv.h"
#include "pages.h"
#include "pep/summary.h"
#include "plot.h"

#include <math.h>

enum {
    MOST_DRAWN = 2500, /* more would only slow the browser, as the points hide each other */
    SLICES = 600,      /* of a longer series: about one for each pixel */
    MOST_PERIODS_SHOWN = 500,
    ELLIPSE_POINTS = 73
};

static const double FULL_TURN = 6.283185307179586;

/* Only a square frame shows the cloud's true shape. */
static const char STYLE[] = ".square .plot { max-width: 30rem; }\n"
                            ".square .plot > svg { height: auto; aspect-ratio: 1; }\n"
                            ".square .y-label { max-height: none; }\n"
                            ".square g.points.blue { opacity: 0.55; }\n";

static size_t stride_for(size_t count) {
    return count / MOST_DRAWN + 1;
}

static void write_headline(pep_text *html, const pep_variability *result) {
    pep_page_paragraph(html, "%s", result->account);
    const page_figure figures[] = {
        {"Mean rate", result->time.mean_rate_bpm, 1, "bpm", "of normal beats"},
        {"SDNN", result->time.sdnn_ms, 1, "ms", "all variation"},
        {"RMSSD", result->time.rmssd_ms, 1, "ms", "from beat to beat"},
        {"LF/HF", result->power.lf_hf_ratio, 2, "", "slow over fast power"}};
    pep_page_figures(html, figures, COUNT_OF(figures));
}

static void write_period(pep_text *html, const pep_hrv_period *period) {
    pep_page_row(html);
    pep_page_cell(html, "%s", period->name);
    pep_page_number_cell(html, period->from_s, 1);
    pep_page_number_cell(html, period->to_s, 1);
    pep_page_number_cell(html, (double)period->beats, 0);
    pep_page_number_cell(html, (double)period->left_out, 0);
    pep_page_number_cell(html, period->time.mean_rate_bpm, 1);
    pep_page_number_cell(html, period->time.sdnn_ms, 1);
    pep_page_number_cell(html, period->time.rmssd_ms, 1);
    pep_page_number_cell(html, pep_rsa_of(period->power.hf_ms2), 2);
}

static void write_periods(pep_text *html, const pep_hrv_periods *periods) {
    enum { MOST_UNFOLDED = 12 };
    const bool folded = periods->count > MOST_UNFOLDED;
    pep_page_section(html, "Periods");
    if (folded) {
        pep_page_fold_begin(html, pep_format(html->job, "%zu periods", periods->count));
    }
    pep_page_table_begin(html, "Period|>From (s)|>To (s)|>Beats|>Left out|>Rate (bpm)|>SDNN (ms)|"
                               ">RMSSD (ms)|>RSA (ln ms\u00B2)");
    for (size_t i = 0; i < periods->count && i < MOST_PERIODS_SHOWN; i++) {
        write_period(html, &periods->items[i]);
    }
    pep_page_table_end(html);
    if (periods->count > MOST_PERIODS_SHOWN) {
        pep_page_paragraph(html, "These are the first %d; --periods FILE writes them all.",
                           MOST_PERIODS_SHOWN);
    }
    if (folded) {
        pep_page_fold_end(html);
    }
    pep_page_paragraph(html, "RSA needs a minute. SDNN grows with a period's length, so compare it "
                             "only between periods that are equally long.");
}

static void draw_each_interval(plot *chart, const pep_variability *result, double unit_s) {
    double *times = pep_allocate(chart->html->job, result->beats.count, sizeof *times);
    if (!times) {
        return;
    }
    for (size_t i = 0; i < result->beats.count; i++) {
        times[i] = (result->beats.t_s[i] - result->beats.t_s[0]) / unit_s + chart->x.low;
    }
    pep_plot_line(chart, (plot_style){PLOT_BLUE, "normal", false}, times, result->nn_ms,
                  result->beats.count);
    pep_release(times);
}

static void draw_slices(plot *chart, const pep_variability *result) {
    const pep_rr_series *beats = &result->beats;
    const double slice_s = (beats->t_s[beats->count - 1] - beats->t_s[0]) / SLICES;
    double times[SLICES], low[SLICES], high[SLICES], mean[SLICES];
    for (size_t slice = 0, first = 0, end = 0; slice < SLICES; slice++, first = end) {
        while (end < beats->count &&
               beats->t_s[end] - beats->t_s[0] <= (double)(slice + 1) * slice_s) {
            end++;
        }
        pep_summary within;
        pep_summarize(result->nn_ms + first, end - first, &within);
        times[slice] =
            chart->x.low + ((double)slice + 0.5) / SLICES * (chart->x.high - chart->x.low);
        low[slice] = within.min;
        high[slice] = within.max;
        mean[slice] = within.mean;
    }
    pep_plot_band(chart, (plot_style){PLOT_BLUE, "shortest to longest", false}, times, low, high,
                  SLICES);
    pep_plot_line(chart, (plot_style){PLOT_BLUE, "mean", false}, times, mean, SLICES);
}

static void draw_left_out(plot *chart, const pep_variability *result, double unit_s) {
    const pep_rr_series *beats = &result->beats;
    plot_point *points = pep_allocate(chart->html->job, MOST_DRAWN, sizeof *points);
    size_t drawn = 0;
    for (size_t i = 0, seen = 0; points && i < beats->count; i++) {
        if (isnan(result->nn_ms[i]) && !isnan(beats->rr_ms[i]) &&
            seen++ % stride_for(result->left_out) == 0) {
            points[drawn++] = (plot_point){.x = beats->t_s[i] / unit_s, .y = beats->rr_ms[i]};
        }
    }
    if (drawn) {
        pep_plot_points(chart, (plot_style){PLOT_ORANGE, "left out", true}, points, drawn);
    }
    pep_release(points);
}

static void write_intervals(pep_text *html, const pep_variability *result) {
    static const struct {
        const char *label;
        double unit_s, up_to_s;
    } SCALES[] = {{"Time (s)", 1, 600}, {"Time (min)", 60, 10800}, {"Time (h)", 3600, HUGE_VAL}};
    const pep_rr_series *beats = &result->beats;
    const double last_s = beats->t_s[beats->count - 1];
    size_t scale = 0;
    while (last_s - beats->t_s[0] > SCALES[scale].up_to_s) {
        scale++;
    }
    const double unit_s = SCALES[scale].unit_s;
    const plot_axis x = {SCALES[scale].label, beats->t_s[0] / unit_s, last_s / unit_s,
                         .tight = true};
    plot_axis y = pep_axis_named("RR interval (ms)");
    pep_axis_include_all(&y, beats->rr_ms, beats->count);
    pep_page_section(html, "The intervals");
    plot chart = pep_plot_begin(html, "Each interval against its time", x, y);
    draw_left_out(&chart, result, unit_s);
    if (beats->count <= MOST_DRAWN) {
        draw_each_interval(&chart, result, unit_s);
    } else {
        draw_slices(&chart, result);
    }
    pep_plot_end(&chart, "A spike among the normal intervals is a wrong beat that got through, and "
                         "inflates RMSSD most.");
}

static void draw_ellipse(plot *chart, const pep_hrv_indices *time) {
    double x[ELLIPSE_POINTS], y[ELLIPSE_POINTS];
    for (size_t i = 0; i < ELLIPSE_POINTS; i++) {
        const double angle = FULL_TURN * (double)i / (ELLIPSE_POINTS - 1);
        const double along = time->sd2_ms * cos(angle) / sqrt(2);
        const double across = time->sd1_ms * sin(angle) / sqrt(2);
        x[i] = time->mean_nn_ms + along - across;
        y[i] = time->mean_nn_ms + along + across;
    }
    pep_plot_line(chart, (plot_style){PLOT_INK, "SD1 and SD2", false}, x, y, ELLIPSE_POINTS);
}

static void write_poincare(pep_text *html, const pep_variability *result) {
    const double *nn_ms = result->nn_ms;
    const size_t stride = stride_for(result->time.differences);
    plot_point *points = pep_allocate(html->job, MOST_DRAWN, sizeof *points);
    size_t drawn = 0;
    for (size_t i = 1, seen = 0; points && i < result->beats.count; i++) {
        if (!isnan(nn_ms[i - 1] + nn_ms[i]) && seen++ % stride == 0) {
            points[drawn++] = (plot_point){.x = nn_ms[i - 1], .y = nn_ms[i]};
        }
    }
    plot_axis x = pep_axis_named("Interval (ms)");
    pep_axis_include_all(&x, nn_ms, result->beats.count);
    plot_axis y = x;
    y.label = "Next interval (ms)";
    pep_page_section(html, "Poincar\u00E9 plot");
    pep_text_put(html, "<div class=\"square\">\n");
    plot chart = pep_plot_begin(html, "Each normal interval against the one before", x, y);
    const double ends[] = {chart.x.low, chart.x.high};
    pep_plot_line(&chart, (plot_style){PLOT_GREY, "no change", true}, ends, ends, 2);
    pep_plot_points(&chart, (plot_style){.colour = PLOT_BLUE}, points, drawn);
    draw_ellipse(&chart, &result->time);
    const char *caption =
        pep_format(html->job,
                   "SD1 is %.1f ms across the diagonal, and SD2 %.1f ms along it. "
                   "%zu of %zu pairs are drawn.",
                   result->time.sd1_ms, result->time.sd2_ms, drawn, result->time.differences);
    pep_plot_end(&chart, caption);
    pep_text_put(html, "</div>\n");
    pep_release(points);
}

static void write_spectrum(pep_text *html, const pep_variability *result) {
    const struct {
        plot_style style;
        double low_hz, high_hz, power;
    } bands[] = {
        {{PLOT_GOLD, "VLF", false}, PEP_HRV_ULF_TOP_HZ, PEP_HRV_VLF_TOP_HZ, result->power.vlf_ms2},
        {{PLOT_BLUE, "LF", false}, PEP_HRV_VLF_TOP_HZ, PEP_HRV_LF_TOP_HZ, result->power.lf_ms2},
        {{PLOT_GREEN, "HF", false}, PEP_HRV_LF_TOP_HZ, PEP_HRV_HF_TOP_HZ, result->power.hf_ms2}};
    double hz[PEP_HRV_BINS];
    for (size_t bin = 0; bin < PEP_HRV_BINS; bin++) {
        hz[bin] = (double)bin * PEP_HRV_BIN_HZ;
    }
    const plot_axis x = {"Frequency (Hz)", 0, hz[PEP_HRV_BINS - 1], .tight = true};
    plot_axis y = pep_axis_named("Density (ms\u00B2/Hz)");
    y.logarithmic = true;
    pep_axis_include_all(&y, result->density, (size_t)(PEP_HRV_HF_TOP_HZ / PEP_HRV_BIN_HZ));
    plot chart = pep_plot_begin(html, "Power density of the normal intervals", x, y);
    for (size_t i = 0; i < COUNT_OF(bands); i++) {
        if (!isnan(bands[i].power)) {
            pep_plot_x_strip(&chart, bands[i].style, bands[i].low_hz, bands[i].high_hz);
        }
    }
    pep_plot_line(&chart, (plot_style){.colour = PLOT_INK}, hz, result->density, PEP_HRV_BINS);
    const char *caption =
        pep_format(html->job,
                   "Welch's method, over %zu segment%s of up to five minutes. Breathing "
                   "shows as a peak at its own rate.",
                   result->power.segments, plural(result->power.segments));
    pep_plot_end(&chart, caption);
}

static void write_indices(pep_text *html, const pep_variability *result) {
    pep_page_section(html, "All indices");
    pep_page_table_begin(html, "Index|>Value|Unit|Meaning");
    for (size_t i = 0; i < VARIABILITY_INDICES; i++) {
        const pep_variability_index index = result->indices[i];
        pep_page_row(html);
        pep_page_cell(html, "%s", index.label);
        pep_page_number_cell(html, index.value, index.decimals);
        pep_page_cell(html, "%s", index.unit);
        pep_page_cell(html, "%s", index.meaning);
    }
    pep_page_table_end(html);
}

void pep_page_of_hrv(pep_text *html, const void *of) {
    const pep_hrv_result *all = of;
    const pep_variability *result = &all->whole;
    pep_page_begin(html, "Heart rate variability", STYLE);
    write_headline(html, result);
    pep_page_warnings(html);
    if (all->periods.asked_for) {
        write_periods(html, &all->periods);
    }
    write_intervals(html, result);
    if (!isnan(result->time.sd1_ms)) {
        write_poincare(html, result);
    }
    pep_page_section(html, "Spectrum");
    if (result->power.segments) {
        write_spectrum(html, result);
    } else {
        pep_page_paragraph(html,
                           "There is none: it needs a minute or more of mostly normal beats.");
    }
    write_indices(html, result);
    pep_page_end(html, NULL);
}
