#include "edits.h"

/* Only its time is left. */
static void drop(pep_beat_row *row) {
    pep_beat *beat = &row->beat;
    float *const unknown[] = {&beat->rr_ms,       &beat->qrs_onset_ms, &beat->qrs_end_ms,
                              &beat->s_ms,        &beat->pep_ms,       &beat->ensemble_ms,
                              &beat->u95_ms,      &beat->bound_ms,     &beat->quality,
                              &beat->rival_ms,    &row->pat_ms,        &row->valve_pep_ms,
                              &row->valve_u95_ms, &row->pulse.u95_ms};
    for (size_t i = 0; i < COUNT_OF(unknown); i++) {
        *unknown[i] = NAN;
    }
    for (size_t i = 0; i < PEP_LANDMARK_SLOTS; i++) {
        beat->landmark_ms[i] = row->pulse.landmark_ms[i] = NAN;
    }
    beat->status = PEP_BEAT_NOISY;
    beat->flags = 0;
    row->review = DROPPED;
}

pep_beat_store *pep_beats_without_stretches(const pep_analysis *of,
                                            const pep_corrections *corrections) {
    pep_beat_store *kept = pep_beat_store_create(of->job);
    bool follows_dropped = false;
    for (size_t i = 0; kept && i < pep_beat_store_all(of->beats).end; i++) {
        pep_beat_row row = *pep_beat_store_row(of->beats, i);
        row.beat.rr_ms = follows_dropped ? NAN : row.beat.rr_ms;
        for (size_t k = 0; k < corrections->dropped_count; k++) {
            if (row.t_r_s >= corrections->dropped[k].from_s &&
                row.t_r_s < corrections->dropped[k].to_s) {
                drop(&row);
            }
        }
        follows_dropped = row.review == DROPPED;
        pep_beat_store_add(kept, &row);
    }
    return kept;
}

static void move_marks(pep_beat_row *row, const pep_period *period) {
    static const struct {
        pep_landmark landmark;
        pep_mark mark;
    } MOVED[] = {{PEP_LANDMARK_I, MARK_EJECTION},
                 {PEP_LANDMARK_AO, MARK_EJECTION},
                 {PEP_LANDMARK_B, MARK_EJECTION},
                 {PEP_LANDMARK_C, MARK_C},
                 {PEP_LANDMARK_X, MARK_X}};
    pep_beat *beat = &row->beat;
    const float onset_ms = (float)pep_period_shift_ms(period, MARK_Q);
    const float origin_ms = row->origin == PEP_ORIGIN_R ? 0 : onset_ms;
    const float pep_ms = (float)pep_period_shift_ms(period, MARK_EJECTION) - origin_ms;
    for (size_t i = 0; i < COUNT_OF(MOVED); i++) {
        beat->landmark_ms[MOVED[i].landmark] += (float)pep_period_shift_ms(period, MOVED[i].mark);
    }
    beat->qrs_onset_ms += onset_ms;
    beat->pep_ms += pep_ms;
    beat->ensemble_ms += pep_ms;
    beat->rival_ms -= origin_ms;
    row->pat_ms -= origin_ms;
    row->valve_pep_ms -= origin_ms; /* an echo has placed the valve, whichever wave is marked */
    if (period->moved[MARK_EJECTION]) {
        beat->flags &= ~(uint32_t)PEP_FLAG_AMBIGUOUS;
        beat->rival_ms = NAN;
    }
}

pep_beat_store *pep_beats_as_reviewed(const pep_periods *list) {
    pep_job *job = list->timed.job;
    pep_beat_store *reviewed = pep_beat_store_create(job);
    size_t *decided = NULL;
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i].decision != UNREVIEWED) {
            PUSH(job, decided, count, i);
        }
    }
    for (size_t i = 0; reviewed && i < pep_beat_store_all(list->timed.beats).end; i++) {
        pep_beat_row row = *pep_beat_store_row(list->timed.beats, i);
        const pep_period *strongest = NULL;
        for (size_t k = 0; k < count; k++) {
            const pep_period *each = &list->items[decided[k]];
            if (row.t_r_s >= each->from_s && row.t_r_s < each->to_s && each->review > row.review) {
                row.review = each->review;
                strongest = each;
            }
        }
        if (row.review == DROPPED) {
            drop(&row);
        } else if (strongest) {
            move_marks(&row, strongest);
        }
        pep_beat_store_add(reviewed, &row);
    }
    pep_release(decided);
    return reviewed;
}
