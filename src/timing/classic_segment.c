#include "timing/classic_segment.h"

#include "beat/blank.h"
#include "numeric.h"
#include "pep/curve.h"
#include "pep/noise.h"
#include "pep/peaks.h"
#include "pep/uncertainty.h"
#include "timing/classic_tuning.h"

#include <math.h>
#include <string.h>

classic_segment pep_classic_segment_lay_out(arena *memory, const pep_classic_config *config,
                                            size_t capacity) {
    classic_segment segment = {.config = *config,
                               .tap_count = samples_in(config->filter_s, config->rate_hz) | 1U,
                               .beat_capacity =
                                   capacity / (size_t)(config->min_rr_s * config->rate_hz) + 1};
    segment.scratch_size =
        max_size(pep_fir_apply_size(segment.tap_count), pep_classic_find_size(config, capacity));
    segment.ecg.raw = ARENA_ARRAY(memory, float, capacity);
    segment.ecg.filtered = ARENA_ARRAY(memory, float, capacity);
    segment.wave.raw = ARENA_ARRAY(memory, float, config->has_wave ? capacity : 0);
    segment.wave.filtered = ARENA_ARRAY(memory, float, config->has_wave ? capacity : 0);
    segment.spare = ARENA_ARRAY(memory, float, capacity);
    segment.r = ARENA_ARRAY(memory, size_t, segment.beat_capacity);
    segment.s = ARENA_ARRAY(memory, size_t, segment.beat_capacity);
    segment.taps = ARENA_ARRAY(memory, float, segment.tap_count);
    segment.scratch = arena_take(memory, segment.scratch_size, 1);
    return segment;
}

pep_status pep_classic_segment_design(classic_segment *segment) {
    const pep_classic_config *config = &segment->config;
    pep_fir_config low_pass = pep_fir_config_defaults(PEP_FIR_LOW_PASS, (double)config->rate_hz,
                                                      (double)config->cutoff_hz);
    low_pass.window = config->window;
    low_pass.tap_count = segment->tap_count;
    return pep_fir_design(&low_pass, segment->taps);
}

/* The usual case of copy_without_holes(), fast. Its result is not finite if there is a hole. */
static float copy_whole(const float *restrict raw, size_t count, float sign,
                        float *restrict whole) {
    uint32_t greatest_bits = 0; /* magnitudes sort as their bits do, with NaN on top */
    for (size_t i = 0; i < count; i++) {
        uint32_t bits;
        whole[i] = sign * (raw[i] - raw[0]);
        memcpy(&bits, &whole[i], sizeof bits);
        bits &= INT32_MAX;
        greatest_bits = (int32_t)bits > (int32_t)greatest_bits ? bits : greatest_bits;
    }
    float greatest;
    memcpy(&greatest, &greatest_bits, sizeof greatest);
    return greatest;
}

/* Copies a channel without its first value, which spares the filter a large offset, and with a
 * straight line through each hole. Returns the greatest magnitude in the copy. */
static float copy_without_holes(const float *raw, size_t count, float sign, float *whole) {
    float greatest = copy_whole(raw, count, sign, whole);
    if (isfinite(greatest)) {
        return greatest;
    }
    size_t filled = 0;
    float offset = 0;
    float last = 0;
    greatest = 0;
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(raw[i])) {
            continue;
        }
        offset = filled ? offset : raw[i];
        const float value = sign * (raw[i] - offset);
        for (; filled < i; filled++) {
            last += (value - last) / (float)(i - filled + 1);
            whole[filled] = last;
        }
        whole[filled++] = last = value;
        greatest = max_f(greatest, fabsf(value));
    }
    for (; filled < count; filled++) {
        whole[filled] = last;
    }
    return greatest;
}

static pep_status low_pass(const classic_segment *segment, float *output) {
    return pep_fir_apply(segment->taps, segment->tap_count, PEP_EDGE_HOLD, segment->spare,
                         segment->count, output, segment->scratch, segment->scratch_size);
}

/* What is no larger than `rounding` becomes zero, or a flat stretch would be full of peaks. */
static void subtract_moving_mean(const float *input, size_t count, size_t reach, float rounding,
                                 float *output) {
    double sum = 0;
    for (size_t i = 0; i < min_size(reach, count); i++) {
        sum += (double)input[i];
    }
    for (size_t i = 0; i < count; i++) {
        const double entering = i + reach < count ? (double)input[i + reach] : 0;
        sum += entering - (i > reach ? (double)input[i - reach - 1] : 0);
        output[i] = (float)sum;
    }
    const int side = (int)reach;
    const int length = (int)count;
    for (int i = 0; i < length; i++) {
        const float level =
            input[i] - output[i] / (float)(min_int(i + side + 1, length) - max_int(i - side, 0));
        output[i] = fabsf(level) > rounding ? level : 0;
    }
}

