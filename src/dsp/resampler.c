#include "dsp/resampler.h"

#include "dsp/kernels.h"
#include "dsp/sinc.h"
#include "numeric.h"

enum {
    /* Six ticks of filter pass 60 Hz and stop 190 Hz, the lowest that could alias below 60 Hz. */
    FILTER_TICKS = 6,
    /* Below the tick rate the band that we need comes close to half the rate, and takes more. */
    UPSAMPLING_TAPS = 16,
    MOST_PHASES = 64,
    PHASES_PER_S = 24000 /* so that rounding to a phase moves a tick by 20 us at most */
};

resampler pep_resampler_lay_out(arena *memory, float rate_hz) {
    /* Every float of 64 or more is a whole number of 2^-17. */
    const uint64_t exact_rate = (uint32_t)(rate_hz * 0x1p17f);
    const uint32_t taps = (uint32_t)(rate_hz * FILTER_TICKS / TICK_HZ);
    resampler self = {.step = (exact_rate << 15) / TICK_HZ,
                      .tap_count = rate_hz < TICK_HZ
                                       ? UPSAMPLING_TAPS
                                       : (taps + KERNEL_LANES - 1) / KERNEL_LANES * KERNEL_LANES};
    if ((uint32_t)self.step != 0) {
        self.phase_count = (uint32_t)min_f(PHASES_PER_S / rate_hz + 1, MOST_PHASES);
    }
    self.taps = ARENA_ARRAY(memory, float, (size_t)(self.phase_count + 1) * self.tap_count);
    return self;
}

void pep_resampler_design(const resampler *self, float rate_hz) {
    const float cutoff = 0.5f * min_f(TICK_HZ / rate_hz, 1);
    for (uint32_t phase = 0; phase <= self->phase_count; phase++) {
        const float delay = phase ? (float)phase / (float)self->phase_count : 0;
        pep_sinc_low_pass(cutoff, (float)resampler_lead(self) + delay, (float)self->tap_count / 2,
                          self->taps + (size_t)phase * self->tap_count, (int)self->tap_count);
    }
}

void pep_resampler_frame(const resampler *self, uint32_t fraction, const float *samples,
                         float *ticks) {
    const float *taps[FRAME_TICKS];
    const float *inputs[FRAME_TICKS];
    if (self->phase_count == 0) {
        UNROLLED for (size_t i = 0; i < FRAME_TICKS; i++) {
            taps[i] = self->taps;
            inputs[i] = samples + i * (size_t)(self->step >> 32);
        }
    } else {
        uint64_t position = fraction;
        for (int i = 0; i < FRAME_TICKS; i++, position += self->step) {
            const uint64_t phase =
                ((uint64_t)(uint32_t)position * self->phase_count + 0x80000000U) >> 32;
            taps[i] = self->taps + (size_t)phase * self->tap_count;
            inputs[i] = samples + (size_t)(position >> 32);
        }
    }
    for (int i = 0; i < FRAME_TICKS; i += KERNEL_LANES) {
        pep_kernel_dots(taps + i, inputs + i, self->tap_count, ticks + i);
    }
}
