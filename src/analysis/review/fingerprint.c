#include "fingerprint.h"

#include "ensemble.h"
#include "numeric.h"

#include <math.h>

/* Stored corrections rest on this time, so it never changes. */
static const double WAVE_AFTER_MS = 120;

/* Another heart has a beat this near about once in twenty. */
static const double SAME_R_S = 0.02;
static const double LEAST_SHARE_FOUND = 0.75;
/* Of the wave's values, the part of their power by which two copies may differ. */
static const double GREATEST_MISFIT = 0.1;

/* Less its value at R, so that an offset or a slow drift does not count. */
static double wave_after(const pep_analysis *of, double t_r_s) {
    return pep_wave_at(of, t_r_s, WAVE_AFTER_MS) - pep_wave_at(of, t_r_s, 0);
}

pep_fingerprint pep_fingerprint_of(const pep_analysis *of) {
    const size_t beats = pep_beat_store_all(of->beats).end;
    pep_fingerprint made = {.count = of->wave ? min_size(beats, FINGERPRINT_BEATS) : 0};
    for (size_t i = 0; i < made.count; i++) {
        const double t_r_s =
            pep_beat_store_row(of->beats, (2 * i + 1) * beats / (2 * made.count))->t_r_s;
        made.beats_s[i] = round(1000 * t_r_s) / 1000;
        made.waves[i] = wave_after(of, made.beats_s[i]);
    }
    return made;
}

bool pep_fingerprints_agree(const pep_fingerprint *one, const pep_fingerprint *other) {
    size_t found = 0;
    double power = 0;
    double misfit = 0;
    for (size_t i = 0; i < min_size(one->count, other->count); i++) {
        const bool is_found = fabs(one->beats_s[i] - other->beats_s[i]) <= SAME_R_S;
        const double difference = is_found ? other->waves[i] - one->waves[i] : (double)NAN;
        found += is_found;
        power += isnan(difference) ? 0 : square(one->waves[i]);
        misfit += isnan(difference) ? 0 : square(difference);
    }
    return found && (double)found >= LEAST_SHARE_FOUND * (double)one->count &&
           misfit <= GREATEST_MISFIT * power;
}

/* The recording is looked at where the fingerprint has its beats, since one beat more or fewer
 * would give it a fingerprint of other beats. */
bool pep_fingerprint_fits(const pep_fingerprint *fingerprint, const pep_analysis *of) {
    pep_fingerprint own = {.count = of->wave ? fingerprint->count : 0};
    for (size_t i = 0; i < own.count; i++) {
        const double t_r_s = fingerprint->beats_s[i];
        const pep_beat_range near =
            pep_beat_store_between(of->beats, t_r_s - SAME_R_S, t_r_s + SAME_R_S);
        own.beats_s[i] = near.end > near.first ? t_r_s : (double)NAN;
        own.waves[i] = near.end > near.first ? wave_after(of, t_r_s) : (double)NAN;
    }
    return pep_fingerprints_agree(fingerprint, &own);
}
