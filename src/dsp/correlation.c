/* Pearson's correlation needs six sums over each stretch. Those of the signal alone run along in
 * double precision. Those that involve the pattern are cross-correlations, taken by overlap-save.
 */
#include "pep/correlation.h"

#include "dsp/fft.h"
#include "numeric.h"

#include <math.h>

enum {
    FFT_FROM = 32,         /* with a shorter pattern, or fewer places, the direct sums are faster */
    PATTERNS_IN_BLOCK = 3, /* at least; the first of them is overlap, and wasted */
};

/* The FFT rounds in proportion to the whole block. A stretch with less than this share of the
 * block's energy would drown in that, and is computed directly. */
static const double LEAST_ENERGY_SHARE = 1e-5;
/* The same for what the gaps leave of the pattern. */
static const double LEAST_PATTERN_SHARE = 1e-2;

typedef struct {
    const float *samples;
    size_t count;
} series;

typedef struct {
    double pairs, x, xx, p, pp, xp; /* x is the signal, p the pattern */
} sums;

/* Takes samples to a mean of 0 and a mean square of 1. */
typedef struct {
    double mean, gain;
} scaling;

typedef struct {
    fft transform;
    fft_complex *pattern, *squares; /* spectra of the scaled pattern, and of its square */
    fft_complex *block;             /* spectrum of the scaled signal + i (1 where it is present) */
    fft_complex *with_pattern, *with_squares; /* their cross-correlations */
    fft_complex *scratch;
} correlation_workspace;

static bool is_enough(double pairs, size_t pattern_count) {
    return 4 * pairs >= 3 * (double)pattern_count;
}

static double spread_of_sums(double sum, double sum_of_squares, double count) {
    return sum_of_squares - sum * sum / count;
}

static float pearson(const sums *s) {
    const double product =
        spread_of_sums(s->x, s->xx, s->pairs) * spread_of_sums(s->p, s->pp, s->pairs);
    const double covariance = s->xp - s->x * s->p / s->pairs;
    return product > 0 ? clamp_f((float)(covariance / sqrt(product)), -1, 1) : NAN;
}

/* Measured from the first pair, an offset costs no precision and a flat side sums to exactly 0. */
static float correlate_at(series pattern, const float *stretch) {
    size_t first = 0;
    while (first < pattern.count && !isfinite(stretch[first])) {
        first++;
    }
    sums s = {0};
    for (size_t i = first; i < pattern.count; i++) {
        if (isfinite(stretch[i])) {
            const double x = (double)stretch[i] - (double)stretch[first];
            const double p = (double)pattern.samples[i] - (double)pattern.samples[first];
            s = (sums){s.pairs + 1, s.x + x, s.xx + x * x, s.p + p, s.pp + p * p, s.xp + x * p};
        }
    }
    return is_enough(s.pairs, pattern.count) ? pearson(&s) : NAN;
}

static scaling scaling_of(series values) {
    double count = 0;
    double sum = 0;
    for (size_t i = 0; i < values.count; i++) {
        if (isfinite(values.samples[i])) {
            count++;
            sum += (double)values.samples[i];
        }
    }
    const double mean = count > 0 ? sum / count : 0;
    double energy = 0;
    for (size_t i = 0; i < values.count; i++) {
        energy += isfinite(values.samples[i]) ? square((double)values.samples[i] - mean) : 0;
    }
    return (scaling){mean, energy > 0 ? sqrt(count / energy) : 0};
}

static double scaled(scaling by, float value) {
    return ((double)value - by.mean) * by.gain;
}

static correlation_workspace lay_out_correlation(arena *memory, size_t pattern_count) {
    const size_t length = pep_fft_length_for(PATTERNS_IN_BLOCK * pattern_count);
    correlation_workspace work = {.transform = pep_fft_plan(memory, length)};
    fft_complex **const arrays[] = {&work.pattern,      &work.squares,      &work.block,
                                    &work.with_pattern, &work.with_squares, &work.scratch};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) {
        *arrays[i] = ARENA_ARRAY(memory, fft_complex, length);
    }
    return work;
}

static void transform_pattern(const correlation_workspace *work, series pattern) {
    const scaling by = scaling_of(pattern);
    for (size_t i = 0; i < work->transform.length; i++) {
        work->scratch[i] =
            (fft_complex){i < pattern.count ? (float)scaled(by, pattern.samples[i]) : 0, 0};
    }
    pep_fft_forward(&work->transform, work->scratch, work->pattern);
    for (size_t i = 0; i < pattern.count; i++) {
        work->scratch[i].re = square_f(work->scratch[i].re);
    }
    pep_fft_forward(&work->transform, work->scratch, work->squares);
}

/* The inverse transform of block times conjugate kernel, as a forward one of the mirrored product.
 */
static void cross_correlate(const correlation_workspace *work, const fft_complex *kernel,
                            fft_complex *result) {
    const size_t length = work->transform.length;
    const float scale = 1 / (float)length;
    for (size_t i = 0; i < length; i++) {
        const fft_complex a = work->block[i];
        const fft_complex b = kernel[i];
        work->scratch[i ? length - i : 0] =
            (fft_complex){scale * (a.re * b.re + a.im * b.im), scale * (a.im * b.re - a.re * b.im)};
    }
    pep_fft_forward(&work->transform, work->scratch, result);
}

