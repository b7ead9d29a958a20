#include "sim/anatomy.h"

#include "numeric.h"

#include <math.h>

static const double BUMP_REACH_SD = 6;      /* a Gaussian is 1.5e-8 of its height there */
static const double VISIBLE_REACH_SD = 2.5; /* and 4 % here, where an eye puts the QRS's ends */
static const double DIFFERENCE_MS = 0.05;   /* step of numerical derivatives */
static const double ECTOPIC_STRENGTH = 0.5; /* an early ventricle is half filled */
static const double ECTOPIC_DELAY_MS = 45;  /* and contracts slowly */

double pep_sim_wave_at(const sim_wave *wave, double time_ms) {
    double sum = 0;
    for (const sim_bump *bump = wave->bumps;
         bump < wave->bumps + SIM_MOST_BUMPS && bump->height != 0; bump++) {
        const double lag_ms = time_ms - bump->centre_ms;
        if (fabs(lag_ms) < BUMP_REACH_SD * bump->sd_ms) {
            sum += bump->height * exp(-0.5 * square(lag_ms / bump->sd_ms));
        }
    }
    return sum;
}

double pep_sim_wave_area(const sim_wave *wave, double until_ms) {
    double sum = 0;
    for (const sim_bump *bump = wave->bumps;
         bump < wave->bumps + SIM_MOST_BUMPS && bump->height != 0; bump++) {
        const double lag_sd = (until_ms - bump->centre_ms) / bump->sd_ms;
        sum += bump->height * bump->sd_ms * sqrt(PI / 2) * (1 + erf(lag_sd / sqrt(2)));
    }
    return sum;
}

/* The wave (order 0), its slope (1) or its second derivative (2). */
static double derivative(const sim_wave *wave, int order, double time_ms) {
    const double at = pep_sim_wave_at(wave, time_ms);
    if (order == 0) {
        return at;
    }
    const double before = pep_sim_wave_at(wave, time_ms - DIFFERENCE_MS);
    const double after = pep_sim_wave_at(wave, time_ms + DIFFERENCE_MS);
    return order == 1 ? (after - before) / (2 * DIFFERENCE_MS)
                      : (after - 2 * at + before) / square(DIFFERENCE_MS);
}

/* Climbs `sign` times that derivative from `time_ms` to its nearest maximum. */
static double summit(const sim_wave *wave, int order, double sign, double time_ms) {
    double best = sign * derivative(wave, order, time_ms);
    double step_ms = 2;
    while (fabs(step_ms) > 1e-3) {
        const double ahead = sign * derivative(wave, order, time_ms + step_ms);
        const double behind = sign * derivative(wave, order, time_ms - step_ms);
        if (fmax(ahead, behind) > best) {
            time_ms += ahead > behind ? step_ms : -step_ms;
            best = fmax(ahead, behind);
        } else {
            step_ms /= 2;
        }
    }
    return time_ms;
}

/* Neighbouring bumps pull a bump's extremum away from its centre. */
static double extremum(const sim_wave *wave, int bump) {
    return summit(wave, 0, wave->bumps[bump].height > 0 ? 1 : -1, wave->bumps[bump].centre_ms);
}

static void delay(sim_wave *wave, double by_ms) {
    for (int i = 0; i < SIM_MOST_BUMPS; i++) {
        wave->bumps[i].centre_ms += by_ms;
    }
}

static void pin(sim_wave *wave, int bump, double time_ms) {
    delay(wave, time_ms - extremum(wave, bump));
}

/* Weissler's regression of ejection time on heart rate, kept to the range where it holds. */
static double ejection_ms(const sim_physiology *body) {
    return fmin(fmax(413 - 1.7 * 60000 / body->rr_ms, 0.4 * fmin(body->rr_ms, 400)), 340);
}

/* How much a fast heart squeezes its waves: 1 at 70 a minute. */
static double squeeze(const sim_physiology *body) {
    return sqrt(ejection_ms(body) / 294);
}

static void shape_ecg(const sim_physiology *body, sim_wave *wave, pep_beat *truth) {
    enum { Q, R, S };
    const double k = sqrt(fmin(body->rr_ms, 1400) / 1000); /* Bazett: QT follows the root of RR */
    const sim_wave normal = {{{-24, 6, -0.12},
                              {0, 9, 1},
                              {25, 8, -0.28},
                              {-60 - 100 * k, 22 * k, 0.12},
                              {240 * k, 50 * k, 0.17},
                              {275 * k, 32 * k, 0.15}}};
    const sim_wave ventricular = {
        {{-35, 14, -0.2}, {0, 20, -1.3}, {60, 22, 0.35}, {260 * k, 60 * k, 0.5}}};
    *wave = body->ectopic ? ventricular : normal;
    pin(wave, R, 0);
    const sim_bump *bumps = wave->bumps;
    truth->qrs_onset_ms = (float)(bumps[Q].centre_ms - VISIBLE_REACH_SD * bumps[Q].sd_ms);
    truth->qrs_end_ms = (float)(bumps[S].centre_ms + VISIBLE_REACH_SD * bumps[S].sd_ms);
    truth->s_ms = body->ectopic ? NAN : (float)extremum(wave, S);
}

