#include "timing/wave_tracker.h"

#include "dsp/kernels.h"
#include "dsp/sinc.h"
#include "dsp/vector.h"

#include <math.h>
#include <string.h>

enum {
    LEARNING_BEATS = 5,  /* the fewest that make a template */
    LATEST_BEATS = 6,    /* memory of the average that watches for a change */
    PATIENCE_BEATS = 24, /* after this many without a template, the wave is just not there */
    MEMORY_BEATS = 24,   /* of the template */
    MISSES_TO_RELEARN = 5,
    NEEDED_BEFORE_MS = 40, /* samples that must be sound, before R and after the landmark */
    NEEDED_AFTER_MS = 100,
    USUAL_LANDMARK_MS = 120,
    MOST_EARLY_SHIFT = TICKS(140)
};

/* An average of n beats of noise keeps 1 / n of their energy. A wave is there if it keeps this many
 * times as much, which noise does once in some thousand tries. */
static const float COHERENT_GAIN = TUNE(CO, 2.8f);
static const float LEAST_LIKENESS = TUNE(LL, 0.4f);
/* Below this likeness to the latest beats' average, the template is of another posture. */
static const float SAME_POSTURE = TUNE(SP, 0.6f);
static const float SHIFT_GAIN = TUNE(SH, 0.3f);
/* A neighbouring wave can pass for the right one. So a beat that is a quarter of the wave's period
 * from its expected place counts only if it fits about as well as beats usually do. */
static const float JUMP_RADIANS = TUNE(JM, 1.57f);
static const float JUMP_MISFIT = TUNE(JF, 1.5f);
/* Student's t for the dozen degrees of freedom in one beat's residual, two of which the fit took.
 */
static const float COVERAGE_FACTOR = TUNE(CF, 2.35f);

void pep_tracker_init(wave_tracker *self, const sensor_rules *rules, const pep_config *config) {
    *self = (wave_tracker){
        .rules = rules, .skew = config->skew_ms / TICK_MS, .max_u95_ms = config->max_u95_ms};
    pep_sinc_band_pass(rules->low_hz / TICK_HZ, rules->high_hz / TICK_HZ, self->taps, WAVE_TAPS);
    for (int k = 0; config->invert_wave && k < WAVE_TAPS; k++) {
        self->taps[k] = -self->taps[k];
    }
    pep_tracker_forget(self, false);
}

void pep_tracker_forget(wave_tracker *self, bool announce) {
    self->had_template = announce && (self->had_template || self->has_template);
    self->has_template = false;
    self->latest = (wave_average){{0}, 0};
    self->beats_without_template = 0;
    self->shift = 0;
    self->flags = 0;
    pep_matcher_init(&self->matcher, self->rules->low_hz == 0);
}

/* The place of R in a window that lies `shift` later than the nominal one. */
static float place_of_r(const wave_tracker *self, float shift) {
    return -(float)TICKS(self->rules->start_ms) - shift;
}

wave_view pep_tracker_template(const wave_tracker *self) {
    return (wave_view){self->template.samples, place_of_r(self, self->shift), self->rr_ms};
}

static bool choose_landmark(wave_tracker *self) {
    const wave_view view = pep_tracker_template(self);
    self->flags = (self->had_template ? PEP_FLAG_RELEARNED : 0U) |
                  (self->rules->looks_upside_down(&view) ? PEP_FLAG_UPSIDE_DOWN : 0U);
    return self->rules->choose(&view, &self->landmark);
}

void pep_tracker_rewind(wave_tracker *self) {
    self->latest.beats = 0;
    self->beats_without_template = self->misses = 0;
    self->had_template = false;
    self->has_template = self->has_template && choose_landmark(self);
    self->shift = 0; /* where the beats lay that the template started from */
}

int pep_tracker_reach(const wave_tracker *self) {
    return TICKS(self->rules->start_ms) + MOST_LATE_SHIFT + round_int(self->skew) + 2 + WAVE_TICKS +
           WAVE_SLACK + WAVE_TAPS / 2;
}

/* One beat, filtered into `window`. */
typedef struct {
    float shift;  /* of the window, whose ends are whole ticks */
    float energy; /* of its early systole, before it was scaled to 1 */
} cut;

/* Slow waves are measured by their slope, since their level drifts with breathing. */
static float systolic_energy(const wave_tracker *self, const float *samples) {
    enum { COUNT = TICKS(256) };
    const float *systole =
        samples + round_int(place_of_r(self, 0)) + TICKS(self->rules->start_ms + 80);
    const int reach = self->matcher.by_slope ? (int)TUNE(RE, 6) : 2;
    float slopes[COUNT];
    for (int i = 0; i < COUNT; i++) {
        slopes[i] = systole[i + reach] - systole[i - reach];
    }
    return pep_kernel_dot(slopes, slopes, COUNT);
}