static pep_status filter_ecg(classic_segment *segment, float baseline_s) {
    const pep_classic_config *config = &segment->config;
    classic_channel *ecg = &segment->ecg;
    ecg->step = config->ecg_step > 0 ? config->ecg_step : pep_noise_step(ecg->raw, segment->count);
    const float range = copy_without_holes(ecg->raw, segment->count, 1, segment->spare);
    const pep_status status = low_pass(segment, ecg->filtered);
    subtract_moving_mean(ecg->filtered, segment->count, samples_in(baseline_s / 2, config->rate_hz),
                         CLASSIC_ROUNDING_FRACTION * range, segment->spare);
    float *levelled = segment->spare;
    segment->spare = ecg->filtered;
    ecg->filtered = levelled;
    return status;
}

static pep_status filter_wave(classic_segment *segment) {
    const pep_classic_config *config = &segment->config;
    classic_channel *wave = &segment->wave;
    wave->step =
        config->wave_step > 0 ? config->wave_step : pep_noise_step(wave->raw, segment->count);
    copy_without_holes(wave->raw, segment->count, config->invert_wave ? -1.0f : 1.0f,
                       segment->spare);
    return low_pass(segment, wave->filtered);
}

/* The filter rings on into holes and flat stretches, where there can be no beat. */
static void drop_ringing_peaks(classic_segment *segment) {
    const size_t reach = samples_in(CLASSIC_GAP_GUARD_S, segment->config.rate_hz);
    size_t kept = 0;
    for (size_t i = 0; i < segment->beat_count; i++) {
        const size_t r = segment->r[i];
        const size_t first = r - min_size(reach, r);
        const size_t count = min_size(r + reach, segment->count) - first;
        segment->r[kept] = r;
        kept +=
            isfinite(segment->ecg.raw[r]) && pep_noise_step(segment->ecg.raw + first, count) > 0;
    }
    segment->beat_count = kept;
}

static pep_status find_r(classic_segment *segment, float baseline_s) {
    const pep_status status = filter_ecg(segment, baseline_s);
    return status != PEP_OK
               ? status
               : pep_classic_find_r(&segment->config, segment->ecg.filtered, segment->count,
                                    segment->r, segment->beat_capacity, &segment->beat_count,
                                    segment->scratch, segment->scratch_size);
}

pep_status pep_classic_segment_search(classic_segment *segment) {
    const pep_classic_config *config = &segment->config;
    pep_status status = find_r(segment, config->baseline_s);
    if (status == PEP_OK && segment->beat_count == 0) {
        status = find_r(segment, CLASSIC_RETRY_BASELINE_S);
    }
    if (status == PEP_OK && config->has_wave) {
        status = filter_wave(segment);
    }
    if (status != PEP_OK) {
        return status;
    }
    drop_ringing_peaks(segment);
    return pep_classic_find_s(config, segment->ecg.filtered, segment->count, segment->r,
                              segment->beat_count, segment->s, segment->scratch,
                              segment->scratch_size);
}

static bool all_known(const float *samples, size_t first, size_t last) {
    bool known = true;
    for (size_t i = first; i <= last; i++) {
        known &= isfinite(samples[i]) != 0;
    }
    return known;
}

bool pep_classic_segment_is_whole(const classic_segment *segment, size_t first, size_t last) {
    return all_known(segment->ecg.raw, first, last);
}

static bool touches_gap(const classic_segment *segment, size_t r, size_t last) {
    const size_t guard = samples_in(CLASSIC_GAP_GUARD_S, segment->config.rate_hz);
    return r < guard || last + guard >= segment->count ||
           !all_known(segment->ecg.raw, r - guard, r + guard) ||
           !all_known(segment->wave.raw, r - guard, last + guard);
}

static bool is_flat(const classic_channel *channel, size_t first, size_t last) {
    return pep_noise_step(channel->raw + first, last - first + 1) == 0;
}

