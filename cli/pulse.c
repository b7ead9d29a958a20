#include "pulse.h"

#include <math.h>
#include <stdlib.h>

static const double SAME_BEAT_S = 0.05;

const option PPG_OPTIONS[] = {
    {"ppg", OPTION_TEXT, "NAME",
     "a pulse, for its arrival time; with one of those, also its transit time"},
    {0},
};

const option PULSE_OPTIONS[] = {
    {"pulse-point", OPTION_CHOICE, "tangent|bend|steepest|peak",
     "where the pulse arrives (default tangent); bend is the greatest second derivative"},
    {"pulse-polarity", OPTION_CHOICE, "auto|up|down",
     "which way the pulse points (default: the way that it moves fastest)"},
    {0},
};

struct pulse_run {
    const arguments *args;
    double rate_hz;
    float comb_hz;
    bool inverted;
    void *state;
    beat_store *pulses;
};

pep_landmark pulse_point(const arguments *args) {
    return (pep_landmark)(PEP_LANDMARK_TANGENT + option_choice(args, "pulse-point", 0));
}

const char *pulse_point_name(const arguments *args) {
    return option_given(args, "pulse-point") ? option_text(args, "pulse-point") : "tangent";
}

static void keep_pulse(const pep_beat *beat, void *context) {
    const pulse_run *run = context;
    beat_store_add(run->pulses,
                   &(beat_row){.t_r_s = pep_time_seconds(beat->r, run->rate_hz), .pulse = *beat});
}

pulse_run *pulse_start(const arguments *args, double rate_hz) {
    enum { AUTO, UP, DOWN };
    const int polarity = option_choice(args, "pulse-polarity", AUTO);
    pulse_run *run = allocate(1, sizeof *run);
    *run = (pulse_run){.args = args,
                       .rate_hz = rate_hz,
                       .inverted = polarity == DOWN,
                       .pulses = beat_store_create()};
    const method_job job = {.args = args,
                            .rate_hz = (float)rate_hz,
                            .sensor = PEP_SENSOR_PPG,
                            .invert = polarity == DOWN,
                            .inverted = polarity == AUTO ? &run->inverted : NULL,
                            .comb_hz = &run->comb_hz,
                            .on_beat = keep_pulse,
                            .context = run};
    run->state = TRACKED_METHOD.start(&job);
    return run;
}

void pulse_push(pulse_run *run, uint64_t skipped, const float *ecg, const float *ppg,
                size_t count) {
    TRACKED_METHOD.push(run->state, skipped, ecg, ppg, count);
}

/* Two estimators place the same R a hair apart, so the pulse's times are moved to the row's own R.
 */
static void attach_pulse(const pulse_run *run, beat_row *row) {
    const beat_range near =
        beat_store_between(run->pulses, row->t_r_s - SAME_BEAT_S, row->t_r_s + SAME_BEAT_S);
    const beat_row *found = near.end > near.first ? beat_store_row(run->pulses, near.first) : NULL;
    row->pulse = found ? found->pulse
                       : (pep_beat){.status = PEP_BEAT_NO_EVENT, .u95_ms = NAN, .quality = NAN};
    for (size_t i = 0; i < PEP_LANDMARK_SLOTS; i++) {
        row->pulse.landmark_ms[i] += found ? (float)(1000 * (found->t_r_s - row->t_r_s)) : NAN;
    }
    const bool from_onset = option_choice(run->args, "origin", 0) != 0;
    row->pat_ms =
        row->pulse.landmark_ms[pulse_point(run->args)] - (from_onset ? row->beat.qrs_onset_ms : 0);
}

bool pulse_finish(pulse_run *run, beat_store **beats, bool has_sensor) {
    TRACKED_METHOD.finish(run->state);
    beat_store *joined = beat_store_create();
    for (size_t i = 0; i < beat_store_all(*beats).end; i++) {
        beat_row row = *beat_store_row(*beats, i);
        attach_pulse(run, &row);
        if (!has_sensor) {
            row.beat.status = row.pulse.status;
            row.beat.flags |= row.pulse.flags;
            row.beat.quality = row.pulse.quality;
        }
        beat_store_add(joined, &row);
    }
    const bool inverted = run->inverted;
    beat_store_free(*beats);
    beat_store_free(run->pulses);
    free(run);
    *beats = joined;
    return inverted;
}
