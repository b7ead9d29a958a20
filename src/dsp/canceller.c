#include "dsp/canceller.h"

#include "dsp/kernels.h"
#include "dsp/sinc.h"
#include "numeric.h"

#include <float.h>

/* Within one frame the tones are not orthogonal: larger steps would overshoot. */
static const float GREATEST_GAIN = 0.25f;
/* 0.5 Hz, in radians a frame: more than a grid or a crystal is ever off. */
static const float GREATEST_DRIFT = 0.2f;
/* The frequency loop is critically damped at a quarter. */
static const float DRIFT_GAIN = 0.25f;

/* A tone counts as there if its power is over this many times that of its estimate's noise. */
static const float SIGNIFICANT = 4;

enum { LOOK_EVERY_TICKS = 4 * FRAME_TICKS };

static phasor times(phasor a, phasor b) {
    return (phasor){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static float power_of(phasor a) {
    return square_f(a.re) + square_f(a.im);
}

void pep_tone_design(tone *self, float frequency_hz, float memory_s, bool may_be_absent) {
    self->may_be_absent = may_be_absent;
    const float turns = frequency_hz / TICK_HZ;
    for (int i = 0; i < FRAME_TICKS; i++) {
        self->cosine[i] = pep_cosine_of_turns(turns * (float)i);
        self->sine[i] = pep_sine_of_turns(turns * (float)i);
    }
    self->advance =
        (phasor){pep_cosine_of_turns(turns * FRAME_TICKS), pep_sine_of_turns(turns * FRAME_TICKS)};
    const phasor differencing = {1 - self->cosine[1], self->sine[1]};
    const float scale = 2.0f / (FRAME_TICKS - 1) / power_of(differencing);
    self->from_slopes = (phasor){scale * differencing.re, -scale * differencing.im};
    self->forgetting = 1 - FRAME_TICKS / (memory_s * TICK_HZ);
}

void pep_canceller_reset(const canceller *self) {
    for (int k = 0; k < self->count; k++) {
        self->estimates[k] = (tone_estimate){{0, 0}, 0, 0, false};
    }
}

static phasor advance_of(const tone *of, const tone_estimate *estimate) {
    const float drift = estimate->drift;
    return times(of->advance, (phasor){1 - square_f(drift) / 2, drift * (1 - square_f(drift) / 8)});
}

static void learn_tone(const tone *of, tone_estimate *estimate, const float *slopes, float energy) {
    const float kept = of->forgetting * estimate->weight;
    const float gain = min_f(1 / (1 + kept * energy), GREATEST_GAIN);
    estimate->weight = kept > 0 ? kept / (1 - gain) : 1 / (energy * GREATEST_GAIN);
    const phasor sum = {pep_kernel_dot(slopes, of->cosine, FRAME_TICKS),
                        -pep_kernel_dot(slopes, of->sine, FRAME_TICKS)};
    const phasor before = estimate->amplitude;
    const phasor found = times(sum, of->from_slopes);
    const phasor error =
        estimate->absent ? (phasor){found.re - before.re, found.im - before.im} : found;
    estimate->amplitude = (phasor){before.re + gain * error.re, before.im + gain * error.im};
    /* A tone that keeps being found ahead is faster than thought. One no stronger than the noise in
     * a frame says little about its frequency. */
    const float ahead = (error.im * before.re - error.re * before.im) /
                        (power_of(before) + energy * power_of(of->from_slopes));
    estimate->drift = clamp_f(estimate->drift + DRIFT_GAIN * (1 - of->forgetting) * gain * ahead,
                              -GREATEST_DRIFT, GREATEST_DRIFT);
    estimate->absent = of->may_be_absent && gain < GREATEST_GAIN &&
                       2 * power_of(estimate->amplitude) * estimate->weight <
                           SIGNIFICANT * power_of(of->from_slopes);
}

static void subtract(const tone *restrict of, phasor amplitude, float *restrict frame) {
    UNROLLED for (int i = 0; i < FRAME_TICKS; i++) {
        frame[i] -= amplitude.re * of->cosine[i] - amplitude.im * of->sine[i];
    }
}

/* Differences, or the baseline would swamp a frame this short. Returns their energy. */
static float take_slopes(const float *restrict frame, float *restrict slopes) {
    UNROLLED for (int i = 0; i < FRAME_TICKS; i++) {
        slopes[i] = frame[i] - frame[i ? i - 1 : 0];
    }
    return pep_kernel_dot(slopes, slopes, FRAME_TICKS);
}

void pep_canceller_clean(const canceller *self, tick now, float *frame) {
    const bool looks = now % LOOK_EVERY_TICKS == 0;
    bool learns = looks && self->count;
    for (int k = 0; k < self->count; k++) {
        if (!self->estimates[k].absent) {
            subtract(&self->tones[k], self->estimates[k].amplitude, frame);
            learns = true;
        }
    }
    float slopes[FRAME_TICKS];
    const float energy = learns ? take_slopes(frame, slopes) : 0;
    for (int k = 0; k < self->count; k++) {
        tone_estimate *estimate = &self->estimates[k];
        if (estimate->absent && !looks) {
            estimate->weight = max_f(estimate->weight * self->tones[k].forgetting, FLT_MIN);
        } else if (learns && within(energy, 1e-30f, 1e30f)) {
            learn_tone(&self->tones[k], estimate, slopes, energy);
        }
        estimate->amplitude = times(estimate->amplitude, advance_of(&self->tones[k], estimate));
    }
}

void pep_canceller_rewind(const canceller *self, uint32_t frames) {
    for (int k = 0; k < self->count; k++) {
        tone_estimate *estimate = &self->estimates[k];
        const phasor forward = advance_of(&self->tones[k], estimate);
        for (uint32_t i = 0; i < frames; i++) {
            estimate->amplitude = times(estimate->amplitude, (phasor){forward.re, -forward.im});
        }
    }
}
