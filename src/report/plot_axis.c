#include "plot_axis.h"

#include <math.h>

static const double MARGIN_SHARE = 0.05;     /* keeps a point at the end clear of the frame */
static const double LEAST_SPAN = 1e-9;       /* of the values' size: less is rounding error */
static const double MOST_FINE_DECADES = 2.3; /* ticks at 1, 2 and 5 fit this many powers of ten */

plot_axis pep_axis_named(const char *label) {
    return (plot_axis){.label = label, .low = (double)NAN, .high = (double)NAN};
}

static double scaled(const plot_axis *axis, double value) {
    const double place = axis->logarithmic ? log10(value) : value;
    return isfinite(place) ? place : (double)NAN;
}

void pep_axis_include(plot_axis *axis, double value) {
    if (!isnan(scaled(axis, value))) {
        axis->low = fmin(axis->low, value);
        axis->high = fmax(axis->high, value);
    }
}

void pep_axis_include_all(plot_axis *axis, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        pep_axis_include(axis, values[i]);
    }
}

plot_axis pep_axis_settled(plot_axis axis) {
    double low = scaled(&axis, axis.low);
    double high = scaled(&axis, axis.high);
    if (isnan(high - low)) {
        low = high = 0;
    }
    double margin = axis.tight ? 0 : MARGIN_SHARE * (high - low);
    if (high - low <= LEAST_SPAN * fabs(high)) {
        margin = fmax(1, MARGIN_SHARE * fabs(high));
    }
    axis.low = axis.logarithmic ? pow(10, low - margin) : low - margin;
    axis.high = axis.logarithmic ? pow(10, high + margin) : high + margin;
    return axis;
}

double pep_axis_share(const plot_axis *axis, double value) {
    const double low = scaled(axis, axis->low);
    return (scaled(axis, value) - low) / (scaled(axis, axis->high) - low);
}

/* Number `index` of the series ... 0.5, 1, 2, 5, 10 ..., in which 1 is number 0. */
static double round_number(int index) {
    static const double LEADS[] = {1, 2, 5};
    const int lead = (index % 3 + 3) % 3;
    const int exponent = (index - lead) / 3;
    return LEADS[lead] * pow(10, exponent);
}

static axis_ticks even_ticks(double low, double high, bool whole) {
    const double least = fmax((high - low) / (AXIS_MOST_TICKS - 1), whole ? 1 : 0);
    axis_ticks ticks = {.count = 0};
    if (!isnormal(least)) {
        return ticks;
    }
    for (int index = 3 * (int)floor(log10(least)); ticks.step < least; index++) {
        ticks.step = round_number(index);
    }
    const double first = ceil(low / ticks.step - LEAST_SPAN);
    const double last = floor(high / ticks.step + LEAST_SPAN);
    for (; ticks.count < AXIS_MOST_TICKS && first + (double)ticks.count <= last; ticks.count++) {
        ticks.values[ticks.count] = (first + (double)ticks.count) * ticks.step;
    }
    return ticks;
}

static axis_ticks decade_ticks(double low, double high) {
    axis_ticks ticks = even_ticks(log10(low), log10(high), true);
    for (size_t i = 0; i < ticks.count; i++) {
        ticks.values[i] = pow(10, ticks.values[i]);
    }
    ticks.step = 0;
    return ticks;
}

static axis_ticks fine_ticks(double low, double high) {
    axis_ticks ticks = {.count = 0};
    for (int index = 3 * (int)floor(log10(low));
         ticks.count < AXIS_MOST_TICKS && round_number(index) <= high; index++) {
        if (round_number(index) >= low) {
            ticks.values[ticks.count++] = round_number(index);
        }
    }
    return ticks;
}

axis_ticks pep_axis_ticks_of(const plot_axis *axis) {
    const double decades = axis->logarithmic ? log10(axis->high / axis->low) : 0;
    if (decades < 1) {
        return even_ticks(axis->low, axis->high, axis->whole);
    }
    return decades <= MOST_FINE_DECADES ? fine_ticks(axis->low, axis->high)
                                        : decade_ticks(axis->low, axis->high);
}
