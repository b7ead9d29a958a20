/* Each cause of doubt has a size, on a scale where 1 is enough for a warning. The score adds them
 * as independent errors add. docs/accuracy.md says how well it finds the marks that are wrong. */
#include "doubts.h"

#include "other_places.h"

#include <math.h>

/* A smaller cause still counts towards the score, but is not worth a reader's time. */
static const double LEAST_TOLD = 0.5;

/* Even at a sharp foot, the greatest second derivative comes this long after the third. */
static const double USUAL_BEND_MS = 10;

/* The size of each cause is 1 at these values. */
static const double RULES_APART_MS = 20;     /* beyond USUAL_BEND_MS */
static const double HEIGHT_OF_B = 0.4;       /* of the rise; above, it may be a shoulder of C */
static const double SWING_AT_QRS = 1;        /* of the rise */
static const double AMBIGUOUS_SHARE = 0.5;   /* so that the median may be on either wave */
static const double NOISE_OF_AVERAGE = 0.1;  /* of the wave: as deep as a notch that decides B */
static const double QUARTILES_APART_MS = 30; /* about the way to a neighbouring wave */
static const double UNSHARED_MOVE_MS = 10;   /* as large as the effect of a stressor */

/* Wide of what a healthy heart gives from rest to exercise, yet within what physiology.c allows. */
static const double LEAST_USUAL_PEP_MS = 20, GREATEST_USUAL_PEP_MS = 170; /* from R */
static const double LEAST_USUAL_LVET_MS = 120, GREATEST_USUAL_LVET_MS = 400;

typedef struct {
    const pep_analysis *of;
    const pep_ensemble *ensemble;
    pep_doubt doubt;
    double sizes[MOST_REASONS]; /* of its reasons */
} scoring;

/* Keeps the reasons with the largest first. A cause of unknown size is none. */
PRINTF_LIKE(3) static void weigh(scoring *self, double size, const char *format, ...) {
    pep_doubt *doubt = &self->doubt;
    doubt->score = hypot(doubt->score, fmax(size, 0));
    const bool is_full = doubt->reason_count == MOST_REASONS;
    if (!(size >= (is_full ? self->sizes[MOST_REASONS - 1] : LEAST_TOLD))) {
        return;
    }
    size_t at = is_full ? MOST_REASONS - 1 : doubt->reason_count++;
    for (; at > 0 && self->sizes[at - 1] < size; at--) {
        self->sizes[at] = self->sizes[at - 1];
        doubt->reasons[at] = doubt->reasons[at - 1];
    }
    va_list values;
    va_start(values, format);
    self->sizes[at] = size;
    doubt->reasons[at] = pep_format_list(self->of->job, format, values);
    va_end(values);
}

static pep_column_summary summary_of(const scoring *self, const char *column) {
    return pep_beat_store_summary(self->of->beats, self->ensemble->rows, column);
}

/* The wave's greatest value less its least. */
static double swing_between(const pep_ensemble *ensemble, double from_ms, double to_ms) {
    double least = NAN;
    double greatest = NAN;
    for (int i = pep_point_at(from_ms); i <= pep_point_at(to_ms); i++) {
        least = fmin(least, (double)ensemble->wave[i]);
        greatest = fmax(greatest, (double)ensemble->wave[i]);
    }
    return greatest - least;
}

static void weigh_the_beats(scoring *self, const pep_column_summary *pep) {
    const pep_ensemble *ensemble = self->ensemble;
    const size_t all = ensemble->rows.end - ensemble->rows.first;
    const double sound = (double)ensemble->beats;
    const double too_few = FEWEST_TIMED / sound;
    weigh(self, fmax(too_few, 1 - sound / (double)all),
          "The average is of only %zu beat%s, out of %zu.", ensemble->beats,
          plural(ensemble->beats), all);

    const double mark_ms = ensemble->marks_ms[MARK_EJECTION];
    const double noise = (double)ensemble->wave_sd[pep_point_at(mark_ms)] / sqrt(sound) /
                         swing_between(ensemble, mark_ms, mark_ms + LONGEST_RISE_MS);
    weigh(self, isfinite(noise) ? noise / NOISE_OF_AVERAGE : 0,
          "The beats are noisy: their average is uncertain by %.0f %% of its height.", 100 * noise);

    const double apart_ms = pep->upper_quartile - pep->lower_quartile;
    weigh(self, apart_ms / QUARTILES_APART_MS,
          "The beats disagree: the middle half of their PEPs spans %.0f ms.", apart_ms);
}

