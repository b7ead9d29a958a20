#include "timing/wave_template.h"

#include "dsp/vector.h"

#include <math.h>
#include <string.h>

void pep_average_add(wave_average *self, const float *samples, float weight, float memory) {
    self->beats = min_f(self->beats + weight, memory);
    pep_vector_blend(self->samples, samples, 1, weight / self->beats, WAVE_TICKS);
}

wave_view pep_template_view_of(const wave_template *self, const float *samples, float shift) {
    return (wave_view){samples, -(float)self->rules->start_ms / TICK_MS - shift, self->rr_ms};
}

void pep_template_start(wave_template *self, const float *samples, float beats) {
    memmove(self->average.samples, samples, sizeof self->average.samples);
    self->average.beats = beats;
    self->shift = self->baseline_slope = self->baseline_slope_beats = 0;
    self->correlations = self->amplitudes = (recent){0};
}

void pep_template_move_landmark(wave_template *self, float place) {
    if (!(fabsf(place - self->landmark) < WAVE_SAME_LANDMARK_TICKS)) {
        self->baseline_slope = self->baseline_slope_beats = 0;
    }
    self->landmark = place;
}

bool pep_template_learn(wave_template *self, const matched_beat *beat) {
    pep_recent_add(&self->correlations, beat->correlation);
    pep_recent_add(&self->amplitudes, beat->amplitude);
    const float weight = min_f((WAVE_PERFECT_CORRELATION - self->correlations.median) /
                                   (WAVE_PERFECT_CORRELATION - beat->correlation),
                               1);
    pep_average_add(&self->average, beat->aligned, weight, WAVE_MEMORY_BEATS);
    self->baseline_slope_beats = min_f(self->baseline_slope_beats + weight, WAVE_MEMORY_BEATS);
    self->baseline_slope +=
        (beat->baseline_slope - self->baseline_slope) * weight / self->baseline_slope_beats;
    self->shift += WAVE_SHIFT_GAIN * weight * (beat->shift - self->shift);
    const wave_view view = template_view(self);
    return self->rules->follow(&view, &self->landmark) &&
           within(wave_ms(&view, self->landmark), self->rules->track_from_ms,
                  self->rules->track_to_ms);
}

float pep_template_curvature(const wave_template *self) {
    const int whole = min_int(max_int(floor_int(self->landmark), 1), WAVE_TICKS - 3);
    const float *at = self->average.samples + whole;
    const float share = self->landmark - (float)whole;
    return (1 - share) * (at[-1] - 2 * at[0] + at[1]) + share * (at[0] - 2 * at[1] + at[2]);
}

float pep_template_sharpest_bend(const wave_template *self, int ticks) {
    const float *samples = self->average.samples;
    const int first = max_int(floor_int(self->landmark), 1);
    float sharpest = 0;
    for (int i = first; i <= min_int(first + ticks, WAVE_TICKS - 2); i++) {
        sharpest = max_f(fabsf(samples[i - 1] - 2 * samples[i] + samples[i + 1]), sharpest);
    }
    return sharpest;
}

/* A slope under an extremum moves it, here by a millisecond or so: one step of Newton's method. */
float pep_template_true_landmark(const wave_template *self) {
    const float curvature = pep_template_curvature(self);
    const float correction = curvature != 0 ? -self->baseline_slope / curvature : 0;
    return self->landmark +
           clamp_f(correction, -WAVE_MAX_CORRECTION_TICKS, WAVE_MAX_CORRECTION_TICKS);
}
