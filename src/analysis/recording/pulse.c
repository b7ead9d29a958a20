#include "pulse.h"

#include <math.h>

struct pep_pulse_run {
    pep_job *job;
    double rate_hz;
    float comb_hz;
    bool inverted;
    void *state;
    pep_beat_store *pulses;
};

const char *pep_pulse_point_name(const pep_job *job) {
    return pep_setting_given(job, "pulse-point") ? pep_setting_text(job, "pulse-point") : "tangent";
}

static void keep_pulse(const pep_beat *beat, void *context) {
    const pep_pulse_run *run = context;
    pep_beat_store_add(
        run->pulses,
        &(pep_beat_row){.t_r_s = pep_time_seconds(beat->r, run->rate_hz), .pulse = *beat});
}

pep_pulse_run *pep_pulse_start(pep_job *job, double rate_hz, pep_origin origin) {
    enum { AUTO, UP, DOWN };
    const int polarity = pep_setting_choice(job, "pulse-polarity", AUTO);
    pep_pulse_run *run = pep_allocate(job, 1, sizeof *run);
    if (!run) {
        return NULL;
    }
    *run = (pep_pulse_run){.job = job,
                           .rate_hz = rate_hz,
                           .comb_hz = NAN,
                           .inverted = polarity == DOWN,
                           .pulses = pep_beat_store_create(job)};
    const pep_timing timing = {.job = job,
                               .rate_hz = (float)rate_hz,
                               .sensor = PEP_SENSOR_PPG,
                               .origin = origin,
                               .invert = polarity == DOWN,
                               .inverted = polarity == AUTO ? &run->inverted : NULL,
                               .comb_hz = &run->comb_hz,
                               .on_beat = keep_pulse,
                               .context = run};
    run->state = pep_tracked_method.start(&timing);
    return run;
}

void pep_pulse_push(pep_pulse_run *run, uint64_t skipped, const float *ecg, const float *ppg,
                    size_t count) {
    pep_tracked_method.push(run->state, skipped, &(pep_samples){ecg, ppg, .count = count});
}

/* Two estimators place the same R a hair apart, so the pulse's times are moved to the row's own R.
 */
static void attach_pulse(const pep_pulse_run *run, size_t partner, pep_beat_row *row) {
    const pep_beat_row *found =
        partner != NO_PARTNER ? pep_beat_store_row(run->pulses, partner) : NULL;
    row->pulse = found ? found->pulse
                       : (pep_beat){.status = PEP_BEAT_NO_EVENT, .u95_ms = NAN, .quality = NAN};
    for (size_t i = 0; i < PEP_LANDMARK_SLOTS; i++) {
        row->pulse.landmark_ms[i] += found ? (float)(1000 * (found->t_r_s - row->t_r_s)) : NAN;
    }
    const int point = PEP_LANDMARK_TANGENT + pep_setting_choice(run->job, "pulse-point", 0);
    const bool from_onset = row->origin != PEP_ORIGIN_R;
    row->pat_ms = row->pulse.landmark_ms[point] - (from_onset ? row->beat.qrs_onset_ms : 0);
}

bool pep_pulse_finish(pep_pulse_run *run, pep_beat_store **beats, bool has_sensor) {
    pep_tracked_method.finish(run->state);
    pep_beat_store *joined = pep_beat_store_create(run->job);
    if (!joined) {
        return false;
    }
    pep_beat_matcher matcher = {pep_beat_store_times(*beats), pep_beat_store_times(run->pulses),
                                .tolerance_s = SAME_BEAT_S};
    for (size_t i = 0; i < matcher.own.count; i++) {
        pep_beat_row row = *pep_beat_store_row(*beats, i);
        attach_pulse(run, pep_partner_of(&matcher, i), &row);
        if (!has_sensor) {
            row.beat.status = row.pulse.status;
            row.beat.flags |= row.pulse.flags;
            row.beat.quality = row.pulse.quality;
        }
        pep_beat_store_add(joined, &row);
    }
    pep_beat_store_free(*beats);
    pep_beat_store_free(run->pulses);
    *beats = joined;
    return run->inverted;
}
