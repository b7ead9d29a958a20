/* The record "review": all that the review page shows. Curves are numbers in a text, since a fact
 * for each would take twenty times the memory. */
#include "analysis/recording/periods.h"

#include "io/path.h"
#include "numeric.h"

enum { MOST_REVIEWED = 500, MOST_BEATS_SHOWN = 200, FULL_SCALE = 1000 };

static void put_curve(pep_fact *record, const char *name, const float *points, float level,
                      float size) {
    pep_text text = {.job = record->job};
    for (size_t i = 0; size > 0 && i < ENSEMBLE_POINTS; i++) {
        pep_text_add(&text, i ? " %.0f" : "%.0f",
                     (double)roundf((points[i] - level) / size * FULL_SCALE) + 0.0);
    }
    pep_put_text(record, name, pep_text_chars(&text));
    pep_release(text.chars);
}

/* About its own mean, which hides an offset such as gravity. Returns its greatest swing. */
static float put_signal(pep_fact *record, const char *name, const float *points) {
    float level = 0;
    float size = 0;
    for (size_t i = 0; i < ENSEMBLE_POINTS; i++) {
        level += (points[i] - points[0]) / ENSEMBLE_POINTS;
    }
    for (size_t i = 0; i < ENSEMBLE_POINTS; i++) {
        size = fmaxf(size, fabsf(points[i] - points[0] - level));
    }
    put_curve(record, name, points, points[0] + level, size);
    return size;
}

static void put_beats(pep_fact *record, const pep_analysis *of, pep_beat_range rows) {
    pep_text times = {.job = of->job};
    pep_text marks = {.job = of->job};
    const size_t step = (rows.end - rows.first) / MOST_BEATS_SHOWN + 1;
    for (size_t i = rows.first; i < rows.end; i += step) {
        const pep_beat_row *row = pep_beat_store_row(of->beats, i);
        if (!isnan(pep_beat_mark_ms(row, MARK_EJECTION))) {
            pep_text_add(&times, times.length ? " %.2f" : "%.2f", row->t_r_s);
            pep_text_add(&marks, marks.length ? " %.1f" : "%.1f",
                         pep_beat_mark_ms(row, MARK_EJECTION));
        }
    }
    pep_put_text(record, "times_s", pep_text_chars(&times));
    pep_put_text(record, "beats_ms", pep_text_chars(&marks));
    pep_release(times.chars);
    pep_release(marks.chars);
}

static double to_hundredths(double value) {
    return round(100 * value) / 100;
}

static void put_marks(pep_fact *record, const pep_analysis *of, const pep_period *period) {
    pep_fact *shown = pep_put_record(record, "shown_ms");
    pep_fact *moved = pep_put_record(record, "marks_ms");
    for (pep_mark mark = MARK_Q; mark < MARK_COUNT && pep_mark_name(of, mark); mark++) {
        pep_put_number(shown, pep_mark_name(of, mark), to_hundredths(period->shown_ms[mark]));
        pep_put_number(period->moved[mark] ? moved : NULL, pep_mark_name(of, mark),
                       period->marks_ms[mark]);
    }
    pep_fact *candidates = pep_put_list(record, "candidates_ms");
    for (size_t i = 0; i < period->doubt.candidate_count; i++) {
        pep_put_number(candidates, NULL, to_hundredths(period->doubt.candidates_ms[i]));
    }
}

