/* The estimator times whatever repeats. A trigger, a pacing spike or the wrong kind of sensor gives
 * steady beats with small error bars, and only the samples as they were recorded can tell. */
#include "identity.h"

#include "ohms.h"
#include "sampling.h"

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
/* One cycle of mains, so that hum leaves the envelope flat. */
static const double ENVELOPE_S = 0.02;

/* The SD of a median beat over that of its slope. On public recordings dZ/dt has 22 to 64 ms and
 * its integral 66 or more; a chest's acceleration has up to 29 ms, and a pulse about 68. */
static const double FASTEST_ICG_S = 0.016, SLOWEST_ICG_S = 0.072, SLOWEST_ACCELERATION_S = 0.045;
/* From here up to the slowest, the shape decides. Z and a pulse move fast with ejection and creep
 * back, so their steepest slope is 1.7 or more times that the other way. A broad C has about 1.3.
 */
static const double SLOW_ICG_S = 0.058, LOPSIDED_RATIO = 1.6;
static const double SLOPE_STEP_S = 0.016;
/* Some patients' filling shakes the chest more than their ejection does, but not by this much. */
static const double EARLY_SYSTOLE_S = 0.19, LEAST_SYSTOLIC_FRACTION = 0.45;
/* In g: from an axis that is tilted by 60 degrees, to one with a large error of gain. The heart
 * shakes the chest by a few hundredths of that. */
static const double LEAST_GRAVITY = 0.5, GREATEST_GRAVITY = 1.2, STEADY_LEVEL_FRACTION = 0.1;
/* Half the way from one trough of a BCG to the next. */
static const double OTHER_TROUGH_MS = 20;
/* A sensor that correlates this well with the ECG has picked it up, or is another lead. True ones
 * reach 0.4. */
static const double COPY_CORRELATION = 0.7;
/* One that has picked up the QRS alone has its slopes, which true ones share by up to 0.83, and is
 * nowhere much steeper. */
static const double PICKUP_FROM_S = 0.05, PICKUP_TO_S = 0.13, PICKUP_STEP_S = 0.008;
static const double PICKUP_CORRELATION = 0.88, PICKUP_FRACTION = 0.6;

static double correlation(const float *a, const float *b, size_t count) {
    const pep_summary of_a = pep_raw_summary(a, count);
    const pep_summary of_b = pep_raw_summary(b, count);
    double products = 0;
    for (size_t i = 0; i < count; i++) {
        products += ((double)a[i] - of_a.mean) * ((double)b[i] - of_b.mean);
    }
    return products / ((double)(count - 1) * of_a.sd * of_b.sd);
}

/* The time in which the steepest slope near R would cross the complex's height; 0 for a leap. */
static double rise_s(const raw_beats *of, const float *samples) {
    const size_t end = of->r + raw_length(of, QRS_RADIUS_S);
    const pep_summary near = pep_raw_summary(samples, end);
    const double height = near.max - near.min;
    const size_t step = raw_length(of, RISE_STEP_S);
    double steepest = 0;
    for (size_t i = 3 * step; i < end; i++) {
        const double here = raw_change(samples, i, step);
        if (here > LEAP_FRACTION * height &&
            raw_change(samples, i - step, 2 * step) < FLAT_FRACTION * height) {
            return 0;
        }
        steepest = fmax(here, steepest);
    }
    return height / steepest * (double)step / of->recording->rate_hz;
}

static double two_level_share(const raw_beats *of, const float *samples) {
    const pep_summary all = pep_raw_summary(samples, of->length);
    const double tolerance = LEVEL_FRACTION * (all.max - all.min);
    double near = 0;
    for (size_t i = 0; i < of->length; i++) {
        near += fmin(all.max - (double)samples[i], (double)samples[i] - all.min) <= tolerance;
    }
    return near / (double)of->length;
}

/* The interval at which complexes repeat in an excerpt, if it is that of a small animal; else NaN.
 * `envelope` is room for that of the samples, in steps of a quarter of ENVELOPE_S. */
static double fast_rr_s(const raw_beats *of, const float *samples, float *envelope) {
    const size_t step = raw_length(of, ENVELOPE_S / 4);
    const size_t count = of->length / step - 5;
    for (size_t i = 0; i < count; i++) {
        double sum = 0;
        for (size_t at = (i + 1) * step; at < (i + 5) * step; at++) {
            sum += square(raw_change(samples, at, step));
        }
        envelope[i] = (float)sqrt(sum);
    }
    const size_t longest = raw_length(of, LONGEST_FAST_RR_S) / step;
    bool has_fallen = false; /* a slow wave is like itself at every short lag */
    double before = 1;
    for (size_t lag = 1; lag <= longest + 1; lag++) {
        const double here = correlation(envelope, envelope + lag, count - lag);
        const double rr_s = (double)((lag - 1) * step) / of->recording->rate_hz;
        if (has_fallen && before > FAST_CORRELATION && here < before) {
            return rr_s >= SHORTEST_FAST_RR_S ? rr_s : (double)NAN;
        }
        has_fallen |= here < 0;
        before = here;
    }
    return (double)NAN;
}

