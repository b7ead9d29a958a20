/* A plot in a report, as inline SVG that stretches with the page while its text keeps its size.
 *
 *     plot_axis x = axis_named("Time (s)"), y = axis_named("PEP (ms)");
 *     axis_include_all(&x, times, count);
 *     axis_include_all(&y, values, count);
 *     plot chart = plot_begin(stream, "PEP over time", x, y);
 *     plot_line(&chart, (plot_style){PLOT_BLUE, .legend = "PEP"}, times, values, count);
 *     plot_end(&chart, "What the reader should see in it.");
 *
 * What is drawn later lies on top. What is outside the axes is cut off. All text is escaped. */
#ifndef CLI_REPORT_PLOT_H
#define CLI_REPORT_PLOT_H

#include "plot_axis.h"

#include <stdio.h>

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
    const char *legend; /* null for no entry; it must last until plot_end() */
    bool open;          /* a dashed line, or a hollow point */
} plot_style;

typedef struct {
    double x, y;
    double x_error, y_error; /* half-widths; 0 or NaN for no bar */
    const char *tip;         /* shown under the pointer; may be null */
} plot_point;

typedef struct {
    FILE *stream;
    plot_axis x, y;
    struct plot_key *keys;
    size_t key_count;
} plot;

/* `title` is what a screen reader calls the plot. */
plot plot_begin(FILE *stream, const char *title, plot_axis x, plot_axis y);

/* Writes the legend and the caption, which may be null. */
void plot_end(plot *chart, const char *caption);

/* A line, and the area between two. A NaN leaves a gap. */
void plot_line(plot *chart, plot_style style, const double *x, const double *y, size_t count);
void plot_band(plot *chart, plot_style style, const double *x, const double *low,
               const double *high, size_t count);

void plot_points(plot *chart, plot_style style, const plot_point *points, size_t count);

/* A shaded strip across the whole plot: between two values of y, or of x. */
void plot_y_strip(plot *chart, plot_style style, double low, double high);
void plot_x_strip(plot *chart, plot_style style, double low, double high);

/* A line across the whole plot, at a value of y or of x. `label` may be null. */
void plot_y_rule(plot *chart, plot_style style, double y, const char *label);
void plot_x_rule(plot *chart, plot_style style, double x, const char *label);

/* A point with its name above it. */
void plot_mark(plot *chart, plot_style style, double x, double y, const char *label);

#endif
