/* Whether a place on one template is the same wave as a place on another.
 *
 * A fast heart squeezes its waves towards the QRS. So both are stretched until the two places meet:
 * in full before them, and by the root of that after them, as ejection shortens less than PEP. */
#include "dsp/logarithm.h"
#include "timing/choice_tuning.h"
#include "timing/sensor.h"

#include <math.h>

enum { POINTS = 2 * LIKENESS_RADIUS_TICKS + 1 };

static float taper_at(int point) {
    return 1 - square_f((float)(point - LIKENESS_RADIUS_TICKS) / (LIKENESS_RADIUS_TICKS + 1));
}

static float since_onset_ms(const wave_view *view, float place) {
    return max_f(wave_ms(view, place) + LIKENESS_ONSET_MS, TICK_MS);
}

/* The wave around `place`, in steps of `stretch` ticks, less its tapered mean. */
static void stretch_around(const wave_view *view, float place, float stretch, float *points) {
    const float later_stretch = sqrtf(stretch);
    float sum = 0;
    float weight = 0;
    for (int i = 0; i < POINTS; i++) {
        const int step = i - LIKENESS_RADIUS_TICKS;
        const float at =
            clamp_f(place + (float)step * (step < 0 ? stretch : later_stretch), 0, WAVE_TICKS - 2);
        const float *near = view->samples + (int)at;
        points[i] = near[0] + (at - (float)(int)at) * (near[1] - near[0]);
        sum += taper_at(i) * points[i];
        weight += taper_at(i);
    }
    const float mean = sum / weight;
    for (int i = 0; i < POINTS; i++) {
        points[i] -= mean;
    }
}

float pep_wave_likeness(const wave_view *one, float one_place, const wave_view *other,
                        float other_place) {
    const float ratio = since_onset_ms(one, one_place) / since_onset_ms(other, other_place);
    const float unexplained =
        pep_log(ratio) - LIKENESS_RR_EXPONENT * pep_log(one->rr_ms / other->rr_ms);
    const float penalty = LIKENESS_STRETCH_PENALTY * square_f(unexplained);
    if (penalty > 1) { /* no shape could make up for it */
        return -penalty;
    }
    float a[POINTS];
    float b[POINTS];
    stretch_around(one, one_place, sqrtf(ratio), a);
    stretch_around(other, other_place, 1 / sqrtf(ratio), b);
    float product = 0;
    float a_energy = 0;
    float b_energy = 0;
    for (int i = 0; i < POINTS; i++) {
        product += taper_at(i) * a[i] * b[i];
        a_energy += taper_at(i) * a[i] * a[i];
        b_energy += taper_at(i) * b[i] * b[i];
    }
    const float norm = sqrtf(a_energy) * sqrtf(b_energy);
    return (norm > 0 ? product / norm : 0) - penalty;
}
