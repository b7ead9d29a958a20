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

/* The wave around `place`, in steps of so many ticks before it and after it. Its points are worked
 * out twice rather than kept, to spare the stack. */
typedef struct {
    const float *samples;
    float place, earlier_step, later_step;
    float mean; /* tapered */
} stretched_wave;

static float point_at(const stretched_wave *wave, int point) {
    const int step = point - LIKENESS_RADIUS_TICKS;
    const float ticks = (float)step * (step < 0 ? wave->earlier_step : wave->later_step);
    const float at = clamp_f(wave->place + ticks, 0, WAVE_TICKS - 2);
    const float *near = wave->samples + (int)at;
    return near[0] + (at - (float)(int)at) * (near[1] - near[0]);
}

static stretched_wave stretch_around(const wave_view *view, float place, float stretch) {
    stretched_wave wave = {view->samples, place, stretch, sqrtf(stretch), 0};
    float sum = 0;
    float weight = 0;
    for (int i = 0; i < POINTS; i++) {
        sum += taper_at(i) * point_at(&wave, i);
        weight += taper_at(i);
    }
    wave.mean = sum / weight;
    return wave;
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
    const stretched_wave first = stretch_around(one, one_place, sqrtf(ratio));
    const stretched_wave second = stretch_around(other, other_place, 1 / sqrtf(ratio));
    float product = 0;
    float a_energy = 0;
    float b_energy = 0;
    for (int i = 0; i < POINTS; i++) {
        const float a = point_at(&first, i) - first.mean;
        const float b = point_at(&second, i) - second.mean;
        product += taper_at(i) * a * b;
        a_energy += taper_at(i) * a * a;
        b_energy += taper_at(i) * b * b;
    }
    const float norm = sqrtf(a_energy) * sqrtf(b_energy);
    return (norm > 0 ? product / norm : 0) - penalty;
}
