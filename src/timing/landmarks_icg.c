/* The impedance cardiogram, dZ/dt: C is its peak, B the foot of the rise, X the trough after. */
#include "dsp/logarithm.h"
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

/* The odds that a notch is B, from how far the rise slackens there and how low it lies. */
static float notch_odds(float slope_fraction, float height_fraction) {
    return ICG_NOTCH_SLOPE_FRACTION / slope_fraction *
           min_f(square_f(square_f(ICG_FOOT_HEIGHT_FRACTION /
                                   max_f(height_fraction, ICG_FOOT_HEIGHT_FRACTION))),
                 1);
}

/* Where the slope passes `slope`, between `index` and the sample before. */
static float slope_crossing(const float *samples, int index, float slope) {
    const float here = slope_at(samples, index);
    return (float)index + (slope - here) / (here - slope_at(samples, index - 1));
}

/* B in a pause that ends at `last`, where the rise begins. After a flat line or a dip it is that
 * end. On a shelf between two rises it is the middle, as in a notch too slight to pause. Shapes in
 * between get a place in between, so that B does not jump as one turns into another. */
static float place_in_pause(const float *samples, int last, float greatest) {
    const float foot_slope = ICG_FOOT_SLOPE_FRACTION * greatest;
    const float end = slope_crossing(samples, last, foot_slope);
    float start = end;
    float least = 0;
    float rise = 0;
    for (int i = last - 1; i > max_int(last - TICKS(ICG_SHELF_MAX_MS) - 1, 0); i--) {
        const float slope = slope_at(samples, i);
        if (rise <= 0) { /* still in the pause */
            least = min_f(slope, least);
            start = slope > foot_slope ? slope_crossing(samples, i + 1, foot_slope) : start;
        }
        const float nearness = 1 - (end - (float)i) * TICK_MS / ICG_SHELF_MAX_MS;
        rise = max_f((slope - foot_slope) * nearness, rise);
    }
    const float shelf = min_f(rise / (ICG_SHELF_RISE_FRACTION * greatest), 1) *
                        max_f(1 + least / (ICG_SHELF_DIP_FRACTION * greatest), 0);
    return end + shelf * (start - end) / 2;
}

/* Going down from the steepest rise, B is the first notch that is deep enough, or else the foot. So
 * each candidate's score includes that none before it was B. */
static void list_b(const wave_view *template, wave_candidates *found) {
    const float *samples = template->samples;
    const int c = find_c(template);
    if (!c) {
        return;
    }
    const int first = max_int(c - TICKS(ICG_B_MAX_BEFORE_C_MS), 2);
    const float floor = samples[pep_vector_extreme(samples, -1, first, c)];
    int steepest = c;
    for (int i = first; i < c; i++) {
        steepest = slope_at(samples, i) > slope_at(samples, steepest) ? i : steepest;
    }
    const float greatest = slope_at(samples, steepest);
    const float foot_slope = ICG_FOOT_SLOPE_FRACTION * greatest;
    float none_yet = 0;
    for (int i = steepest; i > first && greatest > 0; i--) {
        const float here = slope_at(samples, i);
        const float before = slope_at(samples, i - 1);
        const float after = slope_at(samples, i + 1);
        const bool is_foot = here >= foot_slope && before < foot_slope;
        if (!is_foot && !(here >= foot_slope && before > here && after >= here)) {
            continue;
        }
        const float odds = notch_odds(max_f(is_foot ? 0 : here / greatest, ICG_FOOT_SLOPE_FRACTION),
                                      (samples[i] - floor) / (samples[c] - floor));
        const float place = is_foot ? place_in_pause(samples, i, greatest)
                                    : (float)i + vertex_offset(before, here, after);
        candidates_add(found, place, none_yet + pep_log(odds / (1 + odds)));
        none_yet -= pep_log(1 + odds);
    }
}

static bool follow_b(const wave_view *template, float *place) {
    wave_candidates found = {.count = 0};
    list_b(template, &found);
    const int nearest = pep_candidates_nearest(&found, *place);
    if (nearest != NO_CANDIDATE) {
        *place += clamp_f(found.places[nearest] - *place, -ICG_B_SLEW_TICKS_PER_BEAT,
                          ICG_B_SLEW_TICKS_PER_BEAT);
    }
    return find_c(template) != 0;
}

static bool icg_looks_upside_down(const wave_view *template) {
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
                                    .list = list_b,
                                    .follow = follow_b,
                                    .looks_upside_down = icg_looks_upside_down};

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
