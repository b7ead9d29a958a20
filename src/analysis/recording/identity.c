/* The estimator times whatever repeats. A trigger, a pacing spike or the wrong kind of sensor gives
 * steady beats with small error bars, and only the samples as they were recorded can tell. */
#include "identity.h"

#include "numeric.h"

#include <math.h>

enum { EXCERPTS = 32 };

/* An excerpt starts this long before its R, and lasts this long. */
static const double BEFORE_S = 0.1, LENGTH_S = 1.2;
/* A QRS lies within this of its R. */
static const double QRS_RADIUS_S = 0.06;

/* At its steepest, a QRS would cross its own height in 6 to 31 ms. */
static const double FASTEST_QRS_RISE_S = 0.0038, SLOWEST_QRS_RISE_S = 0.036;
static const double RISE_STEP_S = 0.002;
/* At a low rate a QRS may take only a sample too, but it does not leap out of a flat line. */
static const double LEAP_FRACTION = 0.7, FLAT_FRACTION = 0.03;
/* A trigger spends nearly all its time this near to its two levels. A paced heart has a T wave. */
static const double LEVEL_FRACTION = 0.03, TWO_LEVEL_SHARE = 0.95;

/* The hearts of small animals, which beat faster than the detector can follow. */
static const double SHORTEST_FAST_RR_S = 0.07, LONGEST_FAST_RR_S = 0.26;
static const double FAST_CORRELATION = 0.6;
/* If their median stands this far above what follows it, the beats are true ones amid interference.
 */
static const double LEAST_PROMINENCE = 1.8;
/* One cycle of mains, so that hum leaves the envelope flat. */
static const double ENVELOPE_S = 0.02;

/* The SD of a median beat over that of its slope. On public recordings dZ/dt has up to 47 ms and
 * its integral 70 or more; a chest's acceleration has up to 29 ms, and a pulse about 68. */
static const double SLOWEST_ICG_S = 0.058, SLOWEST_ACCELERATION_S = 0.045;
static const double SLOPE_STEP_S = 0.016;
/* A sensor that correlates this well with the ECG has picked it up, or is another lead. True ones
 * reach 0.4. */
static const double COPY_CORRELATION = 0.7;

typedef struct {
    const pep_analysis *recording;
    size_t length, r, count; /* of each, the place of R in each, and how many there are */
    float *samples;          /* one after another, without gaps */
} excerpts;

static size_t length_of(const excerpts *of, double seconds) {
    return max_size((size_t)lround(seconds * of->recording->rate_hz), 1);
}

static float *excerpt_at(const excerpts *of, size_t index) {
    return of->samples + index * of->length;
}

/* Around beats at even steps, or at even times where there are too few. */
static excerpts cut_excerpts(const pep_analysis *recording, size_t channel) {
    excerpts cut = {.recording = recording};
    cut.length = length_of(&cut, LENGTH_S);
    cut.r = length_of(&cut, BEFORE_S);
    cut.samples = pep_allocate(recording->job, EXCERPTS * cut.length, sizeof(float));
    const double to_s = fmin(recording->to_s, recording->kept_s);
    const size_t beats = pep_beat_store_between(recording->beats, 0, to_s).end;
    const size_t wanted = beats ? min_size(beats, EXCERPTS) : EXCERPTS;
    for (size_t i = 0; cut.samples && i < wanted; i++) {
        const double r_s = beats ? pep_beat_store_row(recording->beats, i * beats / wanted)->t_r_s
                                 : to_s * (double)i / EXCERPTS;
        float *into = excerpt_at(&cut, cut.count);
        pep_sample_store_read(recording->samples, channel,
                              llround(r_s * recording->rate_hz) - (int64_t)cut.r, cut.length, into);
        size_t known = 0;
        while (known < cut.length && isfinite(into[known])) {
            known++;
        }
        cut.count += known == cut.length;
    }
    return cut;
}

typedef double (*measure)(const excerpts *of, const float *samples);

static double quantile_of(const excerpts *of, measure each, double share) {
    double values[EXCERPTS];
    for (size_t i = 0; i < of->count; i++) {
        values[i] = each(of, excerpt_at(of, i));
    }
    return pep_quantile(values, of->count, share);
}

static pep_summary summary_of(const float *samples, size_t count) {
    pep_tally tally = {{0}};
    pep_summary summary;
    for (size_t i = 0; i < count; i++) {
        pep_tally_push(&tally, (double)samples[i]);
    }
    pep_tally_summary(&tally, &summary);
    return summary;
}

