/* Where a complex starts and ends, and which of its lobes is R. Nothing here depends on its sign.
 */
#include "beat/qrs_shape.h"

#include "dsp/vector.h"
#include "numeric.h"

#include <math.h>

enum {
    STEEP_REACH = TICKS(64), /* the steepest slope is this near to the middle */
    QUIET_TICKS = TICKS(16), /* the turn at a lobe's tip is briefer than this */
    FOLLOW_REACH = TICKS(8)
};

/* Shares of the steepest slope. Below the first, the trace counts as flat; above the second it is
 * surely still inside the complex. */
static const float FLAT_SLOPE = TUNE(FS, 0.08f);
static const float INNER_SLOPE = TUNE(IS, 0.3f);
/* A normal Q is under a quarter of R, so the first lobe of more than this share of the largest is
 * R, even where S is deeper. */
static const float LEAST_R_SHARE = TUNE(RS, 0.3f);

/* Walks from `start` until the trace stays flat, and returns where the last slope faded. */
static float edge_of(const float *steepness, int start, int direction, float flat) {
    int last_steep = start;
    for (int i = start; i > 0 && i < QRS_TICKS - 1 && (i - last_steep) * direction <= TUNE(QT, 4);
         i += direction) {
        last_steep = steepness[i] > flat ? i : last_steep;
    }
    const float fall = steepness[last_steep] - steepness[last_steep + direction];
    const float beyond = fall > 0 ? min_f((steepness[last_steep] - flat) / fall, 1) : 0;
    return (float)last_steep + (float)direction * beyond;
}

static void find_edges(const float *complex, qrs_marks *marks) {
    float steepness[QRS_TICKS] = {0};
    for (int i = 1; i < QRS_TICKS - 1; i++) {
        steepness[i] = fabsf(complex[i + 1] - complex[i - 1]);
    }
    int first = QRS_MIDDLE - STEEP_REACH;
    int last = QRS_MIDDLE + STEEP_REACH;
    const float steepest = steepness[pep_vector_extreme(steepness, 1, first, last)];
    while (steepness[first] < INNER_SLOPE * steepest) {
        first++;
    }
    while (steepness[last] < INNER_SLOPE * steepest) {
        last--;
    }
    marks->onset = edge_of(steepness, first, -1, FLAT_SLOPE * steepest);
    marks->end = edge_of(steepness, last, 1, FLAT_SLOPE * steepest);
}

void pep_qrs_marks_choose(const float *complex, qrs_marks *marks) {
    find_edges(complex, marks);
    const int first = max_int(round_int(marks->onset), QRS_MIDDLE - STEEP_REACH);
    const int last = min_int(round_int(marks->end), QRS_MIDDLE + STEEP_REACH);
    const float level = complex[round_int(marks->onset)];
    const int top = pep_vector_extreme(complex, 1, first, last);
    const int bottom = pep_vector_extreme(complex, -1, first, last);
    const float height = complex[top] - level;
    const float depth = level - complex[bottom];
    const bool both_count = min_f(height, depth) > LEAST_R_SHARE * max_f(height, depth);
    const bool upward = both_count ? top < bottom : height > depth;
    marks->sign = upward ? 1.0f : -1.0f;
    marks->r = pep_vector_vertex(complex, upward ? top : bottom);
}

void pep_qrs_marks_follow(const float *complex, qrs_marks *marks) {
    find_edges(complex, marks);
    if (!pep_vector_follow(complex, QRS_TICKS, marks->sign, FOLLOW_REACH, &marks->r)) {
        pep_qrs_marks_choose(complex, marks);
    }
}