static void shape_bcg(const sim_physiology *body, sim_wave *wave, float *landmark_ms) {
    enum { H, I, J };
    const double k = squeeze(body);
    *wave = (sim_wave){
        {{-32 * k, 10 * k, 0.75},
         {0, 11 * k, -1},
         {64, 18, 0.9}, /* J and K wait for the pulse to cross the aorta, at any heart rate */
         {150, 24, -0.5},
         {ejection_ms(body), 14 * k, -0.15},
         {ejection_ms(body) + 40 * k, 18 * k, 0.18}}};
    pin(wave, I, body->pep_ms);
    landmark_ms[PEP_LANDMARK_I] = (float)body->pep_ms;
    landmark_ms[PEP_LANDMARK_J] = (float)extremum(wave, J);
}

static void shape_scg(const sim_physiology *body, sim_wave *wave, float *landmark_ms) {
    enum { MC, AO, MA, RE, AC, MO }; /* in the order of pep_landmark */
    const double k = squeeze(body);
    const double closing_ms = -fmax(0.68 * body->pep_ms, 34);
    *wave = (sim_wave){{{closing_ms, 9 * k, 0.45},
                        {0, 10 * k, 1},
                        {34 * k, 11 * k, -0.8},
                        {78 * k, 15 * k, 0.45},
                        {ejection_ms(body), 9 * k, 0.45},
                        {ejection_ms(body) + 40 * k, 11 * k, -0.35},
                        {closing_ms / 2, 9 * k, -0.65},
                        {ejection_ms(body) - 30 * k, 10 * k, -0.2}}};
    pin(wave, AO, body->pep_ms);
    for (int bump = MC; bump <= MO; bump++) {
        landmark_ms[PEP_LANDMARK_MC + bump] = (float)extremum(wave, bump);
    }
}

static void shape_icg(const sim_physiology *body, sim_wave *wave, float *landmark_ms) {
    enum { B, C, X };
    const double k = squeeze(body);
    *wave = (sim_wave){{{0, 10 * k, -0.22},
                        {56 * k, 22 * k, 0.85},
                        {ejection_ms(body), 16 * k, -0.4},
                        {100 * k, 36 * k, 0.35},
                        {-26 * k, 12 * k, 0.08},
                        {ejection_ms(body) + 75 * k, 26 * k, 0.15}}};
    pin(wave, B, body->pep_ms);
    for (int bump = B; bump <= X; bump++) {
        landmark_ms[PEP_LANDMARK_B + bump] = (float)extremum(wave, bump);
    }
}

static void shape_ppg(const sim_physiology *body, sim_wave *wave, float *landmark_ms) {
    const double k = ejection_ms(body) / 294;
    *wave = (sim_wave){{{0, 42 * k, 0.8}, {85 * k, 55 * k, 0.45}, {250 * k, 65 * k, 0.3}}};
    const double bend_ms = body->pep_ms + body->transit_ms;
    delay(wave, bend_ms - summit(wave, 2, 1, -70 * k));
    const double steepest_ms = summit(wave, 1, 1, bend_ms);
    landmark_ms[PEP_LANDMARK_BEND] = (float)bend_ms;
    landmark_ms[PEP_LANDMARK_STEEPEST] = (float)steepest_ms;
    landmark_ms[PEP_LANDMARK_TANGENT] = (float)(steepest_ms - pep_sim_wave_at(wave, steepest_ms) /
                                                                  derivative(wave, 1, steepest_ms));
    landmark_ms[PEP_LANDMARK_PEAK] = (float)extremum(wave, 0);
}

static void weaken(sim_wave *wave) {
    delay(wave, ECTOPIC_DELAY_MS);
    for (int i = 0; i < SIM_MOST_BUMPS; i++) {
        wave->bumps[i].height *= ECTOPIC_STRENGTH;
    }
}

void pep_sim_shape_beat(const sim_physiology *body, sim_wave waves[SIM_SHAPES], pep_beat *truth) {
    float unreported_ms[PEP_LANDMARK_SLOTS];
    float *landmark_ms = body->ectopic ? unreported_ms : truth->landmark_ms;
    shape_ecg(body, &waves[SIM_ECG], truth);
    shape_bcg(body, &waves[SIM_BCG], landmark_ms);
    shape_scg(body, &waves[SIM_SCG], landmark_ms);
    shape_icg(body, &waves[SIM_ICG], landmark_ms);
    shape_ppg(body, &waves[SIM_PPG], landmark_ms);
    if (!body->ectopic) {
        truth->pep_ms = (float)body->pep_ms;
        return;
    }
    truth->status = PEP_BEAT_ECTOPIC;
    truth->flags = PEP_FLAG_ECTOPIC;
    for (int shape = SIM_BCG; shape < SIM_SHAPES; shape++) {
        weaken(&waves[shape]);
    }
}
