#include "dsp/vector.h"
#include "timing/sensor.h"

#include <math.h>

int pep_wave_peak(const float *samples, float sign, int first, int last) {
    int best = 0;
    for (int i = max_int(first, 1); i <= min_int(last, WAVE_TICKS - 2); i++) {
        if (vector_peaks_at(samples, sign, i) &&
            (!best || sign * samples[i] > sign * samples[best])) {
            best = i;
        }
    }
    return best;
}

float pep_wave_magnitude(const wave_view *view) {
    float magnitude = 0;
    for (int i = wave_index(view, 0); i <= wave_index(view, WAVE_MAGNITUDE_MS); i++) {
        magnitude = max_f(fabsf(view->samples[i]), magnitude);
    }
    return magnitude;
}

float pep_wave_peak_near_ms(const wave_view *beat, float sign, int index, int radius_ms) {
    const int own = index ? pep_wave_peak(beat->samples, sign, index - TICKS(radius_ms),
                                          index + TICKS(radius_ms))
                          : 0;
    return own ? wave_ms(beat, pep_vector_vertex(beat->samples, own)) : NAN;
}

int pep_candidates_best(const wave_candidates *candidates, int other_than) {
    int best = NO_CANDIDATE;
    for (int c = 0; c < candidates->count; c++) {
        if (c != other_than &&
            (best == NO_CANDIDATE || candidates->scores[c] > candidates->scores[best])) {
            best = c;
        }
    }
    return best;
}

int pep_candidates_nearest(const wave_candidates *candidates, float place) {
    int nearest = NO_CANDIDATE;
    for (int c = 0; c < candidates->count; c++) {
        if (!c ||
            fabsf(candidates->places[c] - place) < fabsf(candidates->places[nearest] - place)) {
            nearest = c;
        }
    }
    return nearest;
}
