/* An accelerometer shows three or four similar waves after R. Each is scored by the figure that it
 * makes with its neighbours, and by how usual its time is at that heart rate. */
#include "dsp/logarithm.h"
#include "dsp/vector.h"
#include "timing/choice_tuning.h"
#include "timing/sensor.h"

/* It levels off, because a swing that is plainly there says no more by being larger. */
static float swing_score(figure_swing wanted, float fraction) {
    return -wanted.weight *
           pep_log(1 + square_f(wanted.half_fraction / (fraction + FIGURE_LEAST_SWING_FRACTION)));
}

/* Student's law on the logarithm of the time: its long tails let a clear figure win anywhere. */
static float time_score(const wave_figure *figure, float ms, float rr_ms) {
    const float bpm = max_f(60 * MS_PER_S / rr_ms, FIGURE_SLOWEST_BPM);
    const float usual_ms = max_f(figure->usual_ms - figure->ms_per_bpm * (bpm - FIGURE_USUAL_BPM),
                                 FIGURE_SHORTEST_USUAL_MS);
    const float z =
        pep_log(ms / usual_ms) / (ms < usual_ms ? figure->early_spread : figure->late_spread);
    return -figure->degrees / 2 * pep_log(1 + square_f(z) / figure->degrees);
}

static float shape_score(const wave_figure *figure, const wave_view *template, int peak,
                         float magnitude) {
    const float *samples = template->samples;
    const float sign = figure->sign;
    const int trough = pep_vector_extreme(
        samples, -sign,
        max_int(peak - FIGURE_RADIUS_TICKS, wave_index(template, FIGURE_TROUGH_FROM_MS)), peak);
    const int earlier = pep_vector_extreme(
        samples, sign,
        max_int(trough - FIGURE_RADIUS_TICKS, wave_index(template, FIGURE_PEAK_FROM_MS)), trough);
    const int later = pep_vector_extreme(samples, -sign, peak,
                                         min_int(peak + FIGURE_RADIUS_TICKS, WAVE_TICKS - 1));
    const float scale = sign / magnitude;
    return swing_score(figure->lead_in, (samples[earlier] - samples[trough]) * scale) +
           swing_score(figure->onset, (samples[peak] - samples[trough]) * scale) +
           swing_score(figure->decay, (samples[peak] - samples[later]) * scale) +
           figure->height_weight * samples[peak] * scale;
}

void pep_figure_list(const wave_figure *figure, const wave_view *template, wave_candidates *found) {
    const float magnitude = pep_wave_magnitude(template);
    for (int i = wave_index(template, FIGURE_FROM_MS);
         magnitude > 0 && i <= wave_index(template, FIGURE_TO_MS); i++) {
        if (vector_peaks_at(template->samples, figure->sign, i)) {
            const float place = pep_vector_vertex(template->samples, i);
            candidates_add(found, place,
                           shape_score(figure, template, i, magnitude) +
                               time_score(figure, wave_ms(template, place), template->rr_ms));
        }
    }
}