/* NaN unless most excerpts have one. */
static double usual_fast_rr_s(const raw_beats *of) {
    double values[MOST_RAW_BEATS];
    size_t found = 0;
    float *envelope = pep_allocate(of->recording->job, of->length, sizeof *envelope);
    for (size_t i = 0; envelope && i < of->count; i++) {
        values[found] = fast_rr_s(of, raw_beat_at(of, i), envelope);
        found += isnan(values[found]) ? 0U : 1U;
    }
    pep_release(envelope);
    return 2 * found > of->count ? pep_quantile(values, found, 0.5) : (double)NAN;
}

bool pep_ecg_looks_right(const raw_beats *ecg) {
    const pep_analysis *recording = ecg->recording;
    pep_job *job = recording->job;
    const char *name = pep_channel_label(job, recording->ecg);
    const size_t warnings = job->warning_count;
    const bool has_beats = pep_beat_store_all(recording->beats).end > 0;
    /* A pacemaker may fire in some beats only. */
    const bool abrupt = has_beats && pep_raw_quantile(ecg, rise_s, 0.2) < FASTEST_QRS_RISE_S;
    const bool smooth = has_beats && pep_raw_quantile(ecg, rise_s, 0.5) > SLOWEST_QRS_RISE_S;
    const bool two_levels =
        has_beats && pep_raw_quantile(ecg, two_level_share, 0.5) > TWO_LEVEL_SHARE;
    const char *fault = has_beats ? pep_sampling_fault(ecg, recording->ecg, false) : NULL;
    if (has_beats && recording->comb_hz > 0) {
        pep_raw_beats_cancel_comb(ecg, (double)recording->comb_hz);
    }
    const double fast_s = usual_fast_rr_s(ecg);
    const double rr_ms = pep_analysis_summary(recording, "rr_ms").median;
    /* A sampling rate that is given too high sharpens the QRS too, and has its own warning. */
    const bool too_fast_for_pacing = 60000 / rr_ms > GREATEST_USUAL_BPM;
    if (abrupt && two_levels) {
        pep_warn(job, "not_an_ecg",
                 "'%s' jumps between two levels, as a trigger does; its beats are the pulses, and "
                 "no R peaks. Name the ECG with --ecg",
                 name);
    } else if (fast_s > 0 && !(rr_ms < 1500 * fast_s)) {
        pep_warn(job, "heart_too_fast",
                 "the complexes in '%s' repeat about %.0f times a minute, which is too fast for "
                 "methods made for people, so most beats are missed; unless that is interference, "
                 "or the sampling rate (--fs) is wrong",
                 name, 10 * round(6 / fast_s));
    } else if (abrupt && !too_fast_for_pacing) {
        pep_warn(job, "pacing_spikes",
                 "'%s' has spikes that are sharper than any QRS, as from pacing; they may be taken "
                 "for R or for its onset, and PEP would then count from the spike. If there is no "
                 "pacemaker, check the sampling rate (--fs)",
                 name);
    } else if (fault) {
        pep_warn(job, "damaged_samples", "'%s' %s. Its times are likely to be wrong", name, fault);
    } else if (smooth) {
        pep_warn(
            job, "not_an_ecg",
            "'%s' is too smooth for an ECG, and looks more like a pulse or an impedance; check "
            "the sampling rate (--fs), and --ecg",
            name);
    }
    return job->warning_count == warnings;
}

static double slowness_s(const raw_beats *of, const float *beat, size_t count) {
    const size_t step = raw_length(of, SLOPE_STEP_S);
    double squares = 0;
    for (size_t i = step; i < count; i++) {
        squares += square(raw_change(beat, i, step));
    }
    return pep_raw_summary(beat, count).sd / sqrt(squares / (double)(count - step)) * (double)step /
           of->recording->rate_hz;
}

/* The steepest slope, over the steepest in the other direction. */
static double lopsidedness(const raw_beats *of, const float *beat, size_t count) {
    const size_t step = raw_length(of, SLOPE_STEP_S);
    double up = 0;
    double down = 0;
    for (size_t i = step; i < count; i++) {
        const double rise = (double)beat[i] - (double)beat[i - step];
        up = rise > up ? rise : up; /* two fmax() here crash GCC 12's vectoriser for AArch64 */
        down = -rise > down ? -rise : down;
    }
    return fmax(up, down) / fmin(up, down);
}

