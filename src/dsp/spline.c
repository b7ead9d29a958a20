#include "pep/spline.h"

#include "arena.h"

#include <math.h>

typedef struct {
    double *bends;  /* the spline's second derivative at each sample */
    double *pivots; /* reciprocals, of the tridiagonal system */
} spline_workspace;

static spline_workspace lay_out_spline(arena *memory, size_t count) {
    spline_workspace work;
    work.bends = ARENA_ARRAY(memory, double, count);
    work.pivots = ARENA_ARRAY(memory, double, count);
    return work;
}

size_t pep_spline_resample_size(size_t count) {
    arena counted = arena_counting();
    lay_out_spline(&counted, count);
    return count ? arena_size(&counted) : 0;
}

static double second_difference(const float *at) {
    return (double)at[-1] - 2 * (double)at[0] + (double)at[1];
}

/* Inside the run, bend[i - 1] + 4 bend[i] + bend[i + 1] is 6 times the second difference.
 * Not-a-knot ends make the outer three bends collinear, so the middle one is that difference
 * itself. */
static void fit_run(const float *run, size_t count, double *bends, double *pivots) {
    if (count < 3) {
        bends[0] = bends[count - 1] = 0;
        return;
    }
    const size_t last = count - 1;
    bends[1] = second_difference(run + 1);
    bends[last - 1] = second_difference(run + last - 1);
    if (count == 3) {
        bends[0] = bends[last] = bends[1];
        return;
    }
    pivots[1] = 0;
    for (size_t i = 2; i < last - 1; i++) {
        pivots[i] = 1 / (4 - pivots[i - 1]);
        bends[i] = (6 * second_difference(run + i) - bends[i - 1]) * pivots[i];
    }
    for (size_t i = last - 2; i >= 2; i--) {
        bends[i] -= pivots[i] * bends[i + 1];
    }
    bends[0] = 2 * bends[1] - bends[2];
    bends[last] = 2 * bends[last - 1] - bends[last - 2];
}

static void fit(const float *samples, size_t count, spline_workspace work) {
    for (size_t first = 0, end = 0; first < count; first = ++end) {
        while (end < count && isfinite(samples[end])) {
            end++;
        }
        if (end > first) {
            fit_run(samples + first, end - first, work.bends + first, work.pivots);
        }
    }
}

static float spline_at(const float *samples, const double *bends, size_t count, double position) {
    if (position < 0 || position > (double)(count - 1)) {
        return NAN;
    }
    const size_t left = (size_t)position;
    const double t = position - (double)left;
    const size_t right = left + (t > 0);
    if (!isfinite(samples[left]) || !isfinite(samples[right])) {
        return NAN;
    }
    const double u = 1 - t;
    const double sag = t * u * ((1 + u) * bends[left] + (1 + t) * bends[right]) / 6;
    return (float)(u * (double)samples[left] + t * (double)samples[right] - sag);
}

pep_status pep_spline_resample(const float *samples, size_t count, double first, double step,
                               float *output, size_t output_count, void *memory, size_t size) {
    const size_t needed = pep_spline_resample_size(count);
    if (!samples || !output || !memory || !needed || !isfinite(first) || !isfinite(step) ||
        step <= 0) {
        return PEP_ERROR_ARGUMENT;
    }
    if (size < needed) {
        return PEP_ERROR_MEMORY;
    }
    arena room = arena_in(memory);
    const spline_workspace work = lay_out_spline(&room, count);
    fit(samples, count, work);
    for (size_t i = 0; i < output_count; i++) {
        output[i] = spline_at(samples, work.bends, count, first + (double)i * step);
    }
    return PEP_OK;
}
