/* The R peaks of a picture's ECG trace, and the scale from their spacing. */
#include "doppler/scene.h"

#include "dsp/vector.h"

#include <math.h>

enum {
    HALF_QRS_MS = 32,
    LEAST_TRACE_RR_MS = 280,
    PUBLISHED_LEAST_RR_MS = 400,
    USUAL_SWEEP_S = 3, /* a first guess, where the scale is to come from the heart rate */
    SCALE_ROUNDS = 3
};

static const float LEAST_SHARE = 0.5f; /* of the sharpest peaks */
static const float LEAST_HEIGHT_PX = 1.5f;
/* Of two lobes that are within this ratio, R is the first: S is often as deep as R is tall. */
static const float COMPARABLE = 1.8f;
static const float TIP_SHARE = 0.3f; /* of R's height: its middle is that of this top part */

/* By how much each column stands above the trace half a QRS away. P and T are too blunt for that.
 */
static void measure_sharpness(const scene *self, int sign, float *sharpness) {
    const int reach = scene_px(self, HALF_QRS_MS);
    const float *rows = self->ecg_rows;
    for (int x = self->columns.first; x <= self->columns.last; x++) {
        const float before =
            (float)sign * (rows[max_int(x - reach, self->columns.first)] - rows[x]);
        const float after = (float)sign * (rows[min_int(x + reach, self->columns.last)] - rows[x]);
        sharpness[x] =
            min_f(before, after) > 0 ? (before + after) / 4 + min_f(before, after) / 2 : 0;
    }
}

static bool is_summit(const scene *self, const float *sharpness, int x) {
    const bool classic = self->config->method == PEP_DOPPLER_CLASSIC;
    const float reach_ms = classic ? PUBLISHED_LEAST_RR_MS : LEAST_TRACE_RR_MS;
    const pixel_range near = scene_columns(self, (float)x, -reach_ms, reach_ms);
    return sharpness[x] > 0 && pep_vector_extreme(sharpness, 1, near.first, near.last) == x;
}

/* The height of a typical R: the sharpest summit's, unless that one stands alone among three or
 * more. */
static float typical_height(const scene *self, const float *sharpness) {
    float top[3] = {0};
    for (int x = self->columns.first; x <= self->columns.last; x++) {
        float height = sharpness[x] > top[2] && is_summit(self, sharpness, x) ? sharpness[x] : 0;
        for (size_t i = 0; i < COUNT_OF(top); i++) {
            const float lower = min_f(top[i], height);
            top[i] = max_f(top[i], height);
            height = lower;
        }
    }
    return top[2] > LEAST_SHARE * top[1] && top[1] > top[0] / 4 ? top[1] : top[0];
}

static int choose_sign(const scene *self) {
    if (self->config->r_wave != PEP_DIRECTION_AUTO) {
        return self->config->r_wave == PEP_DIRECTION_UP ? 1 : -1;
    }
    float *up = self->line;
    float *down = self->other_line;
    measure_sharpness(self, 1, up);
    measure_sharpness(self, -1, down);
    const float upward = typical_height(self, up);
    const float downward = typical_height(self, down);
    if (max_f(upward, downward) > COMPARABLE * min_f(upward, downward)) {
        return upward > downward ? 1 : -1;
    }
    const int top = pep_vector_extreme(up, 1, self->columns.first, self->columns.last);
    const pixel_range complex = scene_columns(self, (float)top, -3 * HALF_QRS_MS, 3 * HALF_QRS_MS);
    return pep_vector_extreme(down, 1, complex.first, complex.last) < top ? -1 : 1;
}

/* The centroid of the tip, which also suits a tip that the scanner has cut flat. */
static float middle_of_tip(const scene *self, int x, float height) {
    const float sign = (float)-self->r_sign;
    const float *rows = self->ecg_rows;
    const pixel_range near = scene_columns(self, (float)x, -HALF_QRS_MS, HALF_QRS_MS);
    const int tip = pep_vector_extreme(rows, sign, near.first, near.last);
    const float floor = sign * rows[tip] - TIP_SHARE * height;
    float weight = 0;
    float moment = 0;
    for (int direction = -1; direction <= 1; direction += 2) {
        for (int at = tip + (direction > 0);
             at >= near.first && at <= near.last && sign * rows[at] > floor; at += direction) {
            weight += sign * rows[at] - floor;
            moment += (sign * rows[at] - floor) * (float)(at - tip);
        }
    }
    return (float)tip + (weight > 0 ? moment / weight : 0);
}

static void collect_beats(scene *self) {
    float *sharpness = self->line;
    self->r_sign = choose_sign(self);
    measure_sharpness(self, self->r_sign, sharpness);
    const float least = max_f(LEAST_SHARE * typical_height(self, sharpness), LEAST_HEIGHT_PX);
    self->beat_count = 0;
    for (int x = self->columns.first;
         x <= self->columns.last && self->beat_count < self->beat_capacity; x++) {
        if (sharpness[x] >= least && is_summit(self, sharpness, x)) {
            pep_doppler_beat *beat = &self->beats[self->beat_count++];
            *beat = (pep_doppler_beat){.status = PEP_BEAT_NO_EVENT,
                                       .x_r_px = middle_of_tip(self, x, sharpness[x]),
                                       .x_onset_px = NAN,
                                       .pep_ms = NAN,
                                       .u95_ms = NAN,
                                       .bound_ms = NAN};
            beat->rr_ms =
                self->beat_count > 1 ? scene_ms(self, beat->x_r_px - beat[-1].x_r_px) : NAN;
        }
    }
}

static bool take_scale_from_heart_rate(scene *self) {
    self->px_per_second = (float)(self->columns.last - self->columns.first) / USUAL_SWEEP_S;
    for (int round = 0; round < SCALE_ROUNDS; round++) {
        collect_beats(self);
        if (self->beat_count < 2) {
            return false;
        }
        const float span_px = self->beats[self->beat_count - 1].x_r_px - self->beats[0].x_r_px;
        self->px_per_second =
            span_px / (float)(self->beat_count - 1) * self->config->heart_rate_bpm / 60;
    }
    return true;
}

const char *pep_scene_find_r(scene *self) {
    self->px_per_second = self->config->px_per_second;
    if (self->px_per_second == 0 && !take_scale_from_heart_rate(self)) {
        return "the scale cannot come from the heart rate, as the ECG has fewer than two R peaks";
    }
    collect_beats(self);
    return self->beat_count ? NULL : "the ECG trace has no R peak";
}