static bool is_slower_than_icg(const raw_beats *of, const float *beat, size_t count) {
    const bool is_lopsided = lopsidedness(of, beat, count) > LOPSIDED_RATIO;
    return slowness_s(of, beat, count) > (is_lopsided ? SLOW_ICG_S : SLOWEST_ICG_S);
}

/* The steepest slope in early systole, over that in the whole beat. */
static double systolic_fraction(const raw_beats *of, const float *beat, size_t count) {
    const size_t step = raw_length(of, SLOPE_STEP_S);
    const size_t end = of->r + raw_length(of, EARLY_SYSTOLE_S);
    double early = 0;
    double anywhere = 0;
    for (size_t i = step; i < count; i++) {
        anywhere = fmax(raw_change(beat, i, step), anywhere);
        early = i > of->r && i <= end ? fmax(raw_change(beat, i, step), early) : early;
    }
    return early / anywhere;
}

static size_t cycle_length(const raw_beats *of) {
    const double rr_s = pep_analysis_summary(of->recording, "rr_ms").median / 1000;
    return raw_length(of, fmax(fmin(rr_s, RAW_LENGTH_S), 2 * RAW_BEFORE_S));
}

static const float *median_beat(const raw_beats *of) {
    pep_raw_beats_cancel_hum(of);
    return pep_raw_beats_median(of, cycle_length(of));
}

/* Whether the channel that `beat` is the derivative of is as fast as dZ/dt. */
static bool was_fast(const raw_beats *of, const float *beat, size_t count) {
    float *sums = pep_allocate(of->recording->job, count, sizeof *sums);
    const float mean = (float)pep_raw_summary(beat, count).mean;
    for (size_t i = 1; sums && i < count; i++) {
        sums[i] = sums[i - 1] + beat[i] - mean;
    }
    const bool fast = sums && !is_slower_than_icg(of, sums, count);
    pep_release(sums);
    return fast;
}

/* One that has a Z0 is no derivative, whatever its shape. */
static bool was_derivative(const raw_beats *of, const float *beat, size_t count) {
    const pep_analysis *recording = of->recording;
    const pep_impedance *impedance = &recording->impedance;
    if (!impedance->differentiated ||
        (impedance->z == recording->wave && !isnan(impedance->ohm_per_unit))) {
        return false;
    }
    return pep_ohm_unit_of(recording->wave).kind == UNIT_OHM_PER_S || was_fast(of, beat, count);
}

static bool has_picked_up_qrs(const raw_beats *of, const float *ecg, const float *beat,
                              size_t count) {
    const size_t step = raw_length(of, PICKUP_STEP_S);
    double products = 0, ecg_squares = 0, squares = 0, in_qrs = 0, anywhere = 0;
    for (size_t i = step; i < count; i++) {
        const double slope = (double)beat[i] - (double)beat[i - step];
        const double ecg_slope = (double)ecg[i] - (double)ecg[i - step];
        anywhere = fabs(slope) > anywhere ? fabs(slope) : anywhere;
        if (i - step >= raw_length(of, PICKUP_FROM_S) && i - step < raw_length(of, PICKUP_TO_S)) {
            products += slope * ecg_slope;
            ecg_squares += square(ecg_slope);
            squares += square(slope);
            in_qrs = fmax(fabs(slope), in_qrs);
        }
    }
    return fabs(products) > PICKUP_CORRELATION * sqrt(ecg_squares * squares) &&
           in_qrs > PICKUP_FRACTION * anywhere;
}

/* What the median beat of a sensor looks like instead, or null. */
static const char *other_look(const float *ecg_beat, const raw_beats *wave, pep_sensor sensor) {
    const size_t cycle = cycle_length(wave);
    const float *beat = median_beat(wave);
    const double slowness = slowness_s(wave, beat, cycle);
    if (fabs(correlation(beat, ecg_beat, cycle)) > COPY_CORRELATION ||
        (sensor != PEP_SENSOR_PPG && has_picked_up_qrs(wave, ecg_beat, beat, cycle))) {
        return "has the shape of the ECG, so it is another lead or has picked the ECG up";
    }
    if (sensor == PEP_SENSOR_PPG) {
        return NULL;
    }
    if (was_derivative(wave, beat, cycle)) {
        return "looks like dZ/dt already; --impedance takes Z itself, and --icg takes dZ/dt";
    }
    if (wave->recording->impedance.differentiated && is_slower_than_icg(wave, beat, cycle)) {
        return "is too slow for the chest's impedance, and looks more like breathing or a pulse";
    }
    if (sensor == PEP_SENSOR_ICG && is_slower_than_icg(wave, beat, cycle)) {
        return "looks like the impedance Z itself, or a pulse; --icg takes dZ/dt, with C upward, "
               "and --impedance takes Z";
    }
    if (sensor == PEP_SENSOR_ICG && slowness < FASTEST_ICG_S) {
        return "is too fast for dZ/dt, and looks more like an acceleration or noise";
    }
    if (sensor != PEP_SENSOR_ICG && slowness > SLOWEST_ACCELERATION_S) {
        return "is too slow for the chest's acceleration, and looks more like a pulse or an "
               "impedance";
    }
    return systolic_fraction(wave, beat, cycle) < LEAST_SYSTOLIC_FRACTION
               ? "has its main wave outside early systole, so it is out of step with the ECG, or a "
                 "T wave was taken for R"
               : NULL;
}

