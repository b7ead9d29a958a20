#include "beat/qrs_shape.h"

#include "dsp/kernels.h"
#include "dsp/vector.h"
#include "numeric.h"

#include <math.h>

enum {
    CORE_TICKS = TICKS(160), /* the part that is matched: the widest QRS, without P and T */
    CORE_START = QRS_MIDDLE - CORE_TICKS / 2,
    LAGS = 2 * QRS_SLACK,
    MEMORY_BEATS = 16,
    SETTLING_BEATS = 6 /* until then noise could still decide which lobe is R */
};

/* Half gain at 47 Hz. */
static const float SMOOTHING[] = {1.0f / 16, 4.0f / 16, 6.0f / 16, 4.0f / 16, 1.0f / 16};

static void differentiate(const float *samples, float *slopes, int count) {
    for (int i = 0; i < count; i++) {
        slopes[i] = samples[i + QRS_SLOPE_REACH] - samples[i - QRS_SLOPE_REACH];
    }
}

void pep_qrs_window_read(qrs_window *window, const history *ecg, tick centre) {
    enum { SPAN = QRS_WINDOW_TICKS + COUNT_OF(SMOOTHING) - 1 };
    float scratch[SPAN];
    pep_kernel_slide(SMOOTHING, COUNT_OF(SMOOTHING),
                     pep_history_read(ecg, centre - SPAN / 2, SPAN, scratch), window->samples,
                     QRS_WINDOW_TICKS);
    const float level = window->samples[0];
    for (int i = 0; i < QRS_WINDOW_TICKS; i++) {
        window->samples[i] -= level;
    }
    for (int i = 0; i < QRS_SLOPE_REACH; i++) {
        window->slopes[i] = window->slopes[QRS_WINDOW_TICKS - 1 - i] = 0;
    }
    differentiate(window->samples + QRS_SLOPE_REACH, window->slopes + QRS_SLOPE_REACH,
                  QRS_WINDOW_TICKS - 2 * QRS_SLOPE_REACH);
}

static float energy_of(const float *slopes) {
    return pep_kernel_dot(slopes, slopes, CORE_TICKS);
}

qrs_fit pep_qrs_shape_fit(const qrs_shape *self, const qrs_window *window) {
    float template_slopes[CORE_TICKS];
    float products[LAGS];
    differentiate(self->samples + CORE_START, template_slopes, CORE_TICKS);
    pep_kernel_slide(template_slopes, CORE_TICKS, window->slopes + CORE_START, products, LAGS);
    const int best = pep_vector_extreme(products, 1, 2, LAGS - 3);
    const float place = pep_vector_vertex(products, best);
    const float product =
        products[best] + (products[best + 1] - products[best - 1]) * (place - (float)best) / 4;
    const float template_energy = energy_of(template_slopes);
    const float norm =
        sqrtf(template_energy) * sqrtf(energy_of(window->slopes + CORE_START + best));
    if (!(product > 0 && norm > 0)) {
        return (qrs_fit){0, 0, 0};
    }
    return (qrs_fit){min_f(product / norm, 1), place - QRS_SLACK, product / template_energy};
}

qrs_fit pep_qrs_shape_start(qrs_shape *self, const qrs_window *window) {
    const qrs_fit fit = {1, 0, sqrtf(energy_of(window->slopes + QRS_SLACK + CORE_START))};
    *self = (qrs_shape){0};
    pep_qrs_shape_learn(self, window, fit);
    return fit;
}

void pep_qrs_shape_learn(qrs_shape *self, const qrs_window *window, qrs_fit fit) {
    float aligned[QRS_TICKS];
    pep_vector_sample_at(window->samples, QRS_SLACK + fit.lag, aligned, QRS_TICKS);
    self->beats += self->beats < MEMORY_BEATS;
    pep_vector_blend(self->samples, aligned, fit.gain > 0 ? 1 / fit.gain : 0,
                     1 / (float)self->beats, QRS_TICKS);
    if (self->beats <= SETTLING_BEATS) {
        pep_qrs_marks_choose(self->samples, &self->marks);
    } else {
        pep_qrs_marks_follow(self->samples, &self->marks);
    }
}
