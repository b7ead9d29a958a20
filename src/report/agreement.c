/* The page of "compare": the Bland-Altman plot, and the pairs with their error bars. */
#include "analysis/compare/pairs.h"
#include "pages.h"
#include "plot.h"

#include <math.h>
#include <stdio.h>

enum {
    MOST_DRAWN = 2000, /* more would only slow the browser, as the points hide each other */
    MOST_DECIMALS = 9,
    LABEL_SIZE = 128
};

static const double SIDE_BY_SIDE = 0.16; /* of the step from one pair to the next */
static const double WIDEST_VIEW_SD = 3; /* how far beyond a limit its interval may widen the plot */

typedef struct {
    pep_text *html;
    const pep_pairs *data;
    const pep_agreement *result;
    int decimals;
    size_t drawn[MOST_DRAWN]; /* indices of complete pairs */
    size_t drawn_count;
} report;

typedef struct {
    const char *label;
    double value;
    pep_confidence_interval interval;
} estimate;

enum { ESTIMATE_COUNT = 3 };

static estimate estimate_at(const pep_agreement *result, size_t index) {
    const estimate all[ESTIMATE_COUNT] = {{"Bias", result->bias, result->bias_ci95},
                                          {"Lower limit", result->lower, result->lower_ci95},
                                          {"Upper limit", result->upper, result->upper_ci95}};
    return all[index];
}

/* Enough to show the SD to two digits. */
static int decimals_for(double sd) {
    return sd > 0 ? (int)fmin(fmax(1 - floor(log10(sd)), 1), MOST_DECIMALS) : 1;
}

static void choose_drawn(report *page) {
    const size_t stride = (page->result->count + MOST_DRAWN - 1) / MOST_DRAWN;
    size_t complete = 0;
    for (size_t i = 0; i < page->data->count && page->drawn_count < MOST_DRAWN; i++) {
        if (isfinite(page->data->a[i] - page->data->b[i]) && complete++ % stride == 0) {
            page->drawn[page->drawn_count++] = i;
        }
    }
}

static const char *with_unit(const report *page, const char *label) {
    return *page->data->unit ? pep_format(page->html->job, "%s (%s)", label, page->data->unit)
                             : label;
}

static void write_headline(const report *page, const char *account) {
    pep_page_paragraph(page->html, "Differences are %s minus %s: %s.", page->data->a_name,
                       page->data->b_name, account);
    char notes[ESTIMATE_COUNT][LABEL_SIZE];
    page_figure figures[ESTIMATE_COUNT + 1];
    for (size_t i = 0; i < ESTIMATE_COUNT; i++) {
        const estimate each = estimate_at(page->result, i);
        snprintf(notes[i], LABEL_SIZE, "95 %% interval %.*f to %.*f", page->decimals,
                 each.interval.low, page->decimals, each.interval.high);
        figures[i] =
            (page_figure){each.label, each.value, page->decimals, page->data->unit, notes[i]};
    }
    figures[ESTIMATE_COUNT] = (page_figure){
        "SD", page->result->sd, page->decimals, page->data->unit,
        page->result->subject_count > 1 ? "within and between people" : "of one difference"};
    pep_page_figures(page->html, figures, COUNT_OF(figures));
    if (page->drawn_count < page->result->count) {
        pep_page_paragraph(
            page->html,
            "The figures are of all pairs. The plots and the table show %zu, taken at even steps.",
            page->drawn_count);
    }
}

static plot_point difference_point(const pep_pairs *data, size_t i) {
    return (plot_point){
        .x = (data->a[i] + data->b[i]) / 2, .y = data->a[i] - data->b[i], .tip = data->places[i]};
}

/* People get a colour each while the colours last: filled, then hollow. */
static void draw_differences(const report *page, plot *chart) {
    const size_t people = page->result->subject_count;
    const bool coloured = people > 1 && people <= 2 * (size_t)PLOT_COLOUR_COUNT;
    const uint32_t *subjects = page->data->subjects;
    unsigned person = 0;
    for (size_t i = 0; i < page->drawn_count; i++) {
        const size_t at = page->drawn[i];
        person += i && subjects[at] != subjects[page->drawn[i - 1]];
        const plot_style own = {(plot_colour)(person % PLOT_COLOUR_COUNT),
                                page->data->subject_names[at], person >= PLOT_COLOUR_COUNT};
        const plot_point point = difference_point(page->data, at);
        pep_plot_points(chart, coloured ? own : (plot_style){.colour = PLOT_BLUE}, &point, 1);
    }
}

static void draw_estimates(const report *page, plot *chart) {
    for (size_t i = 0; i < ESTIMATE_COUNT; i++) {
        const estimate each = estimate_at(page->result, i);
        char label[LABEL_SIZE];
        snprintf(label, sizeof label, "%s %.*f", each.label, page->decimals, each.value);
        pep_plot_y_strip(chart, (plot_style){PLOT_GREY, .legend = "95 % intervals"},
                         each.interval.low, each.interval.high);
        pep_plot_y_rule(chart, (plot_style){PLOT_INK, .open = i > 0}, each.value, label);
    }
}

