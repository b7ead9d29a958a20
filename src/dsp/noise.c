#include "pep/noise.h"

#include "arena.h"
#include "dsp/kernels.h"
#include "numeric.h"
#include "pep/fir.h"

#include <math.h>

enum { STRETCH = 256 }; /* slopes filtered at a time */

typedef struct {
    float *taps, *slopes, *filtered;
} noise_workspace;

static pep_fir_config band_pass(float rate_hz, float low_hz, float high_hz) {
    pep_fir_config band =
        pep_fir_config_defaults(PEP_FIR_BAND_PASS, (double)rate_hz, (double)low_hz);
    band.upper_hz = (double)high_hz;
    return band;
}

static noise_workspace lay_out_noise(arena *memory, size_t tap_count) {
    noise_workspace work = {.taps = ARENA_ARRAY(memory, float, tap_count)};
    work.slopes = ARENA_ARRAY(memory, float, STRETCH + tap_count);
    work.filtered = ARENA_ARRAY(memory, float, STRETCH);
    return work;
}

size_t pep_noise_slope_size(float rate_hz) {
    const size_t tap_count = band_pass(rate_hz, 0, 0).tap_count;
    arena counted = arena_counting();
    lay_out_noise(&counted, tap_count);
    /* A rate that is out of range gets no taps, or one, which would pass every frequency. */
    return tap_count > 1 ? arena_size(&counted) : 0;
}

/* Differences are taken before the filter, so that no offset can leak through it. */
static double mean_square_difference(const noise_workspace *work, size_t tap_count,
                                     const float *noise, size_t count) {
    double sum = 0;
    double used = 0;
    for (size_t first = 0; first + tap_count < count; first += STRETCH) {
        const size_t part = min_size(STRETCH, count - tap_count - first);
        for (size_t i = 0; i + 1 < part + tap_count; i++) {
            work->slopes[i] = noise[first + i + 1] - noise[first + i];
        }
        pep_kernel_slide(work->taps, tap_count, work->slopes, work->filtered, part);
        for (size_t i = 0; i < part; i++) {
            if (isfinite(work->filtered[i])) {
                sum += square((double)work->filtered[i]);
                used++;
            }
        }
    }
    return used > 0 ? sum / used : (double)NAN;
}

pep_status pep_noise_slope(const float *noise, size_t count, float rate_hz, float low_hz,
                           float high_hz, float *slope, void *memory, size_t size) {
    const pep_fir_config band = band_pass(rate_hz, low_hz, high_hz);
    const size_t needed = pep_noise_slope_size(rate_hz);
    if (!noise || !slope || !memory || !needed || pep_fir_config_problem(&band)) {
        return PEP_ERROR_ARGUMENT;
    }
    if (size < needed) {
        return PEP_ERROR_MEMORY;
    }
    arena room = arena_in(memory);
    const noise_workspace work = lay_out_noise(&room, band.tap_count);
    const pep_status status = pep_fir_design(&band, work.taps);
    if (status != PEP_OK) {
        return status;
    }
    *slope = (float)sqrt(mean_square_difference(&work, band.tap_count, noise, count)) * rate_hz;
    return isnan(*slope) ? PEP_ERROR_NO_RESULT : PEP_OK;
}

static float lesser_step(const float *sample, float step) {
    const float change = fabsf(sample[0] - sample[-1]);
    return min_f(change > 0 ? change : INFINITY, step);
}

float pep_noise_step(const float *samples, size_t count) {
    float steps[KERNEL_LANES]; /* several minima at once, so that none waits for the one before */
    for (size_t lane = 0; lane < KERNEL_LANES; lane++) {
        steps[lane] = INFINITY;
    }
    size_t i = 1;
    for (; samples && i + KERNEL_LANES <= count; i += KERNEL_LANES) {
        for (size_t lane = 0; lane < KERNEL_LANES; lane++) {
            steps[lane] = lesser_step(samples + i + lane, steps[lane]);
        }
    }
    float step = INFINITY;
    for (; samples && i < count; i++) {
        step = lesser_step(samples + i, step);
    }
    for (size_t lane = 0; lane < KERNEL_LANES; lane++) {
        step = min_f(steps[lane], step);
    }
    return isinf(step) ? 0 : step;
}
