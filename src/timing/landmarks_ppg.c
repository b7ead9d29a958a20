/* The pulse. Beats are aligned at its steepest rise; the other points lie on either side. */
#include "dsp/kernels.h"
#include "dsp/sinc.h"
#include "dsp/vector.h"
#include "timing/ppg_tuning.h"
#include "timing/sensor.h"

#include <math.h>

/* The first or second difference of the smoothed wave, which goes on straight beyond its ends. */
static void differentiate(const wave_view *wave, int order, float *output) {
    enum { PAD = PPG_SMOOTHING_TAPS / 2 + 1, LAST = WAVE_TICKS - 1 };
    float taps[PPG_SMOOTHING_TAPS];
    float padded[WAVE_TICKS + 2 * PAD];
    const float *samples = wave->samples;
    for (int i = -PAD; i <= LAST + PAD; i++) {
        const int end = min_int(max_int(i, 0), LAST);
        padded[i + PAD] = 2 * samples[end] - samples[2 * end - i];
    }
    for (int i = 0; i < WAVE_TICKS + PPG_SMOOTHING_TAPS - 1; i++) {
        padded[i] = order == 1 ? (padded[i + 2] - padded[i]) / 2
                               : padded[i] - 2 * padded[i + 1] + padded[i + 2];
    }
    pep_sinc_band_pass(0, PPG_CYCLES_PER_EJECTION * TICK_MS / longest_ejection_ms(wave), taps,
                       PPG_SMOOTHING_TAPS);
    pep_kernel_slide(taps, PPG_SMOOTHING_TAPS, padded, output, WAVE_TICKS);
}

/* At a fast rate the window holds more than one pulse, and the first is this beat's. */
static int steepest_slope(const wave_view *template, const float *slopes, float sign) {
    return pep_wave_peak(
        slopes, sign, wave_index(template, PPG_RISE_FROM_MS),
        wave_index(template, min_f(PPG_RISE_FROM_MS + template->rr_ms, PPG_RISE_TO_MS)));
}

static void list_rise(const wave_view *template, wave_candidates *found) {
    float slopes[WAVE_TICKS];
    differentiate(template, 1, slopes);
    const int steepest = steepest_slope(template, slopes, 1);
    if (steepest && slopes[steepest] > 0) {
        candidates_add(found, pep_vector_vertex(slopes, steepest), 0);
    }
}

static bool follow_rise(const wave_view *template, float *place) {
    float slopes[WAVE_TICKS];
    differentiate(template, 1, slopes);
    const int steepest = pep_wave_peak(slopes, 1, round_int(*place) - PPG_FOLLOW_TICKS,
                                       round_int(*place) + PPG_FOLLOW_TICKS);
    *place = steepest ? pep_vector_vertex(slopes, steepest) : *place;
    return steepest != 0;
}

/* An artery fills faster than it empties. */
static bool ppg_looks_upside_down(const wave_view *template) {
    float slopes[WAVE_TICKS];
    differentiate(template, 1, slopes);
    return -slopes[steepest_slope(template, slopes, -1)] >
           slopes[steepest_slope(template, slopes, 1)];
}

const sensor_rules pep_ppg_rules = {.landmark = PEP_LANDMARK_STEEPEST,
                                    .high_hz = PPG_HIGH_HZ,
                                    .start_ms = PPG_START_MS,
                                    .active_ms = PPG_ACTIVE_MS,
                                    .match_centre_ms = PPG_MATCH_CENTRE_MS,
                                    .track_from_ms = PPG_TRACK_FROM_MS,
                                    .track_to_ms = PPG_TRACK_TO_MS,
                                    .has_one_wave = true,
                                    .list = list_rise,
                                    .follow = follow_rise,
                                    .looks_upside_down = ppg_looks_upside_down};

static float value_at(const float *samples, float place) {
    const int whole = floor_int(place);
    return samples[whole] + (place - (float)whole) * (samples[whole + 1] - samples[whole]);
}

/* Ticks back from `steepest` to where its tangent meets the level at `trough`. */
static float foot_length(const wave_view *wave, float steepest, int trough) {
    float slopes[WAVE_TICKS];
    differentiate(wave, 1, slopes);
    const float length =
        (value_at(wave->samples, steepest) - wave->samples[trough]) / value_at(slopes, steepest);
    return length > 0 && length < steepest ? length : NAN;
}

static float bend_ms(const wave_view *template, const wave_view *beat, int steepest, float foot) {
    float curvatures[WAVE_TICKS];
    differentiate(template, 2, curvatures);
    const int usual =
        pep_wave_peak(curvatures, 1, steepest - round_int(PPG_BEND_FOOT_RATIO * foot), steepest);
    differentiate(beat, 2, curvatures);
    return pep_wave_peak_near_ms(&(wave_view){curvatures, beat->r, beat->rr_ms}, 1, usual,
                                 PPG_BEND_RADIUS_MS);
}

void pep_ppg_landmarks(const wave_view *template, const wave_view *beat, float place,
                       float *landmark_ms) {
    const int steepest = round_int(place);
    if (steepest < 3 || steepest > WAVE_TICKS - 4) {
        return;
    }
    const int longest_foot =
        round_int(min_f(PPG_FOOT_BEFORE_RISE_MS, template->rr_ms / PPG_FOOT_RR_DIVISOR) / TICK_MS);
    const int trough =
        pep_vector_extreme(template->samples, -1, max_int(steepest - longest_foot, 0), steepest);
    const int longest_to_peak =
        round_int(min_f(PPG_PEAK_AFTER_RISE_MS, template->rr_ms / PPG_PEAK_RR_DIVISOR) / TICK_MS);
    const int peak = pep_wave_peak(template->samples, 1, steepest, steepest + longest_to_peak);
    const float foot = foot_length(template, place, trough);
    landmark_ms[PEP_LANDMARK_PEAK] = pep_wave_peak_near_ms(beat, 1, peak, PPG_PEAK_RADIUS_MS);
    if (!isnan(foot)) {
        landmark_ms[PEP_LANDMARK_TANGENT] = wave_ms(beat, place - foot_length(beat, place, trough));
        landmark_ms[PEP_LANDMARK_BEND] = bend_ms(template, beat, steepest, foot);
    }
}
