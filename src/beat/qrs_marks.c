/* Where a complex starts and ends, and which of its lobes is R. Nothing here depends on its sign.
 */
#include "beat/qrs_shape.h"

#include "dsp/vector.h"
#include "numeric.h"

#include <math.h>

enum {
    STEEP_REACH = TICKS(64), /* the steepest slope is this near to the middle */
    QUIET_TICKS = TICKS(12), /* the turn at a lobe's tip is briefer than this */
    FOLLOW_REACH = TICKS(8)
};

/* Shares of the steepest slope. Below the first, the trace counts as flat; above the second it is
 * surely still inside the complex. */
static const float FLAT_SLOPE = 0.08f;
static const float INNER_SLOPE = 0.3f;
/* The first 20 ms of a beat cross the septum, and one lead may show nothing of them. */
static const float SEPTAL_TICKS = 18.0f / TICK_MS;
/* The steepest stroke joins two lobes. The first is R if the way into it is at least this steep,
 * relative to the way out of the second: an r before a deep S is, and a Q is not. */
static const float LEAST_R_SLOPE = 0.5f;

/* Walks from `start` until the trace stays flat, and returns where the last slope faded. */
static float edge_of(const float *steepness, int start, int direction, float flat) {
    int last_steep = start;
    for (int i = start; i > 0 && i < QRS_TICKS - 1 && (i - last_steep) * direction <= QUIET_TICKS;
         i += direction) {
        last_steep = steepness[i] > flat ? i : last_steep;
    }
    const float fall = steepness[last_steep] - steepness[last_steep + direction];
    const float beyond = fall > 0 ? min_f((steepness[last_steep] - flat) / fall, 1) : 0;
    return (float)last_steep + (float)direction * beyond;
}

/* Returns the place of the steepest slope. */
static int find_edges(const float *complex, qrs_marks *marks) {
    float steepness[QRS_TICKS] = {0};
    for (int i = 1; i < QRS_TICKS - 1; i++) {
        steepness[i] = fabsf(complex[i + 1] - complex[i - 1]);
    }
    int first = QRS_MIDDLE - STEEP_REACH;
    int last = QRS_MIDDLE + STEEP_REACH;
    const int steepest = pep_vector_extreme(steepness, 1, first, last);
    const float max_slope = steepness[steepest];
    while (steepness[first] < INNER_SLOPE * max_slope) {
        first++;
    }
    while (steepness[last] < INNER_SLOPE * max_slope) {
        last--;
    }
    const float steep_start = edge_of(steepness, first, -1, INNER_SLOPE * max_slope);
    marks->onset =
        min_f(edge_of(steepness, first, -1, FLAT_SLOPE * max_slope), steep_start - SEPTAL_TICKS);
    marks->end = edge_of(steepness, last, 1, FLAT_SLOPE * max_slope);
    return steepest;
}

typedef struct {
    int tip;
    float slope_beyond;
} lobe;

/* Follows the trace from `start` to where `sign` times it stops rising, and over that tip. */
static lobe lobe_from(const float *complex, int start, int direction, float sign) {
    enum { FLANK = TICKS(24), MARGIN = FLANK + 1 };
    lobe found = {start, 0};
    while (found.tip > MARGIN && found.tip < QRS_TICKS - 1 - MARGIN &&
           sign * complex[found.tip + direction] > sign * complex[found.tip]) {
        found.tip += direction;
    }
    for (int i = 0, at = found.tip; i < FLANK; i++, at += direction) {
        found.slope_beyond =
            max_f(sign * (complex[at] - complex[at + direction]), found.slope_beyond);
    }
    return found;
}

void pep_qrs_marks_choose(const float *complex, qrs_marks *marks) {
    const int steepest = find_edges(complex, marks);
    const float rising = complex[steepest + 1] > complex[steepest - 1] ? 1.0f : -1.0f;
    const lobe first = lobe_from(complex, steepest, -1, -rising);
    const lobe second = lobe_from(complex, steepest, 1, rising);
    const bool ends_in_t =
        second.tip - steepest > STEEP_REACH && steepest - first.tip < second.tip - steepest;
    const bool first_is_r = ends_in_t || first.slope_beyond > LEAST_R_SLOPE * second.slope_beyond;
    marks->sign = first_is_r ? -rising : rising;
    marks->r = pep_vector_vertex(complex, first_is_r ? first.tip : second.tip);
}

void pep_qrs_marks_follow(const float *complex, qrs_marks *marks) {
    find_edges(complex, marks);
    if (!pep_vector_follow(complex, QRS_TICKS, marks->sign, FOLLOW_REACH, &marks->r)) {
        pep_qrs_marks_choose(complex, marks);
    }
}
