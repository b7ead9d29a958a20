/* The running template, taken once for each of its memories, is a sharp average of that stretch.
 * Stretches of one shape are merged, so a day takes no more room than a minute. */
#include "timing/learner.h"

#include "dsp/kernels.h"
#include "dsp/vector.h"
#include "timing/estimator_state.h"

#include <math.h>

size_t pep_learner_size(void) {
    return sizeof(pep_learner) + ARENA_ALIGNMENT;
}

pep_status pep_learner_init(pep_learner **learner, void *memory, size_t size) {
    if (!learner || !memory) {
        return PEP_ERROR_ARGUMENT;
    }
    if (size < pep_learner_size()) {
        return PEP_ERROR_MEMORY;
    }
    pep_learner *self = *learner = (void *)arena_in(memory).base;
    self->sensor = PEP_SENSOR_NONE;
    self->count = 0;
    self->stretch_beats = 0;
    self->latest_sample = 0;
    self->qrs_beats = self->run_beats = 0;
    return PEP_OK;
}

float pep_shapes_correlation(const profile_shape *one, const profile_shape *other) {
    const float *a = one->samples + WAVE_ACTIVE_START_TICKS;
    const float *b = other->samples + WAVE_ACTIVE_START_TICKS;
    const float norm =
        sqrtf(pep_kernel_dot(a, a, WAVE_MATCH_TICKS) * pep_kernel_dot(b, b, WAVE_MATCH_TICKS));
    return norm > 0 ? pep_kernel_dot(a, b, WAVE_MATCH_TICKS) / norm : 0;
}

/* Returns the place of the best, or NaN if there is none. */
static float list_candidates(learnt_shape *of, const sensor_rules *rules) {
    const wave_view view = shape_view(&of->shape, rules);
    wave_candidates *found = &of->candidates;
    found->count = 0;
    rules->list(&view, found);
    const int best = pep_candidates_best(found, NO_CANDIDATE);
    if (best == NO_CANDIDATE) {
        return NAN;
    }
    const float best_score = found->scores[best];
    for (int c = 0; c < found->count; c++) {
        found->scores[c] = max_f(found->scores[c] - best_score, -LEARNER_SCORE_FLOOR);
    }
    return found->places[best];
}

static float dissent_from(const learnt_shape *part, float own_best, float joint_best) {
    return fabsf(own_best - joint_best) <= CHOICE_SAME_WAVE_TICKS
               ? part->dissent
               : part->shape.beats - part->dissent;
}

static void merge(learnt_shape *into, learnt_shape *other, const sensor_rules *rules) {
    const float bests[] = {list_candidates(into, rules), list_candidates(other, rules)};
    const learnt_shape before = *into;
    const float share = other->shape.beats / (into->shape.beats + other->shape.beats);
    pep_vector_blend(into->shape.samples, other->shape.samples, 1, share, WAVE_TICKS);
    into->shape.rr_ms += share * (other->shape.rr_ms - into->shape.rr_ms);
    const float joint_best = list_candidates(into, rules);
    if (isnan(joint_best)) {
        *into = before;
    } else {
        into->dissent =
            dissent_from(&before, bests[0], joint_best) + dissent_from(other, bests[1], joint_best);
    }
    into->shape.beats += other->shape.beats;
}

/* The other shape that is most like `index`, among those that are not `left_out`. */
static int nearest_shape(const pep_learner *self, int index, const bool *left_out,
                         float *correlation) {
    int nearest = index;
    *correlation = -INFINITY;
    for (int i = 0; i < self->count; i++) {
        const float own =
            i == index || left_out[i]
                ? -INFINITY
                : pep_shapes_correlation(&self->shapes[i].shape, &self->shapes[index].shape);
        nearest = own > *correlation ? i : nearest;
        *correlation = max_f(own, *correlation);
    }
    return nearest;
}

