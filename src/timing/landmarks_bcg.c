/* The ballistocardiogram: I is the first significant minimum after the QRS, J the main peak after
 * I. */
#include "dsp/vector.h"
#include "timing/bcg_tuning.h"
#include "timing/sensor.h"

static bool choose_i(const wave_view *template, float *place) {
    const float *samples = template->samples;
    const int first = wave_index(template, BCG_I_FROM_MS);
    const int deepest = pep_wave_peak(samples, -1, first, wave_index(template, BCG_I_TO_MS));
    for (int i = first; i <= deepest; i++) {
        if (vector_peaks_at(samples, -1, i) &&
            samples[i] <= BCG_I_DEPTH_FRACTION * samples[deepest]) {
            *place = pep_vector_vertex(samples, i);
            return true;
        }
    }
    return false;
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

/* The early waves can look the same either way up. Of the slow ones that follow, J is headward and
 * K footward. */
static bool looks_upside_down(const wave_view *template) {
    return mean_around(template, BCG_USUAL_K_MS) - mean_around(template, BCG_USUAL_J_MS) >
           BCG_UPSIDE_DOWN_FRACTION * pep_wave_magnitude(template);
}

const sensor_rules pep_bcg_rules = {.landmark = PEP_LANDMARK_I,
                                    .low_hz = BCG_LOW_HZ,
                                    .high_hz = BCG_HIGH_HZ,
                                    .start_ms = BCG_START_MS,
                                    .active_ms = BCG_ACTIVE_MS,
                                    .match_centre_ms = BCG_MATCH_CENTRE_MS,
                                    .track_from_ms = BCG_TRACK_FROM_MS,
                                    .track_to_ms = BCG_TRACK_TO_MS,
                                    .choose = choose_i,
                                    .follow = follow_i,
                                    .looks_upside_down = looks_upside_down};

void pep_bcg_landmarks(const wave_view *template, const wave_view *beat, float place,
                       float *landmark_ms) {
    const int i = round_int(place);
    const int j = pep_wave_peak(template->samples, 1, i + 1, i + TICKS(BCG_J_AFTER_I_MS));
    landmark_ms[PEP_LANDMARK_J] = pep_wave_peak_near_ms(beat, 1, j, BCG_BEAT_RADIUS_MS);
}
