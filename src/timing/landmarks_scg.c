/* The seismocardiogram. Mitral closing makes a peak just after R and isovolumic contraction a
 * trough; AO is the peak that follows that trough, whether or not it is the tallest. */
#include "dsp/vector.h"
#include "timing/scg_tuning.h"
#include "timing/sensor.h"

static void list_ao(const wave_view *template, wave_candidates *found) {
    pep_figure_list(&SCG_AO_FIGURE, template, found);
}

static bool follow_ao(const wave_view *template, float *place) {
    return pep_vector_follow(template->samples, WAVE_TICKS, 1, WAVE_FOLLOW_TICKS, place);
}

/* It has no test of polarity: on many chests the upright wave starts with a trough. */
const sensor_rules pep_scg_rules = {.landmark = PEP_LANDMARK_AO,
                                    .low_hz = SCG_LOW_HZ,
                                    .high_hz = SCG_HIGH_HZ,
                                    .start_ms = SCG_START_MS,
                                    .active_ms = SCG_ACTIVE_MS,
                                    .match_centre_ms = SCG_MATCH_CENTRE_MS,
                                    .track_from_ms = SCG_TRACK_FROM_MS,
                                    .track_to_ms = SCG_TRACK_TO_MS,
                                    .list = list_ao,
                                    .follow = follow_ao};

static float least_visible(const wave_view *template) {
    return SCG_VISIBLE_FRACTION * pep_wave_magnitude(template);
}

/* The template's highest peak of `sign` from `from_ms` to `to_ms` after index `after`; 0 if there
 * is none to see, or if `after` is 0. */
static int wave_after(const wave_view *template, float sign, int after, float from_ms,
                      float to_ms) {
    const int found = pep_wave_peak(template->samples, sign, after + round_int(from_ms / TICK_MS),
                                    after + round_int(to_ms / TICK_MS));
    return after && sign * template->samples[found] > least_visible(template) ? found : 0;
}

static float usual_closing_ms(const wave_view *template) {
    const float regression_ms =
        SCG_AC_INTERCEPT_MS - SCG_AC_SLOPE_MS_PER_BPM * (60 * MS_PER_S) / template->rr_ms;
    return max_f(regression_ms,
                 SCG_AC_FLOOR_RR_FRACTION * min_f(template->rr_ms, SCG_AC_FLOOR_RR_LIMIT_MS));
}

/* The valve shuts with a snap, so AC is the sharpest peak near the usual end of ejection. */
static int find_ac(const wave_view *template, int ao) {
    enum { STEP = SCG_AC_CURVATURE_STEP_TICKS };
    const float *samples = template->samples;
    const int longest = round_int(longest_ejection_ms(template) / TICK_MS);
    const float least = least_visible(template);
    int ac = 0;
    float best = 0;
    for (int i = ao + round_int(SCG_AC_SHORTEST_EJECTION_FRACTION * (float)longest);
         i <= min_int(ao + longest, WAVE_TICKS - 1 - STEP); i++) {
        const float z_score =
            (wave_ms(template, (float)i) - usual_closing_ms(template)) / SCG_AC_HALF_WEIGHT_MS;
        const float score =
            (2 * samples[i] - samples[i - STEP] - samples[i + STEP]) / (1 + square_f(z_score));
        if (vector_peaks_at(samples, 1, i) && samples[i] > least && score > best) {
            best = score;
            ac = i;
        }
    }
    return ac;
}

void pep_scg_landmarks(const wave_view *template, const wave_view *beat, float place,
                       float *landmark_ms) {
    const int ao = round_int(place);
    const float ao_ms = wave_ms(template, place);
    const float mc_lead_ms = min_f(ao_ms + SCG_MC_MAX_BEFORE_R_MS, SCG_MC_MAX_BEFORE_AO_MS);
    const int mc = wave_after(template, 1, ao, -mc_lead_ms, -SCG_MC_MIN_BEFORE_AO_MS);
    const int ma = wave_after(template, -1, ao, SCG_MA_MIN_AFTER_AO_MS, SCG_MA_MAX_AFTER_AO_MS);
    const float re_limit_ms = SCG_RE_EJECTION_FRACTION * longest_ejection_ms(template);
    const int re = wave_after(template, 1, ma, TICK_MS, re_limit_ms - (float)((ma - ao) * TICK_MS));
    const int ac = find_ac(template, ao);
    const int mo = wave_after(template, -1, ac, SCG_MO_MIN_AFTER_AC_MS, SCG_MO_MAX_AFTER_AC_MS);
    landmark_ms[PEP_LANDMARK_MC] = pep_wave_peak_near_ms(beat, 1, mc, SCG_BEAT_RADIUS_MS);
    landmark_ms[PEP_LANDMARK_MA] = pep_wave_peak_near_ms(beat, -1, ma, SCG_BEAT_RADIUS_MS);
    landmark_ms[PEP_LANDMARK_RE] = pep_wave_peak_near_ms(beat, 1, re, SCG_BEAT_RADIUS_MS);
    landmark_ms[PEP_LANDMARK_AC] = pep_wave_peak_near_ms(beat, 1, ac, SCG_BEAT_RADIUS_MS);
    landmark_ms[PEP_LANDMARK_MO] = pep_wave_peak_near_ms(beat, -1, mo, SCG_BEAT_RADIUS_MS);
}