/* The shape that would be missed least: of few beats, and much like another. */
static int least_needed(const pep_learner *self, const bool *left_out) {
    int least = 0;
    float least_loss = INFINITY;
    for (int i = 0; i < self->count; i++) {
        float correlation = 0;
        nearest_shape(self, i, left_out, &correlation);
        const float loss = sqrtf(self->shapes[i].shape.beats) * (1 - correlation);
        if (!left_out[i] && loss < least_loss) {
            least = i;
            least_loss = loss;
        }
    }
    return least;
}

static void end_stretch(pep_learner *self) {
    static const bool NONE_LEFT_OUT[LEARNER_MOST_SHAPES + 1] = {false};
    const sensor_rules *rules = pep_sensor_rules(self->sensor);
    if (!(self->stretch_beats > 0)) {
        return;
    }
    learnt_shape *added = &self->shapes[self->count];
    pep_choice_shape(&self->choice, &self->template, &added->shape);
    added->shape.beats = self->stretch_beats;
    added->dissent = self->stretch_beats = 0;
    if (isnan(list_candidates(added, rules))) {
        return;
    }
    int merged = self->count++;
    float correlation = 0;
    int nearest = nearest_shape(self, merged, NONE_LEFT_OUT, &correlation);
    if (correlation < LEARNER_SAME_SHAPE_CORRELATION) {
        if (self->count <= LEARNER_MOST_SHAPES) {
            return;
        }
        merged = least_needed(self, NONE_LEFT_OUT);
        nearest = nearest_shape(self, merged, NONE_LEFT_OUT, &correlation);
    }
    merge(&self->shapes[nearest], &self->shapes[merged], rules);
    self->shapes[merged] = self->shapes[--self->count];
}

pep_status pep_learner_observe(pep_learner *learner, const pep_estimator *estimator,
                               const pep_beat *beat) {
    if (!learner || !estimator || !beat || !estimator_has_landmark(estimator) ||
        (learner->sensor != PEP_SENSOR_NONE && learner->sensor != estimator->config.sensor)) {
        return PEP_ERROR_ARGUMENT;
    }
    const wave_tracker *tracker = estimator->tracker;
    learner->sensor = estimator->config.sensor;
    if (beat->status != PEP_BEAT_OK || !tracker->has_template) {
        return PEP_OK;
    }
    const bool new_template =
        (beat->flags & (PEP_FLAG_RELEARNED | PEP_FLAG_CORRECTED)) == PEP_FLAG_RELEARNED;
    if (new_template || beat->r.sample < learner->latest_sample) {
        end_stretch(learner);
        learner->run_beats = 0;
    }
    learner->latest_sample = beat->r.sample;
    if (++learner->run_beats > learner->qrs_beats) {
        learner->qrs = estimator->detector.describer.dominant;
        learner->qrs_beats = learner->run_beats;
    }
    learner->template = tracker->template;
    learner->choice = tracker->choice;
    if (++learner->stretch_beats >= WAVE_MEMORY_BEATS) {
        end_stretch(learner);
    }
    return PEP_OK;
}

pep_status pep_learner_profile(pep_learner *learner, float near_ms, uint8_t *profile,
                               size_t *size) {
    if (!learner || !profile || !size || isinf(near_ms)) {
        return PEP_ERROR_ARGUMENT;
    }
    end_stretch(learner);
    if (!learner->count) {
        return PEP_ERROR_NO_RESULT;
    }
    pep_shapes_choose(learner->shapes, learner->count, pep_sensor_rules(learner->sensor), near_ms);
    bool left_out[LEARNER_MOST_SHAPES + 1] = {false};
    for (int kept = learner->count; kept > PROFILE_MOST_TEMPLATES; kept--) {
        left_out[least_needed(learner, left_out)] = true;
    }
    pep_profile_info info = {learner->sensor, .overruled = !isnan(near_ms), .valve_offset_ms = NAN,
                             .valve_u95_ms = NAN};
    for (int i = 0; i < learner->count; i++) {
        if (!left_out[i]) {
            pep_profile_write_shape(profile, info.template_count++, &learner->shapes[i].shape);
        }
    }
    pep_profile_write_header(profile, &info, &learner->qrs);
    *size = pep_profile_seal(profile);
    return pep_profile_problem(profile, *size) ? PEP_ERROR_NO_RESULT : PEP_OK;
}