static cut cut_beat(wave_tracker *self, const history *wave, const qrs_beat *qrs) {
    const float r = qrs->r_fraction + self->skew;
    const int offset = round_int(r + min_f(self->shift, MOST_LATE_SHIFT));
    const tick first =
        tick_plus(qrs->r, TICKS(self->rules->start_ms) + offset - WAVE_SLACK - WAVE_TAPS / 2);
    pep_kernel_slide(self->taps, WAVE_TAPS,
                     pep_history_read(wave, first, WAVE_READ_TICKS, self->read), self->window,
                     WAVE_WINDOW_TICKS);
    const cut beat = {(float)offset - r, systolic_energy(self, self->window + WAVE_SLACK)};
    const float scale = beat.energy > 0 ? 1 / sqrtf(beat.energy) : 0;
    float level = 0;
    for (int i = 0; self->matcher.by_slope && i < WAVE_WINDOW_TICKS; i++) {
        level += self->window[i] / WAVE_WINDOW_TICKS;
    }
    for (int i = 0; i < WAVE_WINDOW_TICKS; i++) {
        self->window[i] = (self->window[i] - level) * scale;
    }
    return beat;
}

/* Leaves the beat in `read`, moved earlier by `lag`. */
static const float *align(wave_tracker *self, float lag) {
    pep_vector_sample_at(self->window, WAVE_SLACK + clamp_f(lag, 1 - WAVE_SLACK, WAVE_SLACK - 2),
                         self->read, WAVE_TICKS);
    return self->read;
}

static void add_to(wave_average *average, const float *samples, float weight, float memory) {
    average->beats = min_f(average->beats + weight, memory);
    pep_vector_blend(average->samples, samples, 1, weight / average->beats, WAVE_TICKS);
}

static bool latest_is_coherent(const wave_tracker *self) {
    return self->latest.beats >= LEARNING_BEATS &&
           systolic_energy(self, self->latest.samples) * self->latest.beats > COHERENT_GAIN;
}

static void adopt_latest(wave_tracker *self) {
    self->had_template |= self->has_template;
    self->template = self->latest;
    self->has_template = choose_landmark(self);
    self->likenesses = (recent){0};
    self->misses = 0;
}

/* Watches the latest beats: they make the first template, and replace one that no longer fits. */
static void watch(wave_tracker *self, const cut *beat) {
    add_to(&self->latest, align(self, self->shift - beat->shift), 1,
           self->has_template ? LATEST_BEATS : PATIENCE_BEATS);
    if (!self->has_template) {
        self->beats_without_template += self->beats_without_template < PATIENCE_BEATS;
        if (latest_is_coherent(self)) {
            adopt_latest(self);
        }
    } else if (self->misses >= MISSES_TO_RELEARN && latest_is_coherent(self) &&
               pep_matcher_likeness(&self->matcher, self->latest.samples, 0, 1) < SAME_POSTURE) {
        pep_tracker_forget(self, true);
    }
}

static pep_beat_status fault_in(const wave_tracker *self, const history *wave,
                                const qrs_beat *qrs) {
    const wave_view view = pep_tracker_template(self);
    const float landmark_ms =
        self->has_template ? wave_ms(&view, self->landmark) : USUAL_LANDMARK_MS;
    const tick r = tick_plus(qrs->r, round_int(self->skew));
    const tick first = r - TICKS(NEEDED_BEFORE_MS);
    const tick last = tick_plus(r, round_int((landmark_ms + NEEDED_AFTER_MS) / TICK_MS));
    if (pep_history_has(wave, FAULT_GAP, first, last)) {
        return PEP_BEAT_GAP;
    }
    return pep_history_has(wave, FAULT_CLIPPED, first, last) ? PEP_BEAT_CLIPPED : PEP_BEAT_OK;
}

static bool is_credible(const wave_tracker *self, wave_fit fit, float jump) {
    const float usual_misfit = 1 - self->likenesses.median;
    return fit.likeness >= LEAST_LIKENESS &&
           (fabsf(jump) * pep_matcher_frequency(&self->matcher) < JUMP_RADIANS ||
            1 - fit.likeness < JUMP_MISFIT * usual_misfit);
}

