/* A natural cubic spline through unevenly spaced points. For even ones, see pep/spline.h. */
#ifndef PEP_DSP_KNOTS_H
#define PEP_DSP_KNOTS_H

#include <stddef.h>

typedef struct {
    double x, y;
    double bend, pivot; /* the second derivative, and scratch: pep_knots_fit() sets both */
} knot;

/* `x` must rise. A step over `widest` is crossed by a straight line, with a spline of its own to
 * each side: a cubic would swing far out there. */
void pep_knots_fit(knot *knots, size_t count, double widest);

/* Values at even steps from the first of two or more knots, to the last at most. */
void pep_knots_sample(const knot *knots, size_t count, double step, float *output,
                      size_t output_count);

#endif
