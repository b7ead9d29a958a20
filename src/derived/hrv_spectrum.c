#include "derived/hrv_series.h"
#include "dsp/knots.h"
#include "dsp/periodogram.h"
#include "numeric.h"

enum {
    GRID_HZ = 4,
    SEGMENT = 300 * GRID_HZ, /* the five minutes that short-term HRV is defined on */
    PADDED_SEGMENT = 4096    /* which makes the bins PEP_HRV_BIN_HZ wide */
};

/* One ectopic beat leaves a step of three intervals: this much at 36 beats a minute. */
static const double WIDEST_CURVED_STEP_S = 5;
/* What is drawn across a hole has little of the fast power, so a segment must be mostly real. */
static const double LEAST_NORMAL_SHARE = 0.8;
/* A line across a longer hole would take a tenth of a segment's power, or add a step to it. */
static const double BREAK_S = 10;
/* Some five to ten cycles of a band's slowest wave, less the beats at a recording's ends. */
static const double HF_NEEDS_S = 55, LF_NEEDS_S = 110, ULF_NEEDS_S = 3500;

typedef struct {
    knot *knots; /* the normal intervals in ms, against seconds since the first */
    size_t knot_count;
    float *grid;
    size_t grid_count;
    periodogram segments;
    periodogram whole; /* of one value a second; planned only for a long series */
} tachogram_workspace;

static tachogram_workspace lay_out_tachogram(arena *memory, size_t count, double span_s) {
    tachogram_workspace work = {.grid_count = (size_t)(span_s * GRID_HZ) + 1};
    work.knots = ARENA_ARRAY(memory, knot, count);
    work.grid = ARENA_ARRAY(memory, float, work.grid_count);
    work.segments =
        pep_periodogram_plan(memory, PADDED_SEGMENT, GRID_HZ, (PEP_HRV_BINS - 1) * PEP_HRV_BIN_HZ);
    if (span_s >= ULF_NEEDS_S) {
        work.whole = pep_periodogram_plan(memory, pep_fft_length_for(work.grid_count / GRID_HZ), 1,
                                          PEP_HRV_VLF_TOP_HZ);
    }
    return work;
}

size_t pep_hrv_spectrum_size(size_t count, double span_s) {
    if (!(span_s >= 0 && span_s <= PEP_HRV_MAX_SPAN_S)) {
        return 0;
    }
    arena counted = arena_counting();
    lay_out_tachogram(&counted, count, span_s);
    return arena_size(&counted);
}

static void resample(tachogram_workspace *work, const double *t_s, const double *nn_ms,
                     size_t count, double first_s) {
    for (size_t i = 0; i < count; i++) {
        if (!isnan(nn_ms[i])) {
            work->knots[work->knot_count++] = (knot){.x = t_s[i] - first_s, .y = nn_ms[i]};
        }
    }
    pep_knots_fit(work->knots, work->knot_count, WIDEST_CURVED_STEP_S);
    pep_knots_sample(work->knots, work->knot_count, 1.0 / GRID_HZ, work->grid, work->grid_count);
}

/* Of `length` grid samples from `first`. `cursor` is a knot that is not past them, and moves up. */
static bool is_mostly_normal(const tachogram_workspace *work, size_t first, size_t length,
                             size_t *cursor) {
    const double from_s = (double)first / GRID_HZ;
    const double length_s = (double)length / GRID_HZ;
    while (*cursor < work->knot_count && work->knots[*cursor].x < from_s) {
        ++*cursor;
    }
    double normal_ms = 0;
    for (size_t i = *cursor; i < work->knot_count && work->knots[i].x < from_s + length_s; i++) {
        normal_ms += work->knots[i].y;
    }
    return normal_ms >= LEAST_NORMAL_SHARE * length_s * (double)MS_PER_S;
}

/* `cursor` is the first knot that is not before the samples. */
static bool has_break(const tachogram_workspace *work, size_t first, size_t length, size_t cursor) {
    const double from_s = (double)first / GRID_HZ;
    const double to_s = (double)(first + length) / GRID_HZ;
    for (size_t i = max_size(cursor, 1); i < work->knot_count && work->knots[i - 1].x < to_s; i++) {
        if (fmin(work->knots[i].x, to_s) - fmax(work->knots[i - 1].x, from_s) > BREAK_S) {
            return true;
        }
    }
    return false;
}