/* Adds an aligned beat to the template, and keeps the landmark on its wave. */
static void learn(wave_tracker *self, const float *aligned, wave_fit fit, float shift) {
    recent_add(&self->likenesses, fit.likeness);
    const float weight = min_f((1.001f - self->likenesses.median) / (1.001f - fit.likeness), 1);
    add_to(&self->template, aligned, weight, MEMORY_BEATS);
    self->shift += SHIFT_GAIN * weight * (shift - self->shift);
    const wave_view view = pep_tracker_template(self);
    if (!self->rules->follow(&view, &self->landmark)) {
        self->had_template = true;
        self->has_template = choose_landmark(self);
    }
    if (!within(wave_ms(&view, self->landmark), self->rules->earliest_ms, self->rules->latest_ms) ||
        !within(self->shift, -MOST_EARLY_SHIFT, MOST_LATE_SHIFT + WAVE_SLACK / 2.0f)) {
        pep_tracker_forget(self, true);
    }
}

static float bend_at_landmark(const wave_tracker *self) {
    const float *at = self->template.samples + round_int(self->landmark);
    return fabsf(at[-1] - 2 * at[0] + at[1]);
}

static wave_timing match(wave_tracker *self, const cut *beat, const qrs_beat *qrs,
                         pep_beat *result) {
    wave_timing timing = {NAN, {NAN, NAN}};
    const wave_fit fit = pep_matcher_fit(&self->matcher, self->window, self->shift - beat->shift);
    const float shift = beat->shift + fit.lag;
    result->quality = fit.likeness;
    result->status = PEP_BEAT_NOISY;
    if (!is_credible(self, fit, shift - self->shift)) {
        return timing;
    }
    const float *aligned = align(self, fit.lag);
    const wave_error error = pep_matcher_error(&self->matcher, self->template.samples, aligned);
    /* The landmark's own place is uncertain too: by one beat's error at that extremum, over the
     * beats. */
    const float bend = bend_at_landmark(self);
    const float place_variance = self->matcher.by_slope ? 0
                                                        : square_f(error.noise_slope / bend) /
                                                              (TUNE(PV, 2) * self->template.beats);
    const float u95_ms =
        COVERAGE_FACTOR *
        sqrtf((error.lag_variance + place_variance) * (TICK_MS * TICK_MS) + qrs->variance_ms2);
    if (u95_ms <= TUNE(MU, 15)) {
        const wave_view template = pep_tracker_template(self);
        const wave_view own = {aligned, place_of_r(self, shift), self->rr_ms};
        const float size = error.size * sqrtf(beat->energy);
        timing =
            (wave_timing){wave_ms(&own, self->landmark),
                          {bend * size * (TICK_HZ * TICK_HZ), error.noise_slope * size * TICK_HZ}};
        result->status = PEP_BEAT_OK;
        result->u95_ms = u95_ms;
        result->flags |= self->flags;
        result->landmark_ms[self->rules->landmark] = timing.landmark_ms;
        self->flags &= ~(uint32_t)PEP_FLAG_RELEARNED;
        if (self->find_others) {
            self->find_others(&template, &own, self->landmark, result->landmark_ms);
        }
    }
    learn(self, aligned, fit, shift);
    return timing;
}

wave_timing pep_tracker_time(wave_tracker *self, const history *wave, const qrs_beat *qrs,
                             pep_beat *beat) {
    wave_timing timing = {NAN, {NAN, NAN}};
    if (qrs->new_origin) {
        pep_tracker_forget(self, true);
    }
    beat->status = qrs->status != PEP_BEAT_OK ? qrs->status : fault_in(self, wave, qrs);
    if (beat->status != PEP_BEAT_OK) {
        return timing;
    }
    self->rr_ms = qrs->usual_rr_ms;
    const cut own = cut_beat(self, wave, qrs);
    if (!(own.energy > 0)) {
        beat->status = PEP_BEAT_NO_EVENT;
        return timing;
    }
    if (self->has_template) {
        pep_matcher_aim(&self->matcher, self->template.samples,
                        round_int(self->landmark) + TICKS(self->rules->focus_ms));
        timing = match(self, &own, qrs, beat);
        self->misses = beat->status == PEP_BEAT_OK
                           ? max_int(self->misses - 1, 0)
                           : min_int(self->misses + 1, 2 * MISSES_TO_RELEARN);
    } else {
        beat->status =
            self->beats_without_template < PATIENCE_BEATS ? PEP_BEAT_LEARNING : PEP_BEAT_NO_EVENT;
    }
    watch(self, &own);
    return timing;
}
