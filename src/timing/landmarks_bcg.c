/* The ballistocardiogram: I is the trough between the H and J waves. */
#include "dsp/vector.h"
#include "timing/bcg_tuning.h"
#include "timing/sensor.h"

static void list_i(const wave_view *template, wave_candidates *found) {
    pep_figure_list(&BCG_I_FIGURE, template, found);
}

static bool follow_i(const wave_view *template, float *place) {
    return pep_vector_follow(template->samples, WAVE_TICKS, -1, WAVE_FOLLOW_TICKS, place);
}

static float mean_around(const wave_view *template, float middle_ms) {
    const int first = wave_index(template, middle_ms - BCG_SLOW_WAVE_MS / 2.0f);
    const int last = wave_index(template, middle_ms + BCG_SLOW_WAVE_MS / 2.0f);
    float sum = 0;
    for (int i = first; i <= last; i++) {
        sum += template->samples[i];
    }
    return sum / (float)(last - first + 1);
}

/* Upright, the first wave is H and the largest is I. This is their mirror image. */
static bool starts_mirrored(const wave_view *template, float magnitude) {
    const float *samples = template->samples;
    const int r = wave_index(template, 0);
    const int i = pep_vector_extreme(samples, 1, r, wave_index(template, BCG_LATEST_USUAL_I_MS));
    const int h = pep_vector_extreme(samples, -1, r, i);
    return samples[i] >= magnitude &&
           samples[pep_vector_extreme(samples, 1, r, h)] < BCG_BEFORE_H_FRACTION * -samples[h];
}

/* The early waves can look the same either way up, so they only lower the bar. Of the slow ones
 * that follow, J is headward and K footward. */
static bool bcg_looks_upside_down(const wave_view *template) {
    const float magnitude = pep_wave_magnitude(template);
    const float least =
        starts_mirrored(template, magnitude) ? BCG_MIRRORED_FRACTION : BCG_UPSIDE_DOWN_FRACTION;
    return mean_around(template, BCG_USUAL_K_MS) - mean_around(template, BCG_USUAL_J_MS) >
           least * magnitude;
}

const sensor_rules pep_bcg_rules = {.landmark = PEP_LANDMARK_I,
                                    .low_hz = BCG_LOW_HZ,
                                    .high_hz = BCG_HIGH_HZ,
                                    .start_ms = BCG_START_MS,
                                    .active_ms = BCG_ACTIVE_MS,
                                    .match_centre_ms = BCG_MATCH_CENTRE_MS,
                                    .track_from_ms = BCG_TRACK_FROM_MS,
                                    .track_to_ms = BCG_TRACK_TO_MS,
                                    .list = list_i,
                                    .follow = follow_i,
                                    .looks_upside_down = bcg_looks_upside_down};

void pep_bcg_landmarks(const wave_view *template, const wave_view *beat, float place,
                       float *landmark_ms) {
    const int i = round_int(place);
    const int j = pep_wave_peak(template->samples, 1, i + 1, i + TICKS(BCG_J_AFTER_I_MS));
    landmark_ms[PEP_LANDMARK_J] = pep_wave_peak_near_ms(beat, 1, j, BCG_BEAT_RADIUS_MS);
}
