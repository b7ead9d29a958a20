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

bool pep_fingerprint_fits(const pep_fingerprint *fingerprint, const pep_analysis *of) {
    size_t found = 0;
    double power = 0;
    double misfit = 0;
    for (size_t i = 0; of->wave && i < fingerprint->count; i++) {
        const double t_r_s = fingerprint->beats_s[i];
        const pep_beat_range near =
            pep_beat_store_between(of->beats, t_r_s - SAME_R_S, t_r_s + SAME_R_S);
        const double difference =
            near.end > near.first ? wave_after(of, t_r_s) - fingerprint->waves[i] : (double)NAN;
        found += near.end > near.first;
        power += isnan(difference) ? 0 : square(fingerprint->waves[i]);
        misfit += isnan(difference) ? 0 : square(difference);
    }
    return found && (double)found >= LEAST_SHARE_FOUND * (double)fingerprint->count &&
           misfit <= GREATEST_MISFIT * power;
}
