/* The error of a correlated series' mean. The means of consecutive batches are far less correlated
 * than the values, and what correlation remains is taken as first-order autoregressive. */
#ifndef PEP_STATS_BATCH_MEANS_H
#define PEP_STATS_BATCH_MEANS_H

#include "numeric.h"

#include <math.h>

enum { MOST_BATCHES = 32 };

/* A trend would otherwise leave no interval at all. */
static const double MOST_BATCH_CORRELATION = 0.9;

/* Start with zeros. */
typedef struct {
    double count, squares, products, previous;
} batch_series;

/* `deviation` is of the next batch, from the mean of all. */
static inline void add_batch(batch_series *series, double deviation) {
    series->count++;
    series->squares += square(deviation);
    series->products += deviation * series->previous;
    series->previous = deviation;
}

typedef struct {
    double variance; /* that independent batches would need, to give their mean the same error */
    double freedom;
} batch_error;

/* n batches are taken to underestimate their correlation r by (1 + shortfall * r) / n. */
static inline batch_error error_of_batches(batch_series of, double shortfall,
                                           double least_correlation) {
    const double measured = of.squares > 0 ? of.products / of.squares : 0;
    const double corrected = measured + (1 + shortfall * measured) / of.count;
    const double r = fmin(fmax(corrected, least_correlation), MOST_BATCH_CORRELATION);
    /* This many batches are worth one independent batch, and the mean uses up that many. */
    const double inflation = (1 + r) / (1 - r);
    return (batch_error){of.squares / fmax(of.count - inflation, of.count / 2) * inflation,
                         fmax((of.count - 1) / fmax(inflation, 1), 1)};
}

#endif
