/* Numbers that count up and start again: a column that numbers the samples, or a clock's ticks. */
#ifndef PEP_IO_COUNTER_H
#define PEP_IO_COUNTER_H

#include <math.h>
#include <stdbool.h>

/* Starts as zeros. Where it wraps is learnt from its range, as it may start anywhere. */
typedef struct {
    bool started;
    double latest, least, greatest;
    double lost; /* samples, so far */
} sample_counter;

/* Takes the next row's number, which is NaN if it has none. */
static inline void counter_advance(sample_counter *self, double number) {
    if (!self->started) {
        *self = (sample_counter){!isnan(number), number, number, number, 0};
        return;
    }
    number = isnan(number) ? self->latest + 1 : number;
    self->least = fmin(self->least, number);
    self->greatest = fmax(self->greatest, number);
    const double range = self->greatest - self->least + 1;
    const double step = number - self->latest;
    self->lost += fmax((step < -range / 2 ? step + range : step) - 1, 0);
    self->latest = number;
}

/* The power of two at which a clock of 16 bits or more overflowed between two stamps; or 0. */
static inline double overflow_between(double before, double after) {
    if (!(after >= 0 && after < before / 2) || before != floor(before)) {
        return 0;
    }
    const double wrap = exp2(ceil(log2(before + 1)));
    return wrap >= 65536 && after + wrap - before < wrap / 64 ? wrap : 0;
}

#endif