static void transform_block(const correlation_workspace *work, series block, scaling by) {
    for (size_t i = 0; i < work->transform.length; i++) {
        const bool present = i < block.count && isfinite(block.samples[i]);
        work->scratch[i] =
            present ? (fft_complex){(float)scaled(by, block.samples[i]), 1} : (fft_complex){0, 0};
    }
    pep_fft_forward(&work->transform, work->scratch, work->block);
    cross_correlate(work, work->pattern, work->with_pattern);
    cross_correlate(work, work->squares, work->with_squares);
}

static void tally(sums *s, scaling by, float value, double sign) {
    if (isfinite(value)) {
        s->pairs += sign;
        s->x += sign * scaled(by, value);
        s->xx += sign * square(scaled(by, value));
    }
}

static bool is_precise(const sums *s, size_t pattern_count, size_t block_count) {
    return spread_of_sums(s->x, s->xx, s->pairs) > LEAST_ENERGY_SHARE * (double)block_count &&
           spread_of_sums(s->p, s->pp, s->pairs) > LEAST_PATTERN_SHARE * (double)pattern_count;
}

static void slide_in_block(const correlation_workspace *work, series pattern, series block,
                           float *results) {
    const scaling by = scaling_of(block);
    transform_block(work, block, by);
    sums s = {0};
    size_t latest = 0;    /* the latest sample that is present */
    size_t flat_from = 0; /* all present samples from here on are equal */
    for (size_t end = 0; end < block.count; end++) {
        tally(&s, by, block.samples[end], 1);
        if (isfinite(block.samples[end])) {
            flat_from =
                islessgreater(block.samples[end], block.samples[latest]) ? latest + 1 : flat_from;
            latest = end;
        }
        if (end + 1 < pattern.count) {
            continue;
        }
        const size_t at = end + 1 - pattern.count;
        s.xp = (double)work->with_pattern[at].re;
        s.p = (double)work->with_pattern[at].im;
        s.pp = (double)work->with_squares[at].im;
        if (at >= flat_from || !is_enough(s.pairs, pattern.count)) {
            results[at] = NAN;
        } else if (is_precise(&s, pattern.count, block.count)) {
            results[at] = pearson(&s);
        } else {
            results[at] = correlate_at(pattern, block.samples + at);
        }
        tally(&s, by, block.samples[at], -1);
    }
}

static void slide_by_fft(series pattern, series signal, float *results, void *memory) {
    arena room = arena_in(memory);
    const correlation_workspace work = lay_out_correlation(&room, pattern.count);
    const size_t length = work.transform.length;
    transform_pattern(&work, pattern);
    for (size_t at = 0; at + pattern.count <= signal.count; at += length - pattern.count + 1) {
        const series block = {signal.samples + at, min_size(length, signal.count - at)};
        slide_in_block(&work, pattern, block, results + at);
    }
}

static bool uses_fft(pep_correlation_method method, size_t shorter_side) {
    return pep_fft_available() && (method == PEP_CORRELATION_FFT ||
                                   (method == PEP_CORRELATION_AUTO && shorter_side >= FFT_FROM));
}

size_t pep_correlation_slide_size(size_t pattern_count, pep_correlation_method method) {
    if (pattern_count < 2 || pattern_count > PEP_CORRELATION_MAX_PATTERN ||
        (unsigned)method > PEP_CORRELATION_FFT) {
        return 0;
    }
    arena counted = arena_counting();
    if (uses_fft(method, pattern_count)) {
        lay_out_correlation(&counted, pattern_count);
    }
    return arena_size(&counted);
}

static bool all_finite(series values) {
    for (size_t i = 0; i < values.count; i++) {
        if (!isfinite(values.samples[i])) {
            return false;
        }
    }
    return true;
}

pep_status pep_correlation_slide(const float *pattern, size_t pattern_count, const float *signal,
                                 size_t signal_count, pep_correlation_method method,
                                 float *correlations, void *memory, size_t size) {
    const size_t needed = pep_correlation_slide_size(pattern_count, method);
    const series wanted = {pattern, pattern_count};
    if (!pattern || !signal || !correlations || !memory || !needed ||
        signal_count < pattern_count || !all_finite(wanted)) {
        return PEP_ERROR_ARGUMENT;
    }
    if (method == PEP_CORRELATION_FFT && !pep_fft_available()) {
        return PEP_ERROR_UNSUPPORTED;
    }
    if (size < needed) {
        return PEP_ERROR_MEMORY;
    }
    const size_t places = signal_count - pattern_count + 1;
    if (uses_fft(method, min_size(pattern_count, places))) {
        slide_by_fft(wanted, (series){signal, signal_count}, correlations, memory);
        return PEP_OK;
    }
    for (size_t at = 0; at < places; at++) {
        correlations[at] = correlate_at(wanted, signal + at);
    }
    return PEP_OK;
}
