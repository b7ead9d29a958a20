#include "dsp/periodogram.h"

#include "numeric.h"

#include <math.h>

periodogram pep_periodogram_plan(arena *memory, size_t length, double rate_hz, double top_hz) {
    periodogram self = {.bin_hz = rate_hz / (double)length};
    self.bins = (size_t)ceil(top_hz / self.bin_hz) + 1;
    self.transform = pep_fft_plan(memory, length);
    self.input = ARENA_ARRAY(memory, fft_complex, length);
    self.output = ARENA_ARRAY(memory, fft_complex, length);
    self.sums = ARENA_ARRAY(memory, double, self.bins);
    return self;
}

/* Fills the transform's input, and returns the taper's energy. */
static double load(const periodogram *self, const float *samples, size_t count, taper shape) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += (double)samples[i];
    }
    const double mean = sum / (double)count;
    double energy = 0;
    for (size_t i = 0; i < count; i++) {
        const double weight = shape == TAPER_HANN ? square(sin(PI * (double)i / (double)count)) : 1;
        self->input[i] = (fft_complex){(float)(weight * ((double)samples[i] - mean)), 0};
        energy += square(weight);
    }
    for (size_t i = count; i < self->transform.length; i++) {
        self->input[i] = (fft_complex){0, 0};
    }
    return energy;
}

void pep_periodogram_add(periodogram *self, const float *samples, size_t count, taper shape) {
    const double rate_hz = self->bin_hz * (double)self->transform.length;
    const double scale = 2 / (rate_hz * load(self, samples, count, shape));
    pep_fft_forward(&self->transform, self->input, self->output);
    for (size_t bin = 0; bin < self->bins; bin++) {
        const fft_complex value = self->output[bin];
        const double density = scale * (square((double)value.re) + square((double)value.im));
        self->sums[bin] = density + (self->segments ? self->sums[bin] : 0);
    }
    self->segments++;
}

double pep_periodogram_density(const periodogram *self, size_t bin) {
    return self->segments ? self->sums[bin] / (double)self->segments : (double)NAN;
}

double pep_periodogram_power(const periodogram *self, double low_hz, double high_hz) {
    double power = 0;
    for (size_t bin = 0; bin < self->bins; bin++) {
        const double from_hz = fmax(((double)bin - 0.5) * self->bin_hz, low_hz);
        const double to_hz = fmin(((double)bin + 0.5) * self->bin_hz, high_hz);
        power += fmax(to_hz - from_hz, 0) * pep_periodogram_density(self, bin);
    }
    return power;
}
