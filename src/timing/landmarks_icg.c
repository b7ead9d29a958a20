/* The impedance cardiogram, dZ/dt. C is its peak, B the foot of the rise to C, X the trough after.
 */
#include "dsp/vector.h"
#include "timing/sensor.h"

enum {
    EARLIEST_C_MS = 60,
    LATEST_C_MS = 260,
    LONGEST_RISE_MS = 120,
    C_REACH_MS = 40, /* C and X are blunt, so a beat's own may lie this far from the template's */
    X_REACH_MS = 32
};

/* B is a weak feature: it may glide this far a beat on the template, and never jump. */
static const float B_GLIDE_TICKS = 0.1f;

/* The rise has begun where its slope passes this share of its steepest. */
static const float FOOT_SLOPE = 0.05f;
/* Or at a notch, where it only slackens to under this share. */
static const float NOTCH_SLOPE = 0.5f;
/* Above this share of its height, a pause in the rise is a shoulder of C and not its foot. */
static const float FOOT_HEIGHT = 0.5f;

static int find_c(const wave_view *view) {
    return pep_wave_peak(view->samples, 1, wave_index(view, EARLIEST_C_MS),
                         wave_index(view, LATEST_C_MS));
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
    const int first = max_int(c - TICKS(LONGEST_RISE_MS), 2);
    const float floor = samples[pep_vector_extreme(samples, -1, first, c)];
    int steepest = c;
    for (int i = first; i < c; i++) {
        steepest = slope_at(samples, i) > slope_at(samples, steepest) ? i : steepest;
    }
    const float foot_slope = FOOT_SLOPE * slope_at(samples, steepest);
    for (int i = steepest; i > first; i--) {
        const float here = slope_at(samples, i);
        const float before = slope_at(samples, i - 1);
        const bool low = samples[i] - floor < FOOT_HEIGHT * (samples[c] - floor);
        if (low && before < foot_slope) {
            *place = (float)i - clamp_f((here - foot_slope) / (here - before), 0, 1);
            return true;
        }
        if (low && before > here && here < NOTCH_SLOPE * slope_at(samples, steepest)) {
            *place = (float)i + vertex_offset(before, here, slope_at(samples, i + 1));
            return true;
        }
    }
    return false;
}

static bool follow_b(const wave_view *template, float *place) {
    float found = *place;
    const bool shown = choose_b(template, &found);
    *place += clamp_f(found - *place, -B_GLIDE_TICKS, B_GLIDE_TICKS);
    return shown || find_c(template);
}

static bool looks_upside_down(const wave_view *template) {
    const int first = wave_index(template, EARLIEST_C_MS);
    const int last = wave_index(template, min_f(LATEST_C_MS, template->rr_ms / 2));
    const float *samples = template->samples;
    return -samples[pep_vector_extreme(samples, -1, first, last)] >
           samples[pep_vector_extreme(samples, 1, first, last)];
}

const sensor_rules pep_icg_rules = {.landmark = PEP_LANDMARK_B,
                                    .high_hz = 22,
                                    .start_ms = -80,
                                    .active_ms = 256,
                                    .match_centre_ms = 16,
                                    .earliest_ms = -20,
                                    .latest_ms = 220,
                                    .choose = choose_b,
                                    .follow = follow_b,
                                    .looks_upside_down = looks_upside_down};

void pep_icg_landmarks(const wave_view *template, const wave_view *beat, float place,
                       float *landmark_ms) {
    const int c = find_c(template);
    const int b = round_int(place);
    const int longest = round_int(longest_ejection_ms(template) / TICK_MS);
    const int x =
        pep_wave_peak(template->samples, -1, max_int(c + 1, b + longest / 2), b + longest);
    landmark_ms[PEP_LANDMARK_C] = pep_wave_peak_near_ms(beat, 1, c, C_REACH_MS);
    landmark_ms[PEP_LANDMARK_X] = pep_wave_peak_near_ms(beat, -1, x, X_REACH_MS);
}
