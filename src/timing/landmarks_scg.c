/* The seismocardiogram. Mitral closing makes a peak just after R and isovolumic contraction a
 * trough; AO is the peak that stands highest between that trough and the next. */
#include "dsp/vector.h"
#include "timing/sensor.h"

#include <math.h>

enum { EARLIEST_AO_MS = 36, LATEST_AO_MS = 170, RISE_MS = 60, GRACE_MS = 20 };

static const float FIRST_WAVE_SHARE = 0.25f; /* of the largest swing */

/* AO comes by 130 ms at rest, and earlier as the heart speeds up. */
static float usual_limit_ms(float rr_ms) {
    return clamp_f(0.2f * rr_ms, 90, 130);
}

/* Beyond that limit a peak is more likely rapid ejection, and must be the larger to count as AO. */
static float prior_weight(float ms, float limit_ms) {
    return 1 / (1 + square_f(max_f(ms - limit_ms, 0) / GRACE_MS));
}

static bool choose_ao(const wave_view *template, float *place) {
    const float *samples = template->samples;
    const int after_mc = wave_index(template, 16);
    float best = 0;
    for (int i = wave_index(template, EARLIEST_AO_MS); i <= wave_index(template, LATEST_AO_MS);
         i++) {
        if (vector_peaks_at(samples, 1, i)) {
            const int before =
                pep_vector_extreme(samples, -1, max_int(i - TICKS(RISE_MS), after_mc), i);
            const int after = pep_vector_extreme(samples, -1, i, i + TICKS(RISE_MS));
            const float score =
                (2 * samples[i] - samples[before] - samples[after]) *
                prior_weight(wave_ms(template, (float)i), usual_limit_ms(template->rr_ms));
            *place = score > best ? pep_vector_vertex(samples, i) : *place;
            best = max_f(score, best);
        }
    }
    return best > 0;
}

static bool follow_ao(const wave_view *template, float *place) {
    return pep_vector_follow(template->samples, WAVE_TICKS, 1, WAVE_FOLLOW_TICKS, place);
}

/* The first wave of any size after R should be the peak of mitral closing. */
static bool looks_upside_down(const wave_view *template) {
    const float least = FIRST_WAVE_SHARE * pep_wave_magnitude(template);
    int i = wave_index(template, 8);
    while (i < WAVE_TICKS - 1 && fabsf(template->samples[i]) < least) {
        i++;
    }
    return template->samples[i] < 0 && wave_ms(template, (float)i) < EARLIEST_AO_MS;
}

const sensor_rules pep_scg_rules = {.landmark = PEP_LANDMARK_AO,
                                    .low_hz = 9,
                                    .high_hz = 45,
                                    .start_ms = -80,
                                    .active_ms = 256,
                                    .match_centre_ms = 0,
                                    .earliest_ms = 20,
                                    .latest_ms = 200,
                                    .choose = choose_ao,
                                    .follow = follow_ao,
                                    .looks_upside_down = looks_upside_down};

enum { BEAT_REACH_MS = 20 };

/* Of the largest swing: a smaller wave is the filter's ringing or the template's noise. */
static const float VISIBLE_SHARE = 0.06f;
static const float CLOSING_SPREAD_MS = 50; /* of people around the usual time of AC, generously */

/* The template's highest peak of `sign` from `from_ms` to `to_ms` after index `after`; 0 if there
 * is none to see, or if `after` is 0. */
static int wave_after(const wave_view *template, float sign, int after, float from_ms,
                      float to_ms) {
    const int found = pep_wave_peak(template->samples, sign, after + round_int(from_ms / TICK_MS),
                                    after + round_int(to_ms / TICK_MS));
    return after && sign * template->samples[found] > VISIBLE_SHARE * pep_wave_magnitude(template)
               ? found
               : 0;
}

/* Weissler's regression of the time from Q to the second heart sound, less Q to R. */
static float usual_closing_ms(const wave_view *template) {
    return max_f(506 - 2.1f * 60000 / template->rr_ms, 0.5f * min_f(template->rr_ms, 400));
}

/* The valve shuts with a snap, so AC is the sharpest peak near the usual end of ejection. */
static int find_ac(const wave_view *template, int ao) {
    const float *samples = template->samples;
    const int longest = round_int(longest_ejection_ms(template) / TICK_MS);
    const float least = VISIBLE_SHARE * pep_wave_magnitude(template);
    int ac = 0;
    float best = 0;
    for (int i = ao + longest / 2; i <= min_int(ao + longest, WAVE_TICKS - 3); i++) {
        const float z_score =
            (wave_ms(template, (float)i) - usual_closing_ms(template)) / CLOSING_SPREAD_MS;
        const float score =
            (2 * samples[i] - samples[i - 2] - samples[i + 2]) / (1 + square_f(z_score));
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
    const int mc = wave_after(template, 1, ao, -min_f(ao_ms + BEAT_REACH_MS, 150), -20);
    const int ma = wave_after(template, -1, ao, 12, 64);
    const int re = wave_after(template, 1, ma, TICK_MS,
                              0.4f * longest_ejection_ms(template) - (float)((ma - ao) * TICK_MS));
    const int ac = find_ac(template, ao);
    const int mo = wave_after(template, -1, ac, 16, 64);
    landmark_ms[PEP_LANDMARK_MC] = pep_wave_peak_near_ms(beat, 1, mc, BEAT_REACH_MS);
    landmark_ms[PEP_LANDMARK_MA] = pep_wave_peak_near_ms(beat, -1, ma, BEAT_REACH_MS);
    landmark_ms[PEP_LANDMARK_RE] = pep_wave_peak_near_ms(beat, 1, re, BEAT_REACH_MS);
    landmark_ms[PEP_LANDMARK_AC] = pep_wave_peak_near_ms(beat, 1, ac, BEAT_REACH_MS);
    landmark_ms[PEP_LANDMARK_MO] = pep_wave_peak_near_ms(beat, -1, mo, BEAT_REACH_MS);
}
