/* The seismocardiogram. Mitral closing makes a peak just after R and isovolumic contraction a
 * trough; AO is the peak that stands highest between that trough and the next. */
#include "dsp/vector.h"
#include "timing/sensor.h"

enum { EARLIEST_AO_MS = 36, LATEST_AO_MS = 170, RISE_MS = 60, GRACE_MS = 20 };

static const float FIRST_WAVE_SHARE = 0.25f; /* of the largest swing */

/* AO comes by 130 ms at rest, and earlier as the heart speeds up. */
static float usual_limit_ms(float rr_ms) {
    return clamp_f(0.2f * rr_ms, 90, 130);
}

/* Beyond that limit a peak is more likely rapid ejection, and must be the larger to count as AO. */
static float plausibility(float ms, float limit_ms) {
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
                plausibility(wave_ms(template, (float)i), usual_limit_ms(template->rr_ms));
            *place = score > best ? pep_vector_vertex(samples, i) : *place;
            best = max_f(score, best);
        }
    }
    return best > 0;
}

static bool follow_ao(const wave_view *template, float *place) {
    return pep_vector_follow(template->samples, WAVE_TICKS, 1, FOLLOW_TICKS, place);
}

/* The first wave of any size after R should be the peak of mitral closing. */
static bool looks_upside_down(const wave_view *template) {
    const float least = FIRST_WAVE_SHARE * pep_wave_swing(template);
    int i = wave_index(template, 8);
    while (i < WAVE_TICKS - 1 && template->samples[i]<least &&template->samples[i]> - least) {
        i++;
    }
    return template->samples[i] < 0 && wave_ms(template, (float)i) < EARLIEST_AO_MS;
}

const sensor_rules pep_scg_rules = {.landmark = PEP_LANDMARK_AO,
                                    .low_hz = 9,
                                    .high_hz = 45,
                                    .start_ms = -80,
                                    .focus_ms = 0,
                                    .earliest_ms = 20,
                                    .latest_ms = 200,
                                    .choose = choose_ao,
                                    .follow = follow_ao,
                                    .looks_upside_down = looks_upside_down};

void pep_scg_landmarks(const wave_view *template, const wave_view *beat, float place,
                       float *landmark_ms) {
    (void)template;
    (void)beat;
    (void)place;
    (void)landmark_ms;
}