static double correlation(const float *a, const float *b, size_t count) {
    const pep_summary of_a = summary_of(a, count);
    const pep_summary of_b = summary_of(b, count);
    double products = 0;
    for (size_t i = 0; i < count; i++) {
        products += ((double)a[i] - of_a.mean) * ((double)b[i] - of_b.mean);
    }
    return products / ((double)(count - 1) * of_a.sd * of_b.sd);
}

static double change(const float *samples, size_t at, size_t step) {
    return fabs((double)samples[at] - (double)samples[at - step]);
}

/* Replaces the first excerpt by the median of all, each less the line between the ends of its first
 * `count` samples: breathing moves an impedance far more than the heart does. */
static const float *median_beat(const excerpts *of, size_t count) {
    for (size_t i = 0; i < of->count; i++) {
        float *samples = excerpt_at(of, i);
        const float first = samples[0];
        const float slope = (samples[count - 1] - first) / (float)(count - 1);
        for (size_t at = 0; at < count; at++) {
            samples[at] -= first + slope * (float)at;
        }
    }
    for (size_t at = 0; at < count; at++) {
        double values[EXCERPTS];
        for (size_t i = 0; i < of->count; i++) {
            values[i] = (double)excerpt_at(of, i)[at];
        }
        of->samples[at] = (float)pep_quantile(values, of->count, 0.5);
    }
    return of->samples;
}

/* The time in which the steepest slope near R would cross the complex's height; 0 for a leap. */
static double rise_s(const excerpts *of, const float *samples) {
    const size_t end = of->r + length_of(of, QRS_RADIUS_S);
    const pep_summary near = summary_of(samples, end);
    const double height = near.max - near.min;
    const size_t step = length_of(of, RISE_STEP_S);
    double steepest = 0;
    for (size_t i = 3 * step; i < end; i++) {
        const double here = change(samples, i, step);
        if (here > LEAP_FRACTION * height &&
            change(samples, i - step, 2 * step) < FLAT_FRACTION * height) {
            return 0;
        }
        steepest = fmax(here, steepest);
    }
    return height / steepest * (double)step / of->recording->rate_hz;
}

static double two_level_share(const excerpts *of, const float *samples) {
    const pep_summary all = summary_of(samples, of->length);
    const double tolerance = LEVEL_FRACTION * (all.max - all.min);
    double near = 0;
    for (size_t i = 0; i < of->length; i++) {
        near += fmin(all.max - (double)samples[i], (double)samples[i] - all.min) <= tolerance;
    }
    return near / (double)of->length;
}

/* The height of the QRS over that of a stretch after it, which holds a whole fast cycle. */
static double prominence(const excerpts *of, const float *samples) {
    const size_t radius = length_of(of, QRS_RADIUS_S);
    const pep_summary qrs = summary_of(samples + of->r - radius, 2 * radius);
    const pep_summary after =
        summary_of(samples + of->r + radius, length_of(of, LONGEST_FAST_RR_S));
    return (qrs.max - qrs.min) / (after.max - after.min);
}

/* The interval at which complexes repeat in an excerpt, if it is that of a small animal; else NaN.
 * Its samples become their envelope, in steps of a quarter of ENVELOPE_S. */
static double fast_rr_s(const excerpts *of, float *samples) {
    const size_t step = length_of(of, ENVELOPE_S / 4);
    const size_t count = of->length / step - 5;
    for (size_t i = 0; i < count; i++) {
        double sum = 0;
        for (size_t at = (i + 1) * step; at < (i + 5) * step; at++) {
            sum += square(change(samples, at, step));
        }
        samples[i] = (float)sqrt(sum);
    }
    const size_t longest = length_of(of, LONGEST_FAST_RR_S) / step;
    bool has_fallen = false; /* a slow wave is like itself at every short lag */
    double before = 1;
    for (size_t lag = 1; lag <= longest + 1; lag++) {
        const double here = correlation(samples, samples + lag, count - lag);
        const double rr_s = (double)((lag - 1) * step) / of->recording->rate_hz;
        if (has_fallen && before > FAST_CORRELATION && here < before) {
            return rr_s >= SHORTEST_FAST_RR_S ? rr_s : (double)NAN;
        }
        has_fallen |= here < 0;
        before = here;
    }
    return (double)NAN;
}

/* NaN unless most excerpts have one. It spoils them. */
static double usual_fast_rr_s(const excerpts *of) {
    double values[EXCERPTS];
    size_t found = 0;
    for (size_t i = 0; i < of->count; i++) {
        values[found] = fast_rr_s(of, excerpt_at(of, i));
        found += isnan(values[found]) ? 0U : 1U;
    }
    return 2 * found > of->count ? pep_quantile(values, found, 0.5) : (double)NAN;
}

