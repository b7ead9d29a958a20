/* What a recording's beats give reason to warn of. */
#include "alignment.h"
#include "analysis/physiology.h"
#include "identity.h"

#include <math.h>

/* No QRS is outside this range at the right sampling rate. A few healthy ones come close to the
 * narrow end, so that counts only with a heart rate that a doubled sampling rate would give. */
static const double LEAST_DOUBLED_BPM = 105;
static const double NARROWEST_QRS_MS = 58;
static const double WIDEST_QRS_MS = 220;
/* A rate that was typed is more often wrong than a file's own, so less is asked then. At half or
 * twice the true rate, public recordings lie beyond both limits of a pair. */
static const double HALVED_BPM = 48, HALVED_QRS_MS = 100;
static const double DOUBLED_BPM = 125, DOUBLED_QRS_MS = 67;

/* Longer than a pause that a heart makes. */
static const double LONGEST_PAUSE_S = 6;

/* A radio that loses packets seldom leaves a gap more often than this. */
enum { FEWEST_MANY_GAPS = 10 };
static const double LEAST_USUAL_S_PER_GAP = 2;

/* The flags of doubt come and go as a template changes. A few such beats move no median. */
static const double DOUBTFUL_SHARE = 0.1;
/* Following advice to invert an upright wave moves PEP by 30 to 80 ms, so it must be this clear. */
static const double UPSIDE_DOWN_SHARE = 0.8;

/* More than half the way between two waves. */
static const double FARTHEST_FROM_NEAR_MS = 35;

/* The beats that have a flag, and the time of the first. */
static size_t count_flag(const pep_analysis *self, pep_beat_flag flag, double *first_s) {
    size_t count = 0;
    for (size_t i = 0; i < pep_beat_store_all(self->beats).end; i++) {
        const pep_beat_row *row = pep_beat_store_row(self->beats, i);
        if (row->beat.flags & flag && count++ == 0) {
            *first_s = row->t_r_s;
        }
    }
    return count;
}

static void warn_of_a_wrong_rate(const pep_analysis *self) {
    static const char ADVICE[] =
        "check the sampling rate (--fs) and the unit of time (--time-unit)";
    const double bpm = 60000 / pep_analysis_summary(self, "rr_ms").median;
    const double qrs_ms = pep_analysis_summary(self, "qrs_end_ms").median -
                          pep_analysis_summary(self, "qrs_onset_ms").median;
    const bool is_typed = pep_setting_given(self->job, "fs") || self->job->array_count;
    const bool seems_scaled = (bpm < HALVED_BPM && qrs_ms > HALVED_QRS_MS) ||
                              (bpm > DOUBLED_BPM && qrs_ms < DOUBLED_QRS_MS);
    if (bpm < LEAST_USUAL_BPM || bpm > GREATEST_USUAL_BPM) {
        pep_warn(self->job, "implausible_heart_rate",
                 "a heart rate of %.0f a minute is implausible at %.6g Hz; %s", bpm, self->rate_hz,
                 ADVICE);
    } else if ((qrs_ms < NARROWEST_QRS_MS && bpm > LEAST_DOUBLED_BPM) || qrs_ms > WIDEST_QRS_MS ||
               (is_typed && seems_scaled)) {
        pep_warn(self->job, "implausible_qrs",
                 "a QRS of %.0f ms is implausible at %.0f a minute and %.6g Hz; %s", qrs_ms, bpm,
                 self->rate_hz, ADVICE);
    } else if (isnan(bpm) && pep_beat_store_all(self->beats).end > 2) {
        pep_warn(self->job, "implausible_heart_rate",
                 "the beats are too far apart for a heart rate at %.6g Hz; %s", self->rate_hz,
                 ADVICE);
    }
}

