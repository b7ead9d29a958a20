/* The impedance cardiogram, dZ/dt: C is its peak, B the foot of the rise, X the trough after. */
#include "dsp/vector.h"
#include "timing/icg_tuning.h"
#include "timing/sensor.h"

static int find_c(const wave_view *view) {
    return pep_wave_peak(view->samples, 1, wave_index(view, ICG_C_FROM_MS),
                         wave_index(view, ICG_C_TO_MS));
}

static float slope_at(const float *samples, int index) {
    return samples[index + 1] - samples[index - 1];
}

static bool choose_b(const wave_view *template, float *place) {
    const float *samples = template->samples;
    const int c = find_c(template);
    if (!c) {
        return false;
    }
    const int first = max_int(c - TICKS(ICG_B_MAX_BEFORE_C_MS), 2);
    const float floor = samples[pep_vector_extreme(samples, -1, first, c)];
    int steepest = c;
    for (int i = first; i < c; i++) {
        steepest = slope_at(samples, i) > slope_at(samples, steepest) ? i : steepest;
    }
    const float foot_slope = ICG_FOOT_SLOPE_FRACTION * slope_at(samples, steepest);
    for (int i = steepest; i > first; i--) {
        const float here = slope_at(samples, i);
        const float before = slope_at(samples, i - 1);
        const bool low = samples[i] - floor < ICG_FOOT_HEIGHT_FRACTION * (samples[c] - floor);
        if (low && before < foot_slope) {
            *place = (float)i - clamp_f((here - foot_slope) / (here - before), 0, 1);
            return true;
        }
        if (low && before > here && here < ICG_NOTCH_SLOPE_FRACTION * slope_at(samples, steepest)) {
            *place = (float)i + vertex_offset(before, here, slope_at(samples, i + 1));
            return true;
        }
    }
    return false;
}

static bool follow_b(const wave_view *template, float *place) {
    float found = *place;
    const bool shown = choose_b(template, &found);
    *place += clamp_f(found - *place, -ICG_B_SLEW_TICKS_PER_BEAT, ICG_B_SLEW_TICKS_PER_BEAT);
    return shown || find_c(template);
}

static bool looks_upside_down(const wave_view *template) {
    const int first = wave_index(template, ICG_C_FROM_MS);
    const int last =
        wave_index(template, min_f(ICG_C_TO_MS, ICG_POLARITY_RR_FRACTION * template->rr_ms));
    const float *samples = template->samples;
    return -samples[pep_vector_extreme(samples, -1, first, last)] >
           samples[pep_vector_extreme(samples, 1, first, last)];
}

const sensor_rules pep_icg_rules = {.landmark = PEP_LANDMARK_B,
                                    .high_hz = ICG_HIGH_HZ,
                                    .start_ms = ICG_START_MS,
                                    .active_ms = ICG_ACTIVE_MS,
                                    .match_centre_ms = ICG_MATCH_CENTRE_MS,
                                    .track_from_ms = ICG_TRACK_FROM_MS,
                                    .track_to_ms = ICG_TRACK_TO_MS,
                                    .choose = choose_b,
                                    .follow = follow_b,
                                    .looks_upside_down = looks_upside_down};

void pep_icg_landmarks(const wave_view *template, const wave_view *beat, float place,
                       float *landmark_ms) {
    const int c = find_c(template);
    const int b = round_int(place);
    const int longest = round_int(longest_ejection_ms(template) / TICK_MS);
    const int x = pep_wave_peak(template->samples, -1,
                                max_int(c + 1, b + longest / EJECTION_RANGE_RATIO), b + longest);
    landmark_ms[PEP_LANDMARK_C] = pep_wave_peak_near_ms(beat, 1, c, ICG_C_RADIUS_MS);
    landmark_ms[PEP_LANDMARK_X] = pep_wave_peak_near_ms(beat, -1, x, ICG_X_RADIUS_MS);
}