/* Returns where the other wave lies after R, or NaN. */
static double weigh_the_rival(scoring *self, const pep_column_summary *pep) {
    const pep_column_summary rival = summary_of(self, "rival_ms");
    const double share = (double)rival.moments.count / (double)pep->moments.count;
    const double later_ms = rival.median - pep->median;
    weigh(self, share / AMBIGUOUS_SHARE,
          "In %.0f %% of the beats, a place %.0f ms %s is nearly as likely.", 100 * share,
          fabs(later_ms), later_ms > 0 ? "later" : "earlier");
    return self->ensemble->marks_ms[MARK_EJECTION] + later_ms;
}

static void weigh_the_intervals(scoring *self) {
    const double *marks_ms = self->ensemble->marks_ms;
    const double pep_ms = marks_ms[MARK_EJECTION];
    weigh(self, pep_ms < LEAST_USUAL_PEP_MS || pep_ms > GREATEST_USUAL_PEP_MS,
          "A PEP of %.0f ms from R is implausible.", pep_ms);
    const double lvet_ms = marks_ms[MARK_X] - pep_ms;
    weigh(self, lvet_ms < LEAST_USUAL_LVET_MS || lvet_ms > GREATEST_USUAL_LVET_MS,
          "An LVET of %.0f ms is implausible.", lvet_ms);
}

static void weigh_the_foot(scoring *self, const pep_rise *rise) {
    const pep_ensemble *ensemble = self->ensemble;
    const double b_ms = ensemble->marks_ms[MARK_EJECTION];
    const double first_ms = fmin(b_ms, fmin(rise->third_derivative_ms, rise->second_derivative_ms));
    const double last_ms = fmax(b_ms, fmax(rise->third_derivative_ms, rise->second_derivative_ms));
    weigh(self, (last_ms - first_ms - USUAL_BEND_MS) / RULES_APART_MS,
          "The rise has no sharp foot: the usual rules put B from %.0f to %.0f ms after R.",
          first_ms, last_ms);
    weigh(self, rise->height_of_b / HEIGHT_OF_B,
          "B is on a notch %.0f %% of the way up to C, and the rise begins before it.",
          100 * rise->height_of_b);
}

/* No blood moves that fast so early, so a swing there is the ECG, picked up by the leads. */
static void weigh_the_crosstalk(scoring *self, const pep_rise *rise) {
    const double swing = swing_between(self->ensemble, -20, 20) / rise->height;
    weigh(self, swing / SWING_AT_QRS,
          "dZ/dt swings by %.0f %% of its rise during the QRS, so the ECG may leak into it.",
          100 * swing);
}

/* A change of contractility moves the whole rise, and C at least as far as B. */
static void weigh_the_move(scoring *self, const double *before_ms) {
    const double b_ms = self->ensemble->marks_ms[MARK_EJECTION] - before_ms[MARK_EJECTION];
    const double c_ms = self->ensemble->marks_ms[MARK_C] - before_ms[MARK_C];
    if (!isnan(c_ms)) {
        weigh(self, fmax(b_ms - fmax(c_ms, 0), fmin(c_ms, 0) - b_ms) / UNSHARED_MOVE_MS,
              "Since the period before, B has moved by %+.0f ms and C by %+.0f ms.", b_ms, c_ms);
    }
}

static void weigh_impedance(scoring *self, const double *before_ms, pep_places *places) {
    if (isnan(self->ensemble->marks_ms[MARK_C])) {
        weigh(self, 1, "The average has no peak that could be C.");
        return;
    }
    const pep_rise rise = pep_rise_survey(self->ensemble, places);
    weigh_the_foot(self, &rise);
    weigh_the_crosstalk(self, &rise);
    if (before_ms) {
        weigh_the_move(self, before_ms);
    }
}

pep_doubt pep_ensemble_doubt(const pep_analysis *of, const pep_ensemble *ensemble,
                             const double *before_ms) {
    scoring self = {.of = of, .ensemble = ensemble};
    pep_places places = {.mark_ms = ensemble->marks_ms[MARK_EJECTION]};
    /* It has no figure that could be wrong, and nothing that a person could mend. */
    if (!ensemble->beats || isnan(places.mark_ms)) {
        self.doubt.reasons[self.doubt.reason_count++] = "No beat could be timed.";
        return self.doubt;
    }
    const pep_column_summary pep = summary_of(&self, "pep_ms");
    weigh_the_beats(&self, &pep);
    pep_places_add(&places, weigh_the_rival(&self, &pep));
    weigh_the_intervals(&self);
    if (of->sensor == PEP_SENSOR_ICG) {
        weigh_impedance(&self, before_ms, &places);
    } else {
        pep_places_add_peaks(&places, ensemble, of->sensor == PEP_SENSOR_SCG ? 1 : -1);
    }
    for (size_t i = 0; i < places.count; i++) {
        self.doubt.candidates_ms[self.doubt.candidate_count++] = places.ms[i];
    }
    self.doubt.in_doubt = self.doubt.score >= 1 && self.doubt.reason_count;
    return self.doubt;
}
