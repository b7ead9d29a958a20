#include "pressure.h"

#include "page.h"
#include "plot.h"

#include <stdlib.h>

enum { MOST_BEATS_DRAWN = 1500, CURVE_POINTS = 60 };

static const plot_colour COLOURS[PRESSURE_KINDS] = {PLOT_ORANGE, PLOT_BLUE};

static void write_constants(FILE *stream, const calibration *person) {
    page_table_begin(stream, "Pressure|>A (mmHg ms)|>B (mmHg)|>Residual SD (mmHg)");
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        page_row(stream);
        page_cell(stream, "%s", PRESSURE_NAMES[kind]);
        page_number_cell(stream, person->curves[kind].a_mmhg_ms, 1);
        page_number_cell(stream, person->curves[kind].b_mmhg, 1);
        page_number_cell(stream, person->curves[kind].residual_mmhg, 1);
    }
    page_table_end(stream);
}

static void write_curves(FILE *stream, const calibration *person, const cuff_readings *readings) {
    const plot_axis x = {"RJ (ms)", person->curves->min_rj_ms, person->curves->max_rj_ms,
                         .tight = false};
    plot_axis y = axis_named("Pressure (mmHg)");
    double rj_ms[CURVE_POINTS], mmhg[PRESSURE_KINDS][CURVE_POINTS];
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        for (size_t i = 0; i < CURVE_POINTS; i++) {
            rj_ms[i] = x.low + (x.high - x.low) * (double)i / (CURVE_POINTS - 1);
            mmhg[kind][i] = pep_pressure_estimate(&person->curves[kind], rj_ms[i]);
        }
        axis_include_all(&y, mmhg[kind], CURVE_POINTS);
        axis_include_all(&y, readings->mmhg[kind], readings->count);
    }
    plot chart = plot_begin(stream, "The fitted pressure against RJ", x, y);
    for (int kind = 0; kind < PRESSURE_KINDS; kind++) {
        plot_line(&chart, (plot_style){COLOURS[kind], PRESSURE_NAMES[kind], false}, rj_ms,
                  mmhg[kind], CURVE_POINTS);
        for (size_t i = 0; i < readings->count; i++) {
            const plot_point point = {.x = readings->rj_ms[i], .y = readings->mmhg[kind][i]};
            plot_points(&chart, (plot_style){PLOT_INK, "cuff reading", false}, &point, 1);
        }
    }
    plot_end(&chart, person->readings > 2
                         ? "Pressure = A / RJ + B, over the range of the readings."
                         : "Pressure = A / RJ + B. It passes through any two readings, so these "
                           "cannot show whether it holds.");
}

static void write_headline(FILE *stream, const calibration *person, const rj_beats *beats) {
    const pressure_summary summary = calibration_summarize(person, beats);
    const page_figure figures[] = {
        {"Systolic estimate", summary.mean_mmhg[SYSTOLIC], 0, "mmHg", "mean within the range"},
        {"Diastolic estimate", summary.mean_mmhg[DIASTOLIC], 0, "mmHg", "mean within the range"},
        {"Within the range", (double)summary.counts[ESTIMATE_OK], 0, "beats",
         "of the readings' RJ"},
        {"Outside it", (double)summary.counts[ESTIMATE_OUTSIDE_RANGE], 0, "beats", "extrapolated"}};
    page_figures(stream, figures, COUNT_OF(figures));
}

static void write_estimates(FILE *stream, const calibration *person, const rj_beats *beats) {
    const size_t stride = beats->count / MOST_BEATS_DRAWN + 1;
    plot_axis x = axis_named("Time (s)");
    plot_axis y = axis_named("Estimate (mmHg)");
    axis_include_all(&x, beats->t_s, beats->count);
    for (size_t i = 0; i < beats->count; i += stride) {
        axis_include_all(&y, calibration_apply(person, beats->rj_ms[i]).mmhg, PRESSURE_KINDS);
    }
    plot chart = plot_begin(stream, "Each beat's estimate against its time", x, y);
    for (size_t i = 0; i < beats->count; i += stride) {
        const pressure_estimate estimate = calibration_apply(person, beats->rj_ms[i]);
        for (int kind = 0; estimate.status <= ESTIMATE_OUTSIDE_RANGE && kind < PRESSURE_KINDS;
             kind++) {
            const plot_style within = {COLOURS[kind], PRESSURE_NAMES[kind], false};
            const plot_style outside = {PLOT_GREY, "outside the calibrated range", true};
            const plot_point point = {.x = beats->t_s[i], .y = estimate.mmhg[kind]};
            plot_points(&chart, estimate.status == ESTIMATE_OK ? within : outside, &point, 1);
        }
    }
    char *thinned = text_of("One beat in %zu is drawn.", stride);
    plot_end(&chart, stride > 1 ? thinned : NULL);
    free(thinned);
}

void report_pressure(FILE *stream, const arguments *args, const calibration *person,
                     const cuff_readings *readings, const rj_beats *beats) {
    page_begin(stream, "Blood pressure estimated from RJ", NULL);
    page_paragraph(stream, "%s It rests on %zu cuff readings of one person.", PRESSURE_NOTICE,
                   person->readings);
    if (beats->count) {
        write_headline(stream, person, beats);
        page_section(stream, "The estimates");
        write_estimates(stream, person, beats);
    }
    page_section(stream, "The calibration");
    write_curves(stream, person, readings);
    write_constants(stream, person);
    page_end(stream, args, NULL);
}
