/* Finds a radio's comb in a signal that has a heart in it too.
 *
 * A steady heart also makes a comb. Two things tell them apart: the radio goes on between the
 * beats, where the signal is given most weight here; and its lines stand alone, while a heart's
 * have neighbours within a few hertz. */
#include "pep/noise.h"

#include "dsp/fft.h"
#include "numeric.h"

#include <math.h>

enum { LENGTH = 1 << 14, MOST_SLOPES = 6000, BLOCK = 16, BINS_AT_ONCE = 8 };

static const float WORKING_RATE_HZ = 200; /* or up to twice that */
static const float GREATEST_RATE_HZ = 1e4f;
static const float LEAST_S = 4;
static const float LOWEST_HZ = 4;
static const float HIGHEST_HZ = 45;
static const float NEIGHBOURHOOD_HZ = 3.8f; /* the fastest heart's lines are closer than this */
static const float LINE_WIDTH_S_HZ = 3;     /* over the signal's length in seconds */
static const float STANDS_ALONE = 5;  /* in power, over every neighbour; squared for a lone line */
static const float STANDS_OUT = 1.5f; /* enough, where a harmonic says a line must be */

typedef struct {
    fft transform;
    fft_complex *time, *frequency;
    float bin_hz;
    size_t line_bins, neighbourhood_bins;
} spectrum;

static spectrum lay_out_spectrum(arena *memory) {
    spectrum of = {.transform = pep_fft_plan(memory, LENGTH)};
    of.time = ARENA_ARRAY(memory, fft_complex, LENGTH);
    of.frequency = ARENA_ARRAY(memory, fft_complex, LENGTH);
    return of;
}

size_t pep_noise_comb_size(void) {
    arena counted = arena_counting();
    lay_out_spectrum(&counted);
    return arena_size(&counted);
}

/* Differences of the means of groups of samples; 0 where one is missing. */
static void load_slopes(const float *samples, size_t group, size_t count, fft_complex *slopes) {
    for (size_t i = 0; i < LENGTH; i++) {
        float sum = 0;
        for (size_t k = 0; i < count && k < group; k++) {
            sum += samples[(i + 1) * group + k] - samples[i * group + k];
        }
        slopes[i] = (fft_complex){isfinite(sum) ? sum : 0, 0};
    }
}

/* Scales each block to the same energy, and tapers the whole. */
static void level_out(fft_complex *slopes, size_t count) {
    for (size_t first = 0; first < count; first += BLOCK) {
        double energy = 0;
        for (size_t i = first; i < first + BLOCK; i++) {
            energy += square((double)slopes[i].re);
        }
        const double taper = sin(PI * ((double)first + BLOCK / 2.0) / (double)count);
        for (size_t i = first; energy > 0 && i < first + BLOCK; i++) {
            slopes[i].re = (float)((double)slopes[i].re * taper / sqrt(energy));
        }
    }
}

/* Goertzel's recurrence, for several bins at once since each step waits for the last. Only their
 * power is right, which is all that is used. */
static void evaluate_bins(const spectrum *of, size_t first, size_t count) {
    double twice_cosine[BINS_AT_ONCE], last[BINS_AT_ONCE] = {0}, before[BINS_AT_ONCE] = {0};
    for (size_t k = 0; k < BINS_AT_ONCE; k++) {
        twice_cosine[k] = 2 * cos(2 * PI * (double)(first + k) / LENGTH);
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < BINS_AT_ONCE; k++) {
            const double next = (double)of->time[i].re - before[k] + twice_cosine[k] * last[k];
            before[k] = last[k];
            last[k] = next;
        }
    }
    for (size_t k = 0; k < BINS_AT_ONCE; k++) {
        const double sine = sin(2 * PI * (double)(first + k) / LENGTH);
        of->frequency[first + k] = (fft_complex){(float)(last[k] - before[k] * twice_cosine[k] / 2),
                                                 (float)(before[k] * sine)};
    }
}