/* The published rule takes the first trough after S, which may be a ripple before I. */
static void warn_of_a_deeper_trough(const raw_beats *wave, const float *beat) {
    const pep_analysis *recording = wave->recording;
    const double to_samples = recording->rate_hz / 1000;
    const double skew_ms = pep_setting_number(recording->job, "skew", 0);
    const double timed_ms = pep_analysis_summary(recording, "i_ms").median;
    const float sign = pep_setting_given(recording->job, "invert") ? -1 : 1;
    const size_t end = wave->r + raw_length(wave, EARLY_SYSTOLE_S);
    size_t deepest = wave->r;
    for (size_t i = wave->r; i < end; i++) {
        deepest = sign * beat[i] < sign * beat[deepest] ? i : deepest;
    }
    const double deepest_ms = (double)(deepest - wave->r) / to_samples - skew_ms;
    if (fabs(deepest_ms - timed_ms) > OTHER_TROUGH_MS) {
        pep_warn(recording->job, "ambiguous",
                 "the classic rule times a trough %.0f ms after R, but the median beat's deepest "
                 "lies at %.0f ms; compare with --method tracked",
                 timed_ms, deepest_ms);
    }
}

static double level_of(const raw_beats *of, const float *samples) {
    const pep_summary all = pep_raw_summary(samples, of->length);
    return all.sd < STEADY_LEVEL_FRACTION * fabs(all.mean) ? all.mean : 0;
}

/* Nobody is measured head down or lying on the sensor. A positive level may be an ADC's offset, so
 * it tells nothing against --invert. */
static void warn_of_negative_gravity(const raw_beats *wave, const pep_channel *channel) {
    static const double GRAVITIES[] = {1, 9.81, 1000}; /* in g, m/s^2 and mg */
    pep_job *job = wave->recording->job;
    const double level = pep_raw_quantile(wave, level_of, 0.5);
    for (size_t i = 0; !pep_setting_given(job, "invert") && i < COUNT_OF(GRAVITIES); i++) {
        if (level < -LEAST_GRAVITY * GRAVITIES[i] && level > -GREATEST_GRAVITY * GRAVITIES[i]) {
            pep_warn(job, "upside_down",
                     "'%s' stays near %.3g; if that is gravity, the axis points the wrong way, and "
                     "needs --invert",
                     pep_channel_label(job, channel), level);
        }
    }
}

static bool looks_right(const pep_analysis *recording, const float *ecg_beat, pep_sensor sensor) {
    const bool is_pulse = sensor == PEP_SENSOR_PPG;
    const raw_beats wave =
        pep_raw_beats_cut(recording, is_pulse ? pep_signal_count(recording) - 1 : 1);
    const pep_channel *channel = is_pulse ? recording->ppg : recording->wave;
    const bool is_acceleration = sensor == PEP_SENSOR_BCG || sensor == PEP_SENSOR_SCG;
    const char *fault = wave.count ? pep_sampling_fault(&wave, channel, is_acceleration) : NULL;
    if (wave.count && is_acceleration && !fault) {
        warn_of_negative_gravity(&wave, channel);
    }
    const char *look = wave.count && !fault ? other_look(ecg_beat, &wave, sensor) : fault;
    if (look) {
        pep_warn(recording->job, fault ? "damaged_samples" : "wrong_signal",
                 "'%s' %s. Its times are likely to be wrong",
                 pep_channel_label(recording->job, channel), look);
    }
    if (wave.count && !look && sensor == PEP_SENSOR_BCG &&
        recording->method == &pep_classic_method) {
        warn_of_a_deeper_trough(&wave, wave.samples); /* which now start with their median */
    }
    pep_release(wave.samples);
    return !look;
}

bool pep_sensors_look_right(const raw_beats *ecg) {
    const pep_analysis *recording = ecg->recording;
    /* A comb is in every channel, and hides their shapes. */
    if (recording->comb_hz > 0 || !ecg->count || pep_signal_count(recording) == 1) {
        return true;
    }
    const float *ecg_beat = median_beat(ecg);
    const bool wave = !recording->wave || looks_right(recording, ecg_beat, recording->sensor);
    return (!recording->ppg || looks_right(recording, ecg_beat, PEP_SENSOR_PPG)) && wave;
}
