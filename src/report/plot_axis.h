/* An axis of a plot: its range, and round numbers along it. */
#ifndef PEP_REPORT_PLOT_AXIS_H
#define PEP_REPORT_PLOT_AXIS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *label;        /* with its unit: "PEP (ms)" */
    double low, high;         /* what must be in view */
    bool logarithmic;         /* set it before including values */
    bool whole;               /* ticks only at whole numbers */
    bool tight;               /* no margin beyond the range */
    const char *const *names; /* or null: what to call the ticks 0, 1, ... of a whole, tight axis */
} plot_axis;

/* An axis that holds nothing yet. */
plot_axis pep_axis_named(const char *label);

/* Widens the range. NaN is passed over, and so is what a logarithmic axis cannot show. */
void pep_axis_include(plot_axis *axis, double value);
void pep_axis_include_all(plot_axis *axis, const double *values, size_t count);

/* The axis as it is drawn: with its margins, and with some width even if it holds one value or
 * none. The functions below take such an axis. */
plot_axis pep_axis_settled(plot_axis axis);

/* 0 at the low end and 1 at the high; NaN for a value that has no place. */
double pep_axis_share(const plot_axis *axis, double value);

enum { AXIS_MOST_TICKS = 8 }; /* as many as a phone has room for */

typedef struct {
    double values[AXIS_MOST_TICKS];
    size_t count;
    double step; /* 0 where they are not evenly spaced */
} axis_ticks;

axis_ticks pep_axis_ticks_of(const plot_axis *axis);

#endif