/* Without the FFT, only the bins that the search can reach are worked out. */
static void transform(const spectrum *of, size_t count) {
    if (pep_fft_available()) {
        pep_fft_forward(&of->transform, of->time, of->frequency);
        return;
    }
    const size_t reach = (size_t)(2 * HIGHEST_HZ / of->bin_hz) + of->neighbourhood_bins + 4;
    for (size_t first = 0; first < reach; first += BINS_AT_ONCE) {
        evaluate_bins(of, first, count);
    }
}

static float power_at(const spectrum *of, size_t bin) {
    return square_f(of->frequency[bin].re) + square_f(of->frequency[bin].im);
}

static size_t strongest(const spectrum *of, size_t first, size_t last) {
    size_t best = first;
    for (size_t bin = first; bin <= last; bin++) {
        best = power_at(of, bin) > power_at(of, best) ? bin : best;
    }
    return best;
}

static bool is_line(const spectrum *of, size_t bin, float margin) {
    if (power_at(of, bin) <= power_at(of, bin - 1) || power_at(of, bin) < power_at(of, bin + 1)) {
        return false;
    }
    for (size_t distance = of->line_bins; distance <= of->neighbourhood_bins; distance++) {
        const float neighbour = max_f(power_at(of, bin - distance), power_at(of, bin + distance));
        if (!(power_at(of, bin) > margin * neighbour)) {
            return false;
        }
    }
    return true;
}

static float frequency_of(const spectrum *of, size_t bin) {
    return ((float)bin +
            vertex_offset(power_at(of, bin - 1), power_at(of, bin), power_at(of, bin + 1))) *
           of->bin_hz;
}

static bool starts_comb(const spectrum *of, size_t bin) {
    if (!is_line(of, bin, STANDS_ALONE)) {
        return false;
    }
    const bool has_harmonic = 2 * bin + of->neighbourhood_bins < LENGTH / 2 &&
                              is_line(of, strongest(of, 2 * bin - 1, 2 * bin + 1), STANDS_ALONE);
    return has_harmonic || is_line(of, bin, square_f(STANDS_ALONE));
}

/* The lowest line may be a harmonic of a weaker fundamental. */
static float fundamental_of(const spectrum *of, size_t line) {
    for (size_t divisor = 4; divisor > 1; divisor--) {
        const float frequency_hz = frequency_of(of, line) / (float)divisor;
        const size_t bin = (line + divisor / 2) / divisor;
        if (frequency_hz >= LOWEST_HZ && is_line(of, strongest(of, bin - 1, bin + 1), STANDS_OUT)) {
            return frequency_hz;
        }
    }
    return max_f(frequency_of(of, line), LOWEST_HZ);
}

pep_status pep_noise_comb(const float *samples, size_t count, float rate_hz, float *fundamental_hz,
                          void *memory, size_t size) {
    if (!samples || !fundamental_hz || !memory ||
        !within(rate_hz, WORKING_RATE_HZ / 2, GREATEST_RATE_HZ)) {
        return PEP_ERROR_ARGUMENT;
    }
    if (size < pep_noise_comb_size()) {
        return PEP_ERROR_MEMORY;
    }
    if ((float)count < LEAST_S * rate_hz) {
        return PEP_ERROR_NO_RESULT;
    }
    const size_t group = max_size((size_t)(rate_hz / WORKING_RATE_HZ), 1);
    const size_t slope_count = min_size(count / group - 1, MOST_SLOPES) / BLOCK * BLOCK;
    arena room = arena_in(memory);
    spectrum of = lay_out_spectrum(&room);
    of.bin_hz = rate_hz / (float)group / LENGTH;
    of.line_bins = (size_t)(LINE_WIDTH_S_HZ * LENGTH / (float)slope_count);
    of.neighbourhood_bins = (size_t)(NEIGHBOURHOOD_HZ / of.bin_hz);
    load_slopes(samples, group, slope_count, of.time);
    level_out(of.time, slope_count);
    transform(&of, slope_count);
    for (size_t bin = (size_t)(LOWEST_HZ / of.bin_hz); (float)bin * of.bin_hz <= HIGHEST_HZ;
         bin++) {
        if (starts_comb(&of, bin)) {
            *fundamental_hz = fundamental_of(&of, bin);
            return PEP_OK;
        }
    }
    return PEP_ERROR_NO_RESULT;
}
