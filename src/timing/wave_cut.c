#include "timing/wave_cut.h"

#include "dsp/kernels.h"
#include "dsp/sinc.h"
#include "dsp/vector.h"

#include <math.h>

void pep_cutter_init(wave_cutter *self, const sensor_rules *rules, bool invert) {
    float *baseline_taps = self->taps; /* for a moment */
    self->low_pass = rules->low_hz == 0;
    self->active_ticks = TICKS(rules->active_ms);
    self->sign = invert ? -1.0f : 1.0f;
    pep_sinc_band_pass(0, (self->low_pass ? rules->high_hz : rules->low_hz) / TICK_HZ,
                       baseline_taps, WAVE_TAPS);
    for (int k = 0; k < WAVE_TAPS - 1; k++) {
        self->baseline_slope_taps[k] = baseline_taps[k] - baseline_taps[k + 1];
    }
    pep_sinc_band_pass(rules->low_hz / TICK_HZ, rules->high_hz / TICK_HZ, self->taps, WAVE_TAPS);
}

/* Of differences, which breathing does not swamp, over a span that suits the wave's pace. */
float pep_cutter_energy(const wave_cutter *self, const float *samples) {
    enum { FIRST = WAVE_ACTIVE_START_TICKS };
    const int radius =
        self->low_pass ? WAVE_LOW_PASS_SLOPE_RADIUS_TICKS : WAVE_BAND_PASS_SLOPE_RADIUS_TICKS;
    float differences[WAVE_TICKS - FIRST];
    for (int i = 0; i < self->active_ticks; i++) {
        differences[i] = samples[FIRST + i + radius] - samples[FIRST + i - radius];
    }
    return pep_kernel_dot(differences, differences, (size_t)self->active_ticks);
}

void pep_cutter_cut(wave_cutter *self, const history *wave, tick start) {
    self->raw = pep_history_read(wave, start - WAVE_MAX_LAG_TICKS - WAVE_TAPS / 2, WAVE_READ_TICKS,
                                 self->scratch);
    pep_kernel_slide(self->taps, WAVE_TAPS, self->raw, self->window, WAVE_WINDOW_TICKS);
    self->amplitude = sqrtf(pep_cutter_energy(self, self->window + WAVE_MAX_LAG_TICKS));
    const float scale = self->amplitude > 0 ? self->sign / self->amplitude : 0;
    float sum = 0;
    for (int i = 0; self->low_pass && i < WAVE_WINDOW_TICKS; i++) {
        sum += self->window[i];
    }
    const float level = sum / WAVE_WINDOW_TICKS;
    for (int i = 0; i < WAVE_WINDOW_TICKS; i++) {
        self->window[i] = (self->window[i] - level) * scale;
    }
}

float pep_cutter_baseline_slope(const wave_cutter *self, float place) {
    if (self->low_pass) {
        return 0;
    }
    const float position =
        WAVE_MAX_LAG_TICKS + place + 0.5f; /* differenced taps lie between two ticks */
    const float *raw = self->raw + floor_int(position);
    const float before = pep_kernel_dot(self->baseline_slope_taps, raw, WAVE_TAPS - 1);
    const float after = pep_kernel_dot(self->baseline_slope_taps, raw + 1, WAVE_TAPS - 1);
    return (before + (position - (float)floor_int(position)) * (after - before)) * self->sign /
           self->amplitude;
}

const float *pep_cutter_align(wave_cutter *self, float lag) {
    pep_vector_sample_at(self->window,
                         WAVE_MAX_LAG_TICKS +
                             clamp_f(lag, 1 - WAVE_MAX_LAG_TICKS, WAVE_MAX_LAG_TICKS - 2),
                         self->scratch, WAVE_TICKS);
    return self->scratch;
}
