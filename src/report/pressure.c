/* The page of "pressure": the curves with their readings, and the estimates over time. */
#include "analysis/pressure/pressure.h"
#include "pages.h"
#include "plot.h"

enum { MOST_BEATS_DRAWN = 1500, CURVE_POINTS = 60 };

static const plot_colour COLOURS[PRESSURE_KINDS] = {PLOT_ORANGE, PLOT_BLUE};

static void write_constants(pep_text *html, const pep_calibration *person) {
    pep_page_table_begin(html, "Pressure|>A (mmHg ms)|>B (mmHg)|>Residual SD (mmHg)");
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        pep_page_row(html);
        pep_page_cell(html, "%s", PRESSURE_NAMES[kind]);
        pep_page_number_cell(html, person->curves[kind].a_mmhg_ms, 1);
        pep_page_number_cell(html, person->curves[kind].b_mmhg, 1);
        pep_page_number_cell(html, person->curves[kind].residual_mmhg, 1);
    }
    pep_page_table_end(html);
}

static void write_curves(pep_text *html, const pep_calibration *person,
                         const pep_cuff_readings *readings) {
    const plot_axis x = {"RJ (ms)", person->curves->min_rj_ms, person->curves->max_rj_ms,
                         .tight = false};
    plot_axis y = pep_axis_named("Pressure (mmHg)");
    double rj_ms[CURVE_POINTS], mmhg[PRESSURE_KINDS][CURVE_POINTS];
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        for (size_t i = 0; i < CURVE_POINTS; i++) {
            rj_ms[i] = x.low + (x.high - x.low) * (double)i / (CURVE_POINTS - 1);
            mmhg[kind][i] = pep_pressure_estimate(&person->curves[kind], rj_ms[i]);
        }
        pep_axis_include_all(&y, mmhg[kind], CURVE_POINTS);
        pep_axis_include_all(&y, readings->mmhg[kind], readings->count);
    }
    plot chart = pep_plot_begin(html, "The fitted pressure against RJ", x, y);
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        pep_plot_line(&chart, (plot_style){COLOURS[kind], PRESSURE_NAMES[kind], false}, rj_ms,
                      mmhg[kind], CURVE_POINTS);
        for (size_t i = 0; i < readings->count; i++) {
            const plot_point point = {.x = readings->rj_ms[i], .y = readings->mmhg[kind][i]};
            pep_plot_points(&chart, (plot_style){PLOT_INK, "cuff reading", false}, &point, 1);
        }
    }
    pep_plot_end(&chart,
                 person->readings > 2
                     ? "Pressure = A / RJ + B, over the range of the readings."
                     : "Pressure = A / RJ + B. It passes through any two readings, so these "
                       "cannot show whether it holds.");
}

static void write_headline(pep_text *html, const pep_pressure_result *all) {
    const page_figure figures[] = {
        {"Systolic estimate", all->mean_mmhg[SYSTOLIC], 0, "mmHg", "mean within the range"},
        {"Diastolic estimate", all->mean_mmhg[DIASTOLIC], 0, "mmHg", "mean within the range"},
        {"Within the range", (double)all->counts[ESTIMATE_OK], 0, "beats", "of the readings' RJ"},
        {"Outside it", (double)all->counts[ESTIMATE_OUTSIDE_RANGE], 0, "beats", "extrapolated"}};
    pep_page_figures(html, figures, COUNT_OF(figures));
}

static void write_estimates(pep_text *html, const pep_pressure_result *all) {
    const pep_rj_beats *beats = &all->beats;
    const size_t stride = beats->count / MOST_BEATS_DRAWN + 1;
    plot_axis x = pep_axis_named("Time (s)");
    plot_axis y = pep_axis_named("Estimate (mmHg)");
    pep_axis_include_all(&x, beats->t_s, beats->count);
    for (size_t i = 0; i < beats->count; i += stride) {
        pep_axis_include_all(&y, all->estimates[i].mmhg, PRESSURE_KINDS);
    }
    plot chart = pep_plot_begin(html, "Each beat's estimate against its time", x, y);
    for (size_t i = 0; i < beats->count; i += stride) {
        const pep_beat_pressure estimate = all->estimates[i];
        for (int kind = 0; estimate.status <= ESTIMATE_OUTSIDE_RANGE && kind < PRESSURE_KINDS;
             kind++) {
            const plot_style within = {COLOURS[kind], PRESSURE_NAMES[kind], false};
            const plot_style outside = {PLOT_GREY, "outside the calibrated range", true};
            const plot_point point = {.x = beats->t_s[i], .y = estimate.mmhg[kind]};
            pep_plot_points(&chart, estimate.status == ESTIMATE_OK ? within : outside, &point, 1);
        }
    }
    const char *thinned = pep_format(html->job, "One beat in %zu is drawn.", stride);
    pep_plot_end(&chart, stride > 1 ? thinned : NULL);
}

void pep_page_of_pressure(pep_text *html, const void *result) {
    const pep_pressure_result *all = result;
    const pep_calibration *person = &all->person;
    pep_page_begin(html, "Blood pressure estimated from RJ", NULL);
    pep_page_paragraph(html, "%s It rests on %zu cuff readings of one person.", PRESSURE_NOTICE,
                       person->readings);
    pep_page_warnings(html);
    if (all->beats.count) {
        write_headline(html, all);
        pep_page_section(html, "The estimates");
        write_estimates(html, all);
    }
    pep_page_section(html, "The calibration");
    write_curves(html, person, &all->readings);
    write_constants(html, person);
    pep_page_end(html, NULL);
}