static void write_bland_altman(const report *page) {
    const pep_agreement *result = page->result;
    const char *x_label = with_unit(page, "Mean of the pair");
    const char *y_label = with_unit(page, "Difference");
    plot_axis x = pep_axis_named(x_label);
    plot_axis y = pep_axis_named(y_label);
    for (size_t i = 0; i < page->drawn_count; i++) {
        const plot_point point = difference_point(page->data, page->drawn[i]);
        pep_axis_include(&x, point.x);
        pep_axis_include(&y, point.y);
    }
    pep_axis_include(&y, 0);
    pep_axis_include(&y, fmax(result->lower_ci95.low, result->lower - WIDEST_VIEW_SD * result->sd));
    pep_axis_include(&y,
                     fmin(result->upper_ci95.high, result->upper + WIDEST_VIEW_SD * result->sd));
    pep_page_section(page->html, "Bland-Altman plot");
    plot chart = pep_plot_begin(page->html, "Each pair's difference against its mean", x, y);
    pep_plot_y_rule(&chart, (plot_style){.colour = PLOT_GREY}, 0, NULL);
    draw_estimates(page, &chart);
    draw_differences(page, &chart);
    pep_plot_end(
        &chart,
        result->subject_count > 1
            ? "The limits of agreement are the bias \u00B1 1.96 SD. They and the intervals "
              "allow for repeated measures of each person."
        : page->data->are_beats
            ? "The limits of agreement are the bias \u00B1 1.96 SD, and hold for this person "
              "alone. "
              "The intervals allow for the correlation of successive beats."
            : "The limits of agreement are the bias \u00B1 1.96 SD. The pairs are taken as "
              "independent; if they are one person's, the limits hold for that person alone.");
    if (!isnan(result->slope_p)) {
        pep_page_paragraph(
            page->html,
            "Proportional bias: the slope of the difference on the mean is %.3f (95 %% "
            "interval %.3f to %.3f, p = %.2g).",
            result->slope, result->slope_ci95.low, result->slope_ci95.high, result->slope_p);
    }
}

static plot_point *side_points(const report *page, const double *values, const double *errors,
                               double shift, plot_axis *y) {
    plot_point *points = pep_allocate(page->html->job, page->drawn_count, sizeof *points);
    for (size_t i = 0; points && i < page->drawn_count; i++) {
        const size_t at = page->drawn[i];
        points[i] = (plot_point){.x = (double)i + 1 + shift,
                                 .y = values[at],
                                 .y_error = errors[at],
                                 .tip = page->data->places[at]};
        pep_axis_include_all(
            y, (double[]){values[at], values[at] - errors[at], values[at] + errors[at]}, 3);
    }
    return points;
}

static void write_pairs_plot(const report *page, bool has_bars) {
    const pep_pairs *data = page->data;
    const char *y_label = with_unit(page, data->bars ? "PEP" : "Value");
    const plot_axis x = {"Pair", 0.5, (double)page->drawn_count + 0.5, .whole = true,
                         .tight = true};
    plot_axis y = pep_axis_named(y_label);
    plot_point *a = side_points(page, data->a, data->a_error, -SIDE_BY_SIDE, &y);
    plot_point *b = side_points(page, data->b, data->b_error, SIDE_BY_SIDE, &y);
    if (!a || !b) {
        return;
    }
    plot chart = pep_plot_begin(page->html, "Both values of each pair", x, y);
    for (size_t i = 1; i < page->drawn_count; i++) {
        if (data->subjects[page->drawn[i]] != data->subjects[page->drawn[i - 1]]) {
            pep_plot_x_rule(&chart, (plot_style){PLOT_GREY, "next person", true}, (double)i + 0.5,
                            NULL);
        }
    }
    pep_plot_points(&chart, (plot_style){PLOT_BLUE, data->a_name, false}, a, page->drawn_count);
    pep_plot_points(&chart, (plot_style){PLOT_ORANGE, data->b_name, true}, b, page->drawn_count);
    const char *caption =
        pep_format(page->html->job,
                   "The bars are each beat's %s_ms. They cover the noise of the timing, "
                   "not the offset between the two methods' landmarks.",
                   data->bars ? data->bars : "");
    pep_plot_end(&chart, has_bars && data->bars ? caption : NULL);
    pep_release(a);
    pep_release(b);
}

static void write_pairs_table(const report *page) {
    const pep_pairs *data = page->data;
    const bool people = page->result->subject_count > 1;
    const char *summary =
        pep_format(page->html->job, "The table: a is %s, b is %s", data->a_name, data->b_name);
    pep_page_fold_begin(page->html, summary);
    pep_page_table_begin(page->html, ">Pair|From|>a|>\u00B1|>b|>\u00B1|>Difference");
    for (size_t i = 0; i < page->drawn_count; i++) {
        const size_t at = page->drawn[i];
        const double values[] = {data->a[at], data->a_error[at], data->b[at], data->b_error[at],
                                 data->a[at] - data->b[at]};
        pep_page_row(page->html);
        pep_page_number_cell(page->html, (double)i + 1, 0);
        pep_page_cell(page->html, "%s%s%s", people ? data->subject_names[at] : "",
                      people ? ", " : "", data->places[at]);
        for (size_t column = 0; column < COUNT_OF(values); column++) {
            pep_page_number_cell(page->html, values[column], page->decimals);
        }
    }
    pep_page_table_end(page->html);
    pep_page_fold_end(page->html);
}

void pep_page_of_agreement(pep_text *html, const void *of) {
    const pep_comparison *all = of;
    const pep_overlap *bars = &all->bars;
    report page = {html, &all->pairs, &all->agreement, .decimals = decimals_for(all->agreement.sd)};
    choose_drawn(&page);
    pep_page_begin(
        html, all->pairs.measure ? "Agreement of two ratings" : "Agreement of two methods", NULL);
    write_headline(&page, all->account);
    pep_page_warnings(html);
    write_bland_altman(&page);
    pep_page_section(html, "The pairs");
    if (bars->count) {
        pep_page_paragraph(html, "The error bars overlap in %zu of %zu pairs.", bars->overlapping,
                           bars->count);
    }
    write_pairs_plot(&page, bars->count > 0);
    write_pairs_table(&page);
    pep_page_end(html, NULL);
}