static void put_period(pep_fact *record, const pep_periods *list, const pep_period *period) {
    pep_ensemble ensemble;
    pep_ensemble_make(&list->timed, pep_period_rows(list, period), &ensemble);
    pep_put_text(record, "period", period->name);
    pep_put_number(record, "from_s", period->from_s);
    pep_put_number(record, "to_s", period->to_s);
    pep_put_number(record, "beats", (double)period->ensemble_beats);
    pep_put_text(record, "decision", pep_decision_word(period->decision));
    put_marks(record, &list->timed, period);
    pep_put_number(record, "doubt", period->doubt.score);
    pep_put_flag(record, "in_doubt", period->doubt.in_doubt);
    pep_fact *reasons = pep_put_list(record, "reasons");
    for (size_t i = 0; i < period->doubt.reason_count; i++) {
        pep_put_text(reasons, NULL, period->doubt.reasons[i]);
    }
    put_signal(record, "ecg", ensemble.ecg);
    put_curve(record, "wave_sd", ensemble.wave_sd, 0, put_signal(record, "wave", ensemble.wave));
    put_beats(record, &list->timed, ensemble.rows);
}

/* The doubt that a period must pass to be among the most doubtful. */
static double least_doubt(const pep_periods *list) {
    double *scores = list->count > MOST_REVIEWED
                         ? pep_allocate(list->timed.job, list->count, sizeof *scores)
                         : NULL;
    for (size_t i = 0; scores && i < list->count; i++) {
        scores[i] = list->items[i].doubt.score;
    }
    const double least =
        scores ? pep_quantile(scores, list->count, 1 - (double)MOST_REVIEWED / (double)list->count)
               : -1;
    pep_release(scores);
    return least;
}

/* A period with a decision is always there, or saving the page again would lose that. */
static void put_periods(pep_fact *review, const pep_periods *list) {
    const double least = least_doubt(list);
    size_t room = MOST_REVIEWED;
    for (size_t i = 0; i < list->count; i++) {
        room -= room && list->items[i].doubt.score > least;
    }
    size_t left_out = 0;
    pep_fact *periods = pep_put_list(review, "periods");
    for (const pep_period *each = list->items; each < list->items + list->count; each++) {
        const bool takes_room = room && each->doubt.score == least;
        room -= takes_room;
        if (each->decision == UNREVIEWED && !(each->doubt.score > least) && !takes_room) {
            left_out++;
            continue;
        }
        pep_fact *record = isnan(each->from_s) ? NULL : pep_put_record(periods, NULL);
        if (record) {
            put_period(record, list, each);
        }
    }
    pep_put_number(review, "periods_left_out", (double)left_out);
}

static void put_identity(pep_fact *identity, const pep_periods *list) {
    pep_put_text(identity, "ejection", pep_mark_name(&list->timed, MARK_EJECTION));
    pep_fact *beats = pep_put_list(identity, "beats_s");
    pep_fact *waves = pep_put_list(identity, "waves");
    for (size_t i = 0; i < list->fingerprint.count; i++) {
        pep_put_number(beats, NULL, list->fingerprint.beats_s[i]);
        pep_put_number(waves, NULL, list->fingerprint.waves[i]);
    }
}

void pep_periods_review(const pep_periods *list) {
    const pep_analysis *of = &list->timed;
    if (!of->wave) {
        return;
    }
    pep_fact *review = pep_facts_begin(of->job, "review");
    pep_put_text(review, "name", without_folders(of->ecg->path));
    pep_put_text(
        review, "sensor",
        pep_sensor_setting(of->sensors & SENSOR_BIT(PEP_SENSOR_BCG) ? PEP_SENSOR_BCG : of->sensor));
    pep_put_text(review, "origin", of->origin == PEP_ORIGIN_R ? "r" : "q");
    pep_put_text(review, "ejection", pep_mark_name(of, MARK_EJECTION));
    put_identity(pep_put_record(review, "identity"), list);
    pep_put_number(review, "start_ms", ENSEMBLE_START_MS);
    pep_put_number(review, "step_ms", ENSEMBLE_STEP_MS);
    pep_put_text(review, "rater", list->corrections.rater);
    pep_fact *dropped = pep_put_list(review, "dropped");
    for (size_t i = 0; i < list->corrections.dropped_count; i++) {
        const pep_stretch *each = &list->corrections.dropped[i];
        pep_put_interval(dropped, NULL, (pep_confidence_interval){each->from_s, each->to_s});
    }
    put_periods(review, list);
}