/* What two neighbouring beats do not share before their R is noise, half of it from each. */
static float noise_slope(const classic_segment *segment, const float *samples, size_t index) {
    const float rate_hz = segment->config.rate_hz;
    const size_t start = samples_in(CLASSIC_QUIET_START_S, rate_hz);
    const size_t length = start - samples_in(CLASSIC_QUIET_END_S, rate_hz);
    const bool has_earlier = index > 0 && segment->r[index - 1] >= start;
    const size_t other = has_earlier ? index - 1 : index + 1;
    if (other >= segment->beat_count || segment->r[other] < start) {
        return NAN;
    }
    const size_t own = segment->r[index] >= start ? index : other + 1;
    if (own >= segment->beat_count) {
        return NAN;
    }
    const float *a = samples + segment->r[own] - start;
    const float *b = samples + segment->r[other] - start;
    float squares = 0;
    for (size_t i = 0; i < length; i++) {
        squares += square_f((a[i + 1] - a[i]) - (b[i + 1] - b[i]));
    }
    return sqrtf(squares / (2 * (float)length)) * rate_hz;
}

typedef struct {
    pep_uncertainty terms;
    float variance_ms2;
} event_error;

static event_error error_of(const classic_segment *segment, const classic_channel *channel,
                            size_t sample, float noise) {
    const float rate_hz = segment->config.rate_hz;
    const float curvature =
        fabsf(pep_curve_curvature(channel->filtered, segment->count, sample, rate_hz));
    const float rounding_ms2 = segment->config.refine ? 0 : square_f(MS_PER_S / rate_hz) / 12;
    return (event_error){pep_uncertainty_of_extremum(rate_hz, curvature, channel->step, noise),
                         curvature > 0 ? square_f(MS_PER_S * noise / curvature) + rounding_ms2
                                       : NAN};
}

static void set_error_bars(const classic_segment *segment, size_t index, size_t i_wave,
                           pep_beat *beat) {
    const pep_classic_config *config = &segment->config;
    const float ecg_noise = config->ecg_noise_slope > 0
                                ? config->ecg_noise_slope
                                : noise_slope(segment, segment->ecg.filtered, index);
    const float wave_noise = config->wave_noise_slope > 0
                                 ? config->wave_noise_slope
                                 : noise_slope(segment, segment->wave.filtered, index);
    const event_error r = error_of(segment, &segment->ecg, segment->r[index], ecg_noise);
    const event_error i = error_of(segment, &segment->wave, i_wave, wave_noise);
    const pep_uncertainty events[] = {r.terms, i.terms};
    beat->bound_ms = pep_uncertainty_total_ms(events, COUNT_OF(events), PEP_PROPAGATION_LINEAR);
    beat->u95_ms = (float)Z_95 * sqrtf(r.variance_ms2 + i.variance_ms2);
}

static float offset_of(const classic_segment *segment, const classic_channel *channel,
                       size_t sample) {
    return segment->config.refine ? pep_peak_offset(channel->filtered, segment->count, sample) : 0;
}

static pep_beat_status find_i_wave(const classic_segment *segment, size_t index, size_t *i_wave) {
    const size_t r = segment->r[index];
    const size_t s = segment->s[index];
    const size_t reach = samples_in(segment->config.max_delay_s, segment->config.rate_hz);
    const size_t search_end = s == SIZE_MAX ? r : min_size(s + reach, segment->count);
    const bool found = s != SIZE_MAX && pep_curve_first_minimum(segment->wave.filtered, search_end,
                                                                s, i_wave) == PEP_OK;
    if (touches_gap(segment, r, found ? *i_wave : search_end)) {
        return PEP_BEAT_GAP;
    }
    return found && !is_flat(&segment->wave, r, *i_wave) ? PEP_BEAT_OK : PEP_BEAT_NO_EVENT;
}

void pep_classic_segment_measure(const classic_segment *segment, size_t index, pep_beat *beat) {
    const size_t r = segment->r[index];
    const size_t s = segment->s[index];
    const float ms_per_sample = MS_PER_S / segment->config.rate_hz;
    const float r_offset = offset_of(segment, &segment->ecg, r);
    pep_beat_blank(beat);
    beat->r = r_offset < 0 ? (pep_time){(int64_t)r - 1, min_f(1 + r_offset, 0.999999f)}
                           : (pep_time){(int64_t)r, r_offset};
    if (s != SIZE_MAX) {
        beat->s_ms = ((float)(s - r) - r_offset) * ms_per_sample;
    }
    if (!segment->config.has_wave) {
        return;
    }
    size_t i_wave = 0;
    beat->status = find_i_wave(segment, index, &i_wave);
    if (beat->status == PEP_BEAT_OK) {
        const float delay =
            (float)(i_wave - r) + offset_of(segment, &segment->wave, i_wave) - r_offset;
        beat->pep_ms = delay * ms_per_sample - segment->config.skew_ms;
        beat->landmark_ms[PEP_LANDMARK_I] = beat->pep_ms;
        set_error_bars(segment, index, i_wave, beat);
    }
}
