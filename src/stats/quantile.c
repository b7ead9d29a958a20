/* A quantile by sorting. Measured values come in no order, so a branch on a comparison would be
 * mispredicted half of the time: the sorting loops have none. */
#include "pep/summary.h"

#include "heapsort.h"
#include "numeric.h"

#include <math.h>

enum {
    MOST_INSERTED = 32, /* more values are first split at a pivot */
    MOST_SPLITS = 40    /* in a row; what such bad pivots leave goes to the heapsort */
};

DEFINE_HEAPSORT(sort_by_heap, double)

static void sort_by_insertion(double *values, size_t count) {
    for (size_t end = 1; end < count; end++) {
        const double added = values[end];
        for (size_t i = end; i > 0; i--) {
            values[i] = max_d(values[i - 1], min_d(values[i], added));
        }
        values[0] = min_d(values[0], added);
    }
}

/* Moves the values under `limit` to the front, and returns their number. */
static size_t gather_below(double *values, size_t count, double limit) {
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
        const double value = values[i];
        values[i] = values[below];
        values[below] = value;
        below += value < limit;
    }
    return below;
}

typedef struct {
    double *values;
    size_t count;
    int splits;
} unsorted_part;

/* Keeps the values under a pivot, and returns the others. If none is under it, those equal to it
 * are done with, so that repeated values cost little. */
static unsorted_part split_off(unsorted_part *part) {
    double *values = part->values;
    const size_t count = part->count;
    const double early = values[count / 4];
    const double late = values[count - count / 4];
    const double pivot = max_d(min_d(early, late), min_d(max_d(early, late), values[count / 2]));
    part->count = gather_below(values, count, pivot);
    const size_t first =
        part->count ? part->count : gather_below(values, count, nextafter(pivot, HUGE_VAL));
    return (unsorted_part){values + first, count - first, ++part->splits};
}

/* As they are for each quantile after the first. */
static bool are_sorted(const double *values, size_t count) {
    size_t sorted = 1;
    while (sorted < count && values[sorted - 1] <= values[sorted]) {
        sorted++;
    }
    return sorted == count;
}

static void sort_part(unsorted_part whole) {
    unsorted_part waiting[MOST_SPLITS + 1];
    waiting[0] = whole;
    for (size_t left = 1; left;) {
        unsorted_part part = waiting[--left];
        while (part.count > MOST_INSERTED && part.splits < MOST_SPLITS) {
            waiting[left++] = split_off(&part);
        }
        (part.count > MOST_INSERTED ? sort_by_heap : sort_by_insertion)(part.values, part.count);
    }
}

double pep_quantile(double *values, size_t count, double share) {
    size_t finite = 0;
    for (size_t i = 0; values && i < count; i++) {
        const double value = values[i];
        if (isfinite(value)) {
            values[i] = values[finite];
            values[finite++] = value;
        }
    }
    if (!finite || !(share >= 0 && share <= 1)) {
        return (double)NAN;
    }
    if (!are_sorted(values, finite)) {
        sort_part((unsorted_part){values, finite, 0});
    }
    const double position = share * (double)(finite - 1);
    const size_t below = (size_t)position;
    const size_t above = min_size(below + 1, finite - 1);
    return values[below] + (position - (double)below) * (values[above] - values[below]);
}