/* The segments overlap by half, or by as much more as makes them reach the end. */
static void average_segments(tachogram_workspace *work, pep_hrv_power *power) {
    const size_t length = min_size(work->grid_count, SEGMENT);
    const size_t rest = work->grid_count - length;
    const size_t hops = (rest + SEGMENT / 2 - 1) / (SEGMENT / 2);
    size_t cursor = 0;
    for (size_t i = 0; i <= hops; i++) {
        const size_t first = hops ? (size_t)((uint64_t)i * rest / hops) : 0;
        if (is_mostly_normal(work, first, length, &cursor) &&
            !has_break(work, first, length, cursor)) {
            pep_periodogram_add(&work->segments, work->grid + first, length, TAPER_HANN);
        }
    }
    power->segments = work->segments.segments;
    power->segments_left_out = hops + 1 - power->segments;
}

static void measure_segments(const periodogram *mean, double span_s, pep_hrv_power *power) {
    power->hf_ms2 = pep_periodogram_power(mean, PEP_HRV_LF_TOP_HZ, PEP_HRV_HF_TOP_HZ);
    if (span_s >= LF_NEEDS_S) {
        power->lf_ms2 = pep_periodogram_power(mean, PEP_HRV_VLF_TOP_HZ, PEP_HRV_LF_TOP_HZ);
        power->lf_hf_ratio = power->hf_ms2 > 0 ? power->lf_ms2 / power->hf_ms2 : (double)NAN;
    }
    if (span_s >= NEARLY_FIVE_MINUTES_S) {
        power->vlf_ms2 = pep_periodogram_power(mean, PEP_HRV_ULF_TOP_HZ, PEP_HRV_VLF_TOP_HZ);
        power->total_ms2 = pep_periodogram_power(mean, 0, PEP_HRV_HF_TOP_HZ);
    }
}

/* Five minutes cannot tell ULF from VLF, but one transform of everything can. It has no taper, so
 * that every hour weighs the same. This uses up the grid. */
static void measure_slow_bands(tachogram_workspace *work, pep_hrv_power *power) {
    const size_t seconds = work->grid_count / GRID_HZ;
    for (size_t second = 0; second < seconds; second++) {
        work->grid[second] = work->grid[second * GRID_HZ];
    }
    pep_periodogram_add(&work->whole, work->grid, seconds, TAPER_NONE);
    power->ulf_ms2 = pep_periodogram_power(&work->whole, 0, PEP_HRV_ULF_TOP_HZ);
    power->vlf_ms2 = pep_periodogram_power(&work->whole, PEP_HRV_ULF_TOP_HZ, PEP_HRV_VLF_TOP_HZ);
    power->total_ms2 = power->ulf_ms2 + power->vlf_ms2 + power->lf_ms2 + power->hf_ms2;
}

pep_status pep_hrv_spectrum(const double *t_s, const double *nn_ms, size_t count,
                            pep_hrv_power *power, double *density, void *memory, size_t size) {
    hrv_extent extent;
    if (!power || !memory || !hrv_survey(t_s, nn_ms, count, &extent)) {
        return PEP_ERROR_ARGUMENT;
    }
    if (!pep_fft_available()) {
        return PEP_ERROR_UNSUPPORTED;
    }
    const double span_s = fmax(extent.last_s - extent.first_s, 0);
    const size_t needed = pep_hrv_spectrum_size(count, span_s);
    if (!needed || size < needed) {
        return PEP_ERROR_MEMORY;
    }
    arena room = arena_in(memory);
    tachogram_workspace work = lay_out_tachogram(&room, count, span_s);
    *power = (pep_hrv_power){0,           0,           (double)NAN, (double)NAN, (double)NAN,
                             (double)NAN, (double)NAN, (double)NAN, {0}};
    if (span_s >= HF_NEEDS_S) {
        resample(&work, t_s, nn_ms, count, extent.first_s);
        average_segments(&work, power);
        measure_segments(&work.segments, span_s, power);
    }
    size_t cursor = 0;
    if (span_s >= ULF_NEEDS_S && is_mostly_normal(&work, 0, work.grid_count, &cursor)) {
        measure_slow_bands(&work, power);
    }
    for (size_t bin = 0; density && bin < PEP_HRV_BINS; bin++) {
        density[bin] = pep_periodogram_density(&work.segments, bin);
    }
    return power->segments ? PEP_OK : PEP_ERROR_NO_RESULT;
}