bool pep_ecg_looks_right(const pep_analysis *recording) {
    pep_job *job = recording->job;
    const char *name = pep_channel_label(job, recording->ecg);
    const size_t warnings = job->warning_count;
    const excerpts ecg = cut_excerpts(recording, 0);
    const bool has_beats = pep_beat_store_all(recording->beats).end > 0;
    /* A pacemaker may fire in some beats only. */
    const bool abrupt = has_beats && quantile_of(&ecg, rise_s, 0.2) < FASTEST_QRS_RISE_S;
    const bool smooth = has_beats && quantile_of(&ecg, rise_s, 0.5) > SLOWEST_QRS_RISE_S;
    const bool two_levels = has_beats && quantile_of(&ecg, two_level_share, 0.5) > TWO_LEVEL_SHARE;
    const bool prominent = has_beats && ecg.count &&
                           prominence(&ecg, median_beat(&ecg, ecg.length)) > LEAST_PROMINENCE;
    const double fast_s = prominent ? (double)NAN : usual_fast_rr_s(&ecg);
    pep_release(ecg.samples);
    if (abrupt && two_levels) {
        pep_warn(job, "not_an_ecg",
                 "'%s' jumps between two levels, as a trigger does; its beats are the pulses, and "
                 "no R peaks. Name the ECG with --ecg",
                 name);
    } else if (fast_s > 0 && !(pep_analysis_summary(recording, "rr_ms").median < 1500 * fast_s)) {
        pep_warn(job, "heart_too_fast",
                 "the complexes in '%s' repeat about %.0f times a minute, which is too fast for "
                 "methods made for people, so most beats are missed; unless that is interference, "
                 "or the sampling rate (--fs) is wrong",
                 name, 10 * round(6 / fast_s));
    } else if (abrupt) {
        pep_warn(job, "pacing_spikes",
                 "'%s' has spikes that are sharper than any QRS, as from pacing; they may be taken "
                 "for R or for its onset, and PEP would then count from the spike",
                 name);
    } else if (smooth) {
        pep_warn(
            job, "not_an_ecg",
            "'%s' is too smooth for an ECG, and looks more like a pulse or an impedance; check "
            "the sampling rate (--fs), and --ecg",
            name);
    }
    return job->warning_count == warnings;
}

static double slowness_s(const excerpts *of, const float *beat, size_t count) {
    const size_t step = length_of(of, SLOPE_STEP_S);
    double squares = 0;
    for (size_t i = step; i < count; i++) {
        squares += square(change(beat, i, step));
    }
    return summary_of(beat, count).sd / sqrt(squares / (double)(count - step)) * (double)step /
           of->recording->rate_hz;
}

static void judge_wave(const excerpts *ecg, const excerpts *wave) {
    const pep_analysis *recording = wave->recording;
    const char *name = pep_channel_label(recording->job, recording->wave);
    const double rr_s = pep_analysis_summary(recording, "rr_ms").median / 1000;
    const size_t cycle = length_of(wave, fmax(fmin(rr_s, LENGTH_S), 2 * BEFORE_S));
    const float *beat = median_beat(wave, cycle);
    const double likeness = fabs(correlation(beat, median_beat(ecg, cycle), cycle));
    const double slowness = slowness_s(wave, beat, cycle);
    const bool is_icg = recording->sensor == PEP_SENSOR_ICG;
    if (likeness > COPY_CORRELATION) {
        pep_warn(
            recording->job, "wrong_signal",
            "'%s' has the shape of the ECG, so it is another lead or has picked the ECG up; its "
            "PEP means nothing",
            name);
    } else if (slowness > (is_icg ? SLOWEST_ICG_S : SLOWEST_ACCELERATION_S)) {
        pep_warn(
            recording->job, "wrong_signal",
            is_icg ? "'%s' looks like the impedance Z itself, or a pulse, and not like dZ/dt; its "
                     "PEP is wrong. Give --icg the derivative, with C upward"
                   : "'%s' is too slow for the chest's acceleration, and looks more like a pulse "
                     "or an impedance; its PEP is likely to be wrong",
            name);
    }
}

bool pep_wave_looks_right(const pep_analysis *recording) {
    const size_t warnings = recording->job->warning_count;
    const excerpts ecg = cut_excerpts(recording, 0);
    const excerpts wave = cut_excerpts(recording, 1);
    if (ecg.count && wave.count) {
        judge_wave(&ecg, &wave);
    }
    pep_release(ecg.samples);
    pep_release(wave.samples);
    return recording->job->warning_count == warnings;
}
