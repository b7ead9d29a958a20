#include "rr_series.h"

#include "pep/hrv.h"

#include <math.h>

void pep_rr_append(pep_job *job, pep_rr_series *series, double t_s, double rr_ms, bool ectopic) {
    if (pep_grow(job, (void *)&series->t_s, series->count, sizeof t_s) &&
        pep_grow(job, (void *)&series->rr_ms, series->count, sizeof rr_ms)) {
        series->t_s[series->count] = t_s;
        series->rr_ms[series->count] = rr_ms;
        PUSH(job, series->ectopic, series->count, ectopic);
    }
}

static void keep_between(pep_rr_series *series, double from_s, double to_s) {
    size_t kept = 0;
    for (size_t i = 0; i < series->count; i++) {
        if (series->t_s[i] >= from_s && series->t_s[i] < to_s) {
            const bool is_gap =
                !kept || series->rr_ms[i] > LONGEST_RR_MS || series->rr_ms[i] < SHORTEST_RR_MS / 2;
            series->t_s[kept] = series->t_s[i];
            series->rr_ms[kept] = is_gap ? (double)NAN : series->rr_ms[i];
            series->ectopic[kept++] = series->ectopic[i];
        }
    }
    series->count = kept;
}

pep_rr_series pep_rr_series_of_beats(pep_job *job, pep_beat_store *beats, pep_beat_range rows) {
    pep_rr_series series = {.kind = "recording", .has_marks = true};
    for (size_t i = rows.first; pep_ok(job) && i < rows.end; i++) {
        const pep_beat_row *row = pep_beat_store_row(beats, i);
        pep_rr_append(job, &series, row->t_r_s, (double)row->beat.rr_ms,
                      row->beat.flags & PEP_FLAG_ECTOPIC);
    }
    keep_between(&series, -HUGE_VAL, HUGE_VAL);
    return series;
}

static size_t first_from(const pep_rr_series *series, double from_s) {
    size_t low = 0;
    for (size_t high = series->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (series->t_s[middle] < from_s) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

pep_rr_series pep_rr_series_part(pep_job *job, const pep_rr_series *whole, double from_s,
                                 double to_s) {
    pep_rr_series part = {.has_marks = whole->has_marks};
    for (size_t i = first_from(whole, from_s);
         pep_ok(job) && i < whole->count && whole->t_s[i] < to_s; i++) {
        pep_rr_append(job, &part, whole->t_s[i], whole->rr_ms[i], whole->ectopic[i]);
    }
    keep_between(&part, from_s, to_s);
    return part;
}

void pep_rr_series_release(const pep_rr_series *series) {
    pep_release(series->t_s);
    pep_release(series->rr_ms);
    pep_release(series->ectopic);
}

static void read_recording(pep_job *job, pep_rr_series *series) {
    pep_analysis *recording = pep_analysis_open(
        job, (pep_analysis_plan){job->files.items, job->files.count, .ecg_alone = true});
    if (pep_analysis_run(recording)) {
        *series =
            pep_rr_series_of_beats(job, recording->beats, pep_beat_store_all(recording->beats));
        series->path = recording->ecg->path;
        series->recording = recording;
    }
}

/* Beats alone do not say when their recording began and ended. Their time counts from 0, so that
 * even periods lie where the recording has them, but none is added before the first beat's. */
static void find_extent(pep_job *job, pep_rr_series *series, double from_s, double to_s) {
    static const double AFTER_LAST_BEAT_S = 1;
    if (series->recording) {
        series->from_s = series->recording->from_s;
        series->to_s = series->recording->to_s;
        return;
    }
    const double first_s = series->t_s[0];
    const double every_s = pep_setting_number(job, "every", 0);
    const double start_s = every_s > 0 ? every_s * floor(first_s / every_s) : fmin(first_s, 0);
    series->from_s = isfinite(from_s) ? from_s : fmin(start_s, first_s);
    series->to_s = fmin(to_s, series->t_s[series->count - 1] + AFTER_LAST_BEAT_S);
}

pep_rr_series pep_rr_series_load(pep_job *job) {
    const double from_s = pep_setting_number(job, "from", -HUGE_VAL);
    const double to_s = pep_setting_number(job, "to", HUGE_VAL);
    const bool is_recording =
        pep_setting_given(job, "ecg") || pep_setting_given(job, "fs") || job->files.count != 1;
    pep_rr_series series = {0};
    if (from_s >= to_s) {
        pep_refuse(job, "--from must be before --to");
    } else if (is_recording && pep_setting_given(job, "rr")) {
        pep_refuse(job, "--rr takes one file, and no --ecg or --fs");
    } else if (is_recording || !pep_rr_read_table(job, &series)) {
        read_recording(job, &series);
    }
    if (!pep_ok(job)) {
        return series;
    }
    const bool had_beats = series.count > 0;
    keep_between(&series, from_s, to_s);
    if (!series.count) {
        pep_fail(job, "%s holds no beats%s", series.path,
                 had_beats ? " between --from and --to" : "");
    } else if (series.t_s[series.count - 1] - series.t_s[0] > PEP_HRV_MAX_SPAN_S) {
        pep_fail(job, "%s: the beats span over %d days; choose a part with --from and --to",
                 series.path, PEP_HRV_MAX_SPAN_S / (24 * 3600));
    } else {
        find_extent(job, &series, from_s, to_s);
    }
    return series;
}