/* Beats that are not found have no row, so no count of statuses shows them. */
static void warn_of_blind_stretches(const pep_analysis *self) {
    const size_t beats = pep_beat_store_all(self->beats).end;
    double total_s = 0;
    double longest_s = 0;
    double longest_from_s = 0;
    double last_s = self->from_s;
    for (size_t i = 0; i <= beats; i++) {
        const double next_s = i < beats ? pep_beat_store_row(self->beats, i)->t_r_s : self->to_s;
        total_s += next_s - last_s > LONGEST_PAUSE_S ? next_s - last_s : 0;
        longest_from_s = next_s - last_s > longest_s ? last_s : longest_from_s;
        longest_s = fmax(next_s - last_s, longest_s);
        last_s = next_s;
    }
    if (total_s > 0) {
        pep_warn(self->job, "no_beats",
                 "no beat was found for %.1f s of %.1f, the longest from %.1f to %.1f s; the "
                 "results leave that time out",
                 total_s, self->to_s - self->from_s, longest_from_s, longest_from_s + longest_s);
    }
}

static void warn_of_frequent_gaps(const pep_analysis *self) {
    const pep_coverage *read = &self->coverage;
    const double read_s = (double)read->samples / self->rate_hz;
    if (read->gaps >= FEWEST_MANY_GAPS && (double)read->gaps > read_s / LEAST_USUAL_S_PER_GAP) {
        pep_warn(self->job, "frequent_gaps",
                 "there are %.0f gaps in %.0f s; if no samples were lost, the stamps were misread "
                 "and the rate is wrong: give --fs with --time none",
                 (double)read->gaps, read_s);
    }
}

/* NaN for a column that the table lacks. */
static double median_of(const pep_analysis *self, const char *column) {
    return pep_beat_column_is_present(pep_beat_column_named(column), self->sensors)
               ? pep_analysis_summary(self, column).median
               : (double)NAN;
}

static void judge_intervals(const pep_analysis *self) {
    const double pep_ms = median_of(self, "pep_ms");
    const double lvet_ms = median_of(self, "lvet_ms");
    const double onset_ms = median_of(self, "qrs_onset_ms");
    const double from_r_ms = pep_ms + (self->origin == PEP_ORIGIN_R ? 0 : onset_ms);
    const struct {
        const char *measure;
        double value;
    } results[] = {{pep_analysis_pep_measure(self), pep_ms},
                   {"lvet_ms", lvet_ms},
                   {"systole_percent", 100 * (from_r_ms + lvet_ms) / median_of(self, "rr_ms")},
                   {"pep_lvet_percent", 100 * (from_r_ms - onset_ms) / lvet_ms},
                   {"ivct_ms", median_of(self, "ivct_ms")},
                   {"rj_ms", median_of(self, "rj_ms")},
                   {"pat_ms", median_of(self, "pat_ms")},
                   {"ptt_ms", median_of(self, "ptt_ms")}};
    bool possible = true;
    for (size_t i = 0; possible && i < COUNT_OF(results); i++) { /* one cause, one warning */
        possible = pep_judge(self->job, results[i].measure, results[i].value);
    }
}

static void warn_of_the_sign(const pep_analysis *self) {
    const uint64_t timed = pep_analysis_summary(self, "pep_ms").moments.count;
    double first_s = 0;
    if (self->wave && (double)count_flag(self, PEP_FLAG_UPSIDE_DOWN, &first_s) >
                          UPSIDE_DOWN_SHARE * (double)timed) {
        pep_warn(self->job, "upside_down",
                 "the sensor's wave looks upside down; if it is, %s --invert",
                 pep_setting_given(self->job, "invert") ? "leave out" : "add");
    }
}

static void warn_of_the_wave(const pep_analysis *self) {
    double first_s = 0;
    if (self->method == &pep_classic_method && self->wave && self->sensor != PEP_SENSOR_BCG) {
        pep_warn(self->job, "wrong_signal",
                 "the classic method is made for a BCG; here it times a trough, which is neither "
                 "AO nor B");
    }
    const size_t relearnt = count_flag(self, PEP_FLAG_RELEARNED, &first_s);
    if (relearnt) {
        pep_warn(self->job, "relearned",
                 "the wave was learnt anew %zu time%s, first at %.1f s; PEP "
                 "before and after may be of different waves",
                 relearnt, plural(relearnt), first_s);
    }
}

