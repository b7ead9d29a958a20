#include "timing/wave_axes.h"

#include "dsp/vector.h"
#include "timing/choice_tuning.h"
#include "timing/estimator_state.h"

#include <string.h>

/* The slope of the logarithm of a match's likelihood, where its correlation usually is. */
static float weight_of_axis(const recent *correlations) {
    const float usual = clamp_f(correlations->median, 0, AXIS_GREATEST_CORRELATION);
    return usual / (1 - square_f(usual));
}

static bool is_ready(const wave_axis *axis) {
    return axis->is_sound && axis->average.beats >= AXIS_LEARNING_BEATS;
}

static void forget(wave_axes *self) {
    self->main_correlations = (recent){0};
    for (int i = 0; i < self->front.channel_count; i++) {
        self->axes[i].average.beats = 0;
        self->axes[i].correlations = (recent){0};
    }
    self->has_templates = true;
}

static void match_axis(wave_axis *axis, const history *ticks, tick start, int centre) {
    axis->is_sound =
        pep_fault_status(ticks, tick_plus(start, centre), WAVE_FAULT_RADIUS_TICKS) == PEP_BEAT_OK;
    if (axis->is_sound) {
        pep_cutter_cut(&axis->cutter, ticks, start);
        axis->is_sound = axis->cutter.amplitude > 0;
    }
    if (is_ready(axis)) {
        pep_matcher_prepare(&axis->matcher, axis->average.samples, centre);
        pep_matcher_correlate(&axis->matcher, axis->cutter.window, axis->correlation);
    }
}

static void join(wave_axes *self, tick start, int centre, float *correlation) {
    if (!self->has_templates) {
        forget(self);
    }
    memcpy(self->main_correlation, correlation, sizeof self->main_correlation);
    float total = weight_of_axis(&self->main_correlations);
    for (int i = 0; i < self->front.channel_count; i++) {
        wave_axis *axis = &self->axes[i];
        match_axis(axis, self->front.channels[i].ticks, start, centre);
        const float weight = is_ready(axis) ? weight_of_axis(&axis->correlations) : 0;
        if (weight > 0) {
            total += weight;
            pep_vector_blend(correlation, axis->correlation, 1, weight / total, WAVE_LAGS);
        }
    }
}

static float learn_lag(wave_axes *self, float lag, float lag_variance) {
    const int nearest = round_int(lag) + WAVE_MAX_LAG_TICKS;
    float precision = 1 / lag_variance;
    pep_recent_add(&self->main_correlations, self->main_correlation[nearest]);
    for (wave_axis *axis = self->axes; axis < self->axes + self->front.channel_count; axis++) {
        if (!axis->is_sound) {
            continue;
        }
        const float *aligned = pep_cutter_align(&axis->cutter, lag);
        if (is_ready(axis)) {
            pep_recent_add(&axis->correlations, axis->correlation[nearest]);
        }
        if (is_ready(axis) && axis->correlation[nearest] >= WAVE_MIN_CORRELATION) {
            const wave_error error =
                pep_matcher_error(&axis->matcher, axis->average.samples, aligned, 0);
            precision += error.lag_variance > 0 ? 1 / error.lag_variance : 0;
        }
        pep_average_add(&axis->average, aligned, 1, WAVE_MEMORY_BEATS);
    }
    return min_f(AXIS_SHARED_NOISE_RATIO / precision, lag_variance);
}

static bool can_have_axes(const pep_config *config, size_t count) {
    return !pep_config_problem(config) && count >= 1 && count <= PEP_MAX_AXES &&
           (config->sensor == PEP_SENSOR_BCG || config->sensor == PEP_SENSOR_SCG);
}

static wave_axes *lay_out_axes(arena *memory, const pep_config *config, size_t count) {
    wave_axes *self = ARENA_ARRAY(memory, wave_axes, 1);
    const front_end front = pep_front_end_lay_out(memory, config, (int)count);
    if (self) {
        memset(self, 0, sizeof *self);
        self->front = front;
    }
    return self;
}

size_t pep_estimator_axes_size(const pep_config *config, size_t count) {
    if (!can_have_axes(config, count)) {
        return 0;
    }
    arena counted = arena_counting();
    lay_out_axes(&counted, config, count);
    return arena_size(&counted);
}

pep_status pep_estimator_enable_axes(pep_estimator *estimator, size_t count, void *memory,
                                     size_t size) {
    if (!estimator || !memory || !can_have_axes(&estimator->config, count)) {
        return PEP_ERROR_ARGUMENT;
    }
    if (pep_front_end_samples(&estimator->front) > 0) {
        return PEP_ERROR_STATE;
    }
    arena room = arena_in(memory);
    const pep_config *config = &estimator->config;
    wave_axes *self =
        size < pep_estimator_axes_size(config, count) ? NULL : lay_out_axes(&room, config, count);
    if (!self) {
        return PEP_ERROR_MEMORY;
    }
    self->join = join;
    self->learn = learn_lag;
    pep_front_end_design(&self->front, config);
    pep_front_end_restart(&self->front, false);
    for (size_t i = 0; i < count; i++) {
        pep_cutter_init(&self->axes[i].cutter, estimator->tracker->template.rules, false);
        pep_matcher_init(&self->axes[i].matcher);
    }
    estimator->tracker->axes = self;
    return PEP_OK;
}

pep_status pep_estimator_push_axes(pep_estimator *estimator, const float *ecg, const float *wave,
                                   const float *const *axes, size_t stride, size_t count,
                                   pep_beat_callback on_beat, void *context) {
    if (!estimator || !ecg || !wave || !axes || !stride || !on_beat) {
        return PEP_ERROR_ARGUMENT;
    }
    const front_end *front = estimator_axes(estimator);
    if (!front) {
        return PEP_ERROR_STATE;
    }
    sample_source sources[ALL_SOURCES] = {{ecg, NULL, stride}, {wave, NULL, stride}};
    for (int i = 0; i < front->channel_count; i++) {
        sources[MOST_CHANNELS + i] = (sample_source){axes[i], NULL, stride};
    }
    pep_estimator_feed(estimator, sources, count, on_beat, context);
    return PEP_OK;
}
