/* The seismocardiogram. Mitral closing makes a peak just after R and isovolumic contraction a
 * trough; AO is the peak that the main rise out of that trough leads to. */
#include "dsp/vector.h"
#include "timing/sensor.h"

enum { EARLIEST_AO_MS = 36, LATEST_AO_MS = 170, RISE_MS = 60 };

/* AO comes by 130 ms at rest, and earlier as the heart speeds up. */
static float usual_limit_ms(float rr_ms) {
    return clamp_f(TUNE(A0, 20) + TUNE(A1, 0.17f) * rr_ms, 90, 130);
}

/* Beyond that limit a peak is more likely rapid ejection, and must be the larger to count as AO. */
static float plausibility(float ms, float limit_ms) {
    return 1 / (1 + square_f(max_f(ms - limit_ms, 0) / TUNE(A2, 20)));
}

static bool choose_ao(const wave_view *template, float *place) {
    const float *samples = template->samples;
    const int after_mc = wave_index(template, 16);
    float best = 0;
    for (int i = wave_index(template, EARLIEST_AO_MS); i <= wave_index(template, LATEST_AO_MS);
         i++) {
        if (vector_peaks_at(samples, 1, i)) {
            const int trough =
                pep_vector_extreme(samples, -1, max_int(i - TICKS(RISE_MS), after_mc), i);
            const float score =
                (samples[i] - samples[trough]) *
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

static bool looks_upside_down(const wave_view *template) {
    (void)template;
    return false;
}

const sensor_rules pep_scg_rules = {.landmark = PEP_LANDMARK_AO,
                                    .low_hz = TUNE(LO, 7),
                                    .high_hz = TUNE(HI, 45),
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
