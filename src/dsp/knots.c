#include "dsp/knots.h"

/* Thomas's algorithm. A knot at an end, or beside a wide step, is held at no bend. */
void pep_knots_fit(knot *knots, size_t count, double widest) {
    for (size_t i = 0; i < count; i++) {
        knot *at = &knots[i];
        at->bend = at->pivot = 0;
        if (i == 0 || i + 1 == count) {
            continue;
        }
        const double before = at->x - at[-1].x;
        const double after = at[1].x - at->x;
        if (before <= widest && after <= widest) {
            const double turn = (at[1].y - at->y) / after - (at->y - at[-1].y) / before;
            const double diagonal = 2 * (before + after) - before * at[-1].pivot;
            at->pivot = after / diagonal;
            at->bend = (6 * turn - before * at[-1].bend) / diagonal;
        }
    }
    for (size_t i = count; i-- > 1;) {
        knots[i - 1].bend -= knots[i - 1].pivot * knots[i].bend;
    }
}

void pep_knots_sample(const knot *knots, size_t count, double step, float *output,
                      size_t output_count) {
    const knot *left = knots;
    for (size_t i = 0; i < output_count; i++) {
        const double x = knots->x + (double)i * step;
        while (left + 2 < knots + count && left[1].x < x) {
            left++;
        }
        const double width = left[1].x - left->x;
        const double past = x - left->x;
        const double slope = (left[1].y - left->y) / width;
        const double curve = left->bend * (2 * width - past) + left[1].bend * (width + past);
        output[i] = (float)(left->y + past * (slope - (width - past) * curve / (6 * width)));
    }
}