static void warn_of_few_timed(const pep_analysis *self) {
    const double beats = (double)pep_beat_store_all(self->beats).end;
    const double enough = fmax(beats / 2, FEWEST_TIMED);
    const double timed = (double)pep_analysis_summary(self, "pep_ms").moments.count;
    if (self->wave && timed < enough) {
        pep_warn(self->job, "few_timed", "only %.0f of %.0f beats could be timed%s", timed, beats,
                 self->method == &pep_classic_method
                     ? "; the classic rule needs a lead with an S wave"
                     : "");
    }
    const double pulses =
        self->ppg ? (double)pep_analysis_summary(self, "pat_ms").moments.count : enough;
    if (pulses < enough) {
        pep_warn(self->job, "few_timed", "only %.0f of %.0f pulses could be timed", pulses, beats);
    }
}

void pep_judge_nearness(pep_job *job, double near_ms, double pep_ms) {
    if (fabs(pep_ms - near_ms) > FARTHEST_FROM_NEAR_MS) {
        pep_warn(job, "no_wave_near",
                 "no wave lies near %.0f ms; the nearest gives a PEP of %.1f ms", near_ms, pep_ms);
    }
}

double pep_analysis_doubted_pep_ms(const pep_analysis *self) {
    double sum_ms = 0;
    double count = 0;
    for (size_t i = 0; i < pep_beat_store_all(self->beats).end; i++) {
        const pep_beat *beat = &pep_beat_store_row(self->beats, i)->beat;
        if (!isnan(beat->rival_ms + beat->pep_ms)) {
            sum_ms += (double)beat->pep_ms;
            count++;
        }
    }
    return sum_ms / count;
}

static void warn_of_the_choice(const pep_analysis *self) {
    const pep_column_summary pep = pep_analysis_summary(self, "pep_ms");
    const pep_column_summary rival = pep_analysis_summary(self, "rival_ms");
    const double timed = (double)pep.moments.count;
    double first_s = 0;
    const size_t unfamiliar = count_flag(self, PEP_FLAG_UNFAMILIAR, &first_s);
    if (self->profile_given && (double)unfamiliar > DOUBTFUL_SHARE * timed) {
        pep_warn(self->job, "unfamiliar",
                 "%zu of %.0f timed beats fit none of the profile's templates, first at %.1f s, so "
                 "they may be timed on another wave; "
                 "check the person, the sensor's place and --invert, or learn the profile from "
                 "this recording too",
                 unfamiliar, timed, first_s);
    }
    if (!self->profile_given) { /* a person's is judged on all their recordings together */
        pep_judge_nearness(self->job, self->near_ms, pep.median);
    }
    if ((double)rival.moments.count > DOUBTFUL_SHARE * timed) {
        pep_warn(self->job, "ambiguous",
                 "in %.0f of %.0f timed beats another wave is nearly as likely, and would give a "
                 "PEP of %.1f ms in place of %.1f; "
                 "the report shows both, and %s--near MS takes the one whose PEP is nearer to MS",
                 (double)rival.moments.count, timed, rival.median,
                 pep_analysis_doubted_pep_ms(self),
                 self->profile_given ? "a profile made with " : "");
    }
}

void pep_analysis_judge(const pep_analysis *self) {
    const raw_beats ecg = pep_raw_beats_cut(self, 0);
    /* The wrong signal explains whatever else is amiss. */
    if (!pep_ecg_looks_right(&ecg)) {
        pep_release(ecg.samples);
        return;
    }
    warn_of_a_wrong_rate(self);
    warn_of_frequent_gaps(self);
    warn_of_blind_stretches(self);
    warn_of_few_timed(self);
    if (pep_sensors_look_right(&ecg)) {
        judge_intervals(self);
        warn_of_the_sign(self);
        warn_of_the_wave(self);
        pep_judge_alignment(self);
        warn_of_the_choice(self);
    }
    pep_release(ecg.samples);
}

void pep_analysis_judge_signals(const pep_analysis *self) {
    const raw_beats ecg = pep_raw_beats_cut(self, 0);
    if (pep_ecg_looks_right(&ecg)) {
        warn_of_a_wrong_rate(self);
        warn_of_frequent_gaps(self);
        if (pep_sensors_look_right(&ecg)) {
            warn_of_the_sign(self);
        }
    }
    pep_release(ecg.samples);
}
