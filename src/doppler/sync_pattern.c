#include "doppler/sync_pattern.h"

#include "numeric.h"
#include "pep/spline.h"

#include <math.h>

/* An R this near the sweep's edge may have gone unseen, so its absence must not count. */
static const double BLIND_EDGE_S = 0.1;

/* In columns; empty while `first` is over `last`. */
typedef struct {
    double first, last;
} stretch;

static stretch including(stretch so_far, double first, double last) {
    return (stretch){fmin(so_far.first, first), fmax(so_far.last, last)};
}

static stretch traced_columns(const pep_doppler_reading *picture) {
    stretch traced = {HUGE_VAL, -HUGE_VAL};
    for (size_t x = picture->columns.first; x <= picture->columns.last; x++) {
        if (isfinite(picture->ecg_rows[x])) {
            traced = including(traced, (double)x, (double)x);
        }
    }
    return traced;
}

static stretch pulsed_columns(const pep_doppler_reading *picture) {
    const double reach_px = SYNC_PULSE_S * (double)picture->px_per_second;
    const double edge_px = BLIND_EDGE_S * (double)picture->px_per_second;
    stretch pulsed = {HUGE_VAL, -HUGE_VAL};
    for (size_t i = 0; i < picture->beat_count; i++) {
        const float x = picture->beats[i].x_r_px;
        if (within(x, 0, PEP_IMAGE_MAX_SIDE)) {
            pulsed = including(pulsed, (double)x - reach_px, (double)x + reach_px);
        }
    }
    const stretch traced = traced_columns(picture);
    return pulsed.first > pulsed.last
               ? pulsed
               : including(pulsed, traced.first + edge_px, traced.last - edge_px);
}

sync_grid pep_sync_grid(const pep_sync_config *config, const pep_doppler_reading *picture) {
    const stretch used =
        config->variant == PEP_SYNC_PEAKS ? pulsed_columns(picture) : traced_columns(picture);
    const double step_px = (double)picture->px_per_second / (double)config->rate_hz;
    const double steps = (used.last - used.first) / step_px;
    return (sync_grid){used.first, step_px, steps >= 1 ? (size_t)steps + 1 : 0};
}

float pep_sync_pulse(double from_r_s) {
    return fabs(from_r_s) < SYNC_PULSE_S / 2 ? (float)square(cos(PI * from_r_s / SYNC_PULSE_S)) : 0;
}

size_t pep_sync_pattern_size(const pep_doppler_reading *picture) {
    return pep_spline_resample_size(picture->columns.last + 1);
}

static void draw_pulses(const pep_doppler_reading *picture, sync_grid grid, float *pattern) {
    for (size_t i = 0; i < grid.count; i++) {
        const double x = grid.first_px + (double)i * grid.step_px;
        pattern[i] = 0;
        for (size_t beat = 0; beat < picture->beat_count; beat++) {
            pattern[i] += pep_sync_pulse((x - (double)picture->beats[beat].x_r_px) /
                                         (double)picture->px_per_second);
        }
    }
}

/* Where text hid the trace, it goes straight across. The first sample is known. */
static void bridge_holes(float *pattern, size_t count) {
    size_t known = 0;
    for (size_t i = 1; i < count; i++) {
        if (isnan(pattern[i])) {
            pattern[i] = pattern[known];
            continue;
        }
        for (size_t hole = known + 1; hole < i; hole++) {
            pattern[hole] +=
                (pattern[i] - pattern[known]) * (float)(hole - known) / (float)(i - known);
        }
        known = i;
    }
}

pep_status pep_sync_pattern(const pep_sync_config *config, const pep_doppler_reading *picture,
                            sync_grid grid, float *pattern, void *scratch, size_t size) {
    if (config->variant == PEP_SYNC_PEAKS) {
        draw_pulses(picture, grid, pattern);
        return PEP_OK;
    }
    const pep_status status =
        pep_spline_resample(picture->ecg_rows, picture->columns.last + 1, grid.first_px,
                            grid.step_px, pattern, grid.count, scratch, size);
    if (status != PEP_OK) {
        return status;
    }
    bridge_holes(pattern, grid.count);
    for (size_t i = 0; i < grid.count; i++) {
        pattern[i] = -pattern[i]; /* rows count downward */
    }
    return PEP_OK;
}
