#include "beat/qrs_shape.h"

#include "dsp/kernels.h"
#include "dsp/vector.h"
#include "numeric.h"

#include <math.h>

enum { MATCH_START = QRS_MIDDLE - QRS_MATCH_TICKS / 2, QRS_LAGS = 2 * QRS_MAX_LAG_TICKS };

static void differentiate_qrs(const float *samples, float *slopes, int count) {
    for (int i = 0; i < count; i++) {
        slopes[i] = samples[i + QRS_SLOPE_RADIUS_TICKS] - samples[i - QRS_SLOPE_RADIUS_TICKS];
    }
}

void pep_qrs_window_read(qrs_window *window, const history *ecg, tick centre) {
    enum { SPAN = QRS_WINDOW_TICKS + COUNT_OF(QRS_SMOOTHING_WEIGHTS) - 1 };
    float scratch[SPAN];
    pep_kernel_slide(QRS_SMOOTHING_WEIGHTS, COUNT_OF(QRS_SMOOTHING_WEIGHTS),
                     pep_history_read(ecg, centre - SPAN / 2, SPAN, scratch), window->samples,
                     QRS_WINDOW_TICKS);
    const float level = window->samples[0];
    for (int i = 0; i < QRS_WINDOW_TICKS; i++) {
        window->samples[i] -= level;
    }
    for (int i = 0; i < QRS_SLOPE_RADIUS_TICKS; i++) {
        window->slopes[i] = window->slopes[QRS_WINDOW_TICKS - 1 - i] = 0;
    }
    differentiate_qrs(window->samples + QRS_SLOPE_RADIUS_TICKS,
                      window->slopes + QRS_SLOPE_RADIUS_TICKS,
                      QRS_WINDOW_TICKS - 2 * QRS_SLOPE_RADIUS_TICKS);
}

static float energy_of(const float *slopes) {
    return pep_kernel_dot(slopes, slopes, QRS_MATCH_TICKS);
}

qrs_fit pep_qrs_shape_fit(const qrs_shape *self, const qrs_window *window) {
    float template_slopes[QRS_MATCH_TICKS];
    float products[QRS_LAGS];
    differentiate_qrs(self->samples + MATCH_START, template_slopes, QRS_MATCH_TICKS);
    pep_kernel_slide(template_slopes, QRS_MATCH_TICKS, window->slopes + MATCH_START, products,
                     QRS_LAGS);
    const int best = pep_vector_extreme(products, 1, 2, QRS_LAGS - 3);
    const float place = pep_vector_vertex(products, best);
    const float product =
        products[best] + (products[best + 1] - products[best - 1]) * (place - (float)best) / 4;
    const float template_energy = energy_of(template_slopes);
    const float norm =
        sqrtf(template_energy) * sqrtf(energy_of(window->slopes + MATCH_START + best));
    if (!(product > 0 && norm > 0)) {
        return (qrs_fit){0, 0, 0};
    }
    return (qrs_fit){min_f(product / norm, 1), place - QRS_MAX_LAG_TICKS,
                     product / template_energy};
}

qrs_fit pep_qrs_shape_start(qrs_shape *self, const qrs_window *window) {
    const qrs_fit fit = {1, 0, sqrtf(energy_of(window->slopes + QRS_MAX_LAG_TICKS + MATCH_START))};
    *self = (qrs_shape){0};
    pep_qrs_shape_learn(self, window, fit);
    return fit;
}

void pep_qrs_shape_learn(qrs_shape *self, const qrs_window *window, qrs_fit fit) {
    float aligned[QRS_TICKS];
    pep_vector_sample_at(window->samples, QRS_MAX_LAG_TICKS + fit.lag, aligned, QRS_TICKS);
    self->beats += self->beats < QRS_MEMORY_BEATS;
    pep_vector_blend(self->samples, aligned, fit.gain > 0 ? 1 / fit.gain : 0,
                     1 / (float)self->beats, QRS_TICKS);
    if (self->beats <= QRS_SETTLING_BEATS) {
        pep_qrs_marks_choose(self->samples, &self->marks);
    } else {
        pep_qrs_marks_follow(self->samples, &self->marks);
    }
}
