/* The page of "pwv". */
#include "analysis/recording/velocity.h"
#include "pages.h"
#include "plot.h"

#include <math.h>

enum { MOST_PLOTTED = 4000 };

static void plot_series(plot *chart, plot_style style, const pep_velocities *of,
                        const double *values) {
    const size_t step = of->count / MOST_PLOTTED + 1;
    plot_point *points = pep_allocate(chart->html->job, of->count / step + 1, sizeof *points);
    size_t count = 0;
    for (size_t i = 0; points && i < of->count; i += step) {
        points[count] = (plot_point){.x = of->t_r_s[i], .y = values[i]};
        count += isnan(values[i]) == 0;
    }
    pep_plot_points(chart, style, points, count);
    pep_release(points);
}

static void write_plots(const pep_velocities *of, pep_text *html) {
    plot_axis time = pep_axis_named("Time (s)");
    plot_axis speed = pep_axis_named("Velocity (m/s)");
    plot_axis arrival = pep_axis_named("Arrival after R (ms)");
    pep_axis_include_all(&time, of->t_r_s, of->count);
    pep_axis_include_all(&speed, of->velocity, of->count);
    pep_axis_include_all(&arrival, of->near_ms, of->count);
    pep_axis_include_all(&arrival, of->far_ms, of->count);
    pep_page_section(html, "Velocity");
    plot chart = pep_plot_begin(html, "Pulse wave velocity over time", time, speed);
    pep_plot_y_rule(&chart, (plot_style){.colour = PLOT_INK, .open = true},
                    of->result.median_m_per_s, "median");
    plot_series(&chart, (plot_style){.colour = PLOT_BLUE}, of, of->velocity);
    pep_plot_end(&chart, of->count > MOST_PLOTTED ? "An even selection of the beats that were kept."
                                                  : "Each beat that was kept.");
    pep_page_section(html, "Arrival at the two sites");
    chart = pep_plot_begin(html, "Pulse arrival times", time, arrival);
    plot_series(&chart, (plot_style){.colour = PLOT_GREEN, .legend = "near"}, of, of->near_ms);
    plot_series(&chart, (plot_style){.colour = PLOT_ORANGE, .legend = "far"}, of, of->far_ms);
    pep_plot_end(&chart, of->together ? NULL : "The near site is the median of its own recording.");
}

void pep_page_of_velocity(pep_text *html, const void *result) {
    const pep_velocities *of = result;
    const pep_summary *kept = &of->result.kept;
    const page_figure figures[] = {
        {"Median", of->result.median_m_per_s, 2, "m/s", ""},
        {"Mean", kept->mean, 2, "m/s", ""},
        {"Its 95 % interval", kept->mean_ci95.high - kept->mean, 2, "m/s", "each way"},
        {"Variation", 100 * kept->sd / kept->mean, 0, "%", "from beat to beat"}};
    pep_page_begin(html, "Pulse wave velocity", NULL);
    pep_page_paragraph(html, "%s", of->account);
    pep_page_figures(html, figures, COUNT_OF(figures));
    pep_page_warnings(html);
    write_plots(of, html);
    pep_page_end(html, NULL);
}
