/* What a recording's beats give reason to warn of. */
#include "analysis.h"

#include <math.h>

/* Heart rates that the methods are made for, but that a wrong sampling rate explains more often. */
static const double LEAST_USUAL_BPM = 35;
static const double GREATEST_USUAL_BPM = 190;
/* No QRS is outside this range at the right sampling rate. */
static const double NARROWEST_QRS_MS = 58;
static const double WIDEST_QRS_MS = 220;

static pep_column_summary summary_of(const pep_analysis *self, const char *column) {
    return pep_beat_store_summary(self->beats, pep_beat_store_all(self->beats), column);
}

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
    const double bpm = 60000 / summary_of(self, "rr_ms").median;
    const double qrs_ms =
        summary_of(self, "qrs_end_ms").median - summary_of(self, "qrs_onset_ms").median;
    if (bpm < LEAST_USUAL_BPM || bpm > GREATEST_USUAL_BPM) {
        pep_warn(self->job, "implausible_heart_rate",
                 "a heart rate of %.0f a minute is implausible at %.6g Hz; %s", bpm, self->rate_hz,
                 ADVICE);
    } else if (qrs_ms < NARROWEST_QRS_MS || qrs_ms > WIDEST_QRS_MS) {
        pep_warn(self->job, "implausible_qrs", "a QRS of %.0f ms is implausible at %.6g Hz; %s",
                 qrs_ms, self->rate_hz, ADVICE);
    } else if (isnan(bpm) && pep_beat_store_all(self->beats).end > 2) {
        pep_warn(self->job, "implausible_heart_rate",
                 "the beats are too far apart for a heart rate at %.6g Hz; %s", self->rate_hz,
                 ADVICE);
    }
}

static void warn_of_the_wave(const pep_analysis *self) {
    const size_t beats = pep_beat_store_all(self->beats).end;
    const uint64_t timed = summary_of(self, "pep_ms").moments.count;
    double first_s = 0;
    if (self->wave && 2 * count_flag(self, PEP_FLAG_UPSIDE_DOWN, &first_s) > timed) {
        pep_warn(self->job, "upside_down",
                 "the sensor's wave looks upside down; if it is, %s --invert",
                 pep_setting_given(self->job, "invert") ? "leave out" : "add");
    }
    const size_t relearnt = count_flag(self, PEP_FLAG_RELEARNED, &first_s);
    if (relearnt) {
        pep_warn(self->job, "relearned",
                 "the wave changed shape and was learnt anew %zu time%s, first at %.1f s; PEP "
                 "before and after may be of different waves",
                 relearnt, plural(relearnt), first_s);
    }
    if (self->wave && 2 * timed < beats) {
        pep_warn(
            self->job, "few_timed", "only %.0f of %zu beats could be timed%s", (double)timed, beats,
            self->method == &pep_classic_method ? "; the classic rule needs a lead with an S wave"
                                                : "");
    }
}

void pep_analysis_judge(const pep_analysis *self) {
    warn_of_a_wrong_rate(self);
    warn_of_the_wave(self);
}
