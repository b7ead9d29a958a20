/* A plot in a report, as inline SVG that stretches with the page while its text keeps its size.
 *
 *     plot_axis x = pep_axis_named("Time (s)"), y = pep_axis_named("PEP (ms)");
 *     pep_axis_include_all(&x, times, count);
 *     pep_axis_include_all(&y, values, count);
 *     plot chart = pep_plot_begin(html, "PEP over time", x, y);
 *     pep_plot_line(&chart, (plot_style){PLOT_BLUE, .legend = "PEP"}, times, values, count);
 *     pep_plot_end(&chart, "What the reader should see in it.");
 *
 * What is drawn later lies on top. What is outside the axes is cut off. All text is escaped. */
#ifndef PEP_REPORT_PLOT_H
#define PEP_REPORT_PLOT_H

#include "analysis/job/text.h"
#include "plot_axis.h"

/* The colours stay apart for the colour-blind. Series in turn take the first PLOT_COLOUR_COUNT. */
typedef enum {
    PLOT_BLUE,
    PLOT_ORANGE,
    PLOT_GREEN,
    PLOT_PINK,
    PLOT_SKY,
    PLOT_GOLD,
    PLOT_COLOUR_COUNT,
    PLOT_GREY = PLOT_COLOUR_COUNT,
    PLOT_INK
} plot_colour;

typedef struct {
    plot_colour colour;
    const char *legend; /* null for no entry; it must last until pep_plot_end() */
    bool open;          /* a dashed line, or a hollow point */
} plot_style;

typedef struct {
    double x, y;
    double x_error, y_error; /* half-widths; 0 or NaN for no bar */
    const char *tip;         /* shown under the pointer; may be null */
} plot_point;

typedef struct {
    pep_text *html;
    plot_axis x, y;
    struct plot_key *keys;
    size_t key_count;
} plot;

/* `title` is what a screen reader calls the plot. */
plot pep_plot_begin(pep_text *html, const char *title, plot_axis x, plot_axis y);

/* Writes the legend and the caption, which may be null. */
void pep_plot_end(plot *chart, const char *caption);

/* A line, and the area between two. A NaN leaves a gap. */
void pep_plot_line(plot *chart, plot_style style, const double *x, const double *y, size_t count);
void pep_plot_band(plot *chart, plot_style style, const double *x, const double *low,
                   const double *high, size_t count);

void pep_plot_points(plot *chart, plot_style style, const plot_point *points, size_t count);

/* A shaded strip across the whole plot: between two values of y, or of x. */
void pep_plot_y_strip(plot *chart, plot_style style, double low, double high);
void pep_plot_x_strip(plot *chart, plot_style style, double low, double high);

/* A line across the whole plot, at a value of y or of x. `label` may be null. */
void pep_plot_y_rule(plot *chart, plot_style style, double y, const char *label);
void pep_plot_x_rule(plot *chart, plot_style style, double x, const char *label);

/* A point with its name above it. */
void pep_plot_mark(plot *chart, plot_style style, double x, double y, const char *label);

#endif
