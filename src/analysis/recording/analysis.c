#include "analysis.h"

#include "pep/estimator.h"

#include <math.h>

/* A beat needs this much of what follows it. */
static const double READ_ON_S = 2;

static const pep_method *choose_method(pep_job *job) {
    static const pep_method *const METHODS[] = {&pep_tracked_method, &pep_classic_method};
    const pep_method *chosen = METHODS[pep_setting_choice(job, "method", 0)];
    for (size_t i = 0; i < COUNT_OF(METHODS); i++) {
        for (const pep_rule *own = METHODS[i]->own_rules; METHODS[i] != chosen && own->name;
             own++) {
            if (pep_setting_given(job, own->name)) {
                pep_refuse(job, "--%s goes with --method %s", own->name, METHODS[i]->name);
            }
        }
    }
    return chosen;
}

static size_t channel_count(const pep_analysis *self) {
    return 1U + (self->wave != NULL) + (self->ppg != NULL);
}

static void select_channels(pep_analysis *self, const pep_analysis_plan *plan) {
    pep_feed *feed = self->feed;
    const pep_channel_choice choice = pep_channels_choose(feed, plan->ecg_alone);
    const size_t ppg = plan->ppg_name ? pep_feed_find(feed, plan->ppg_name) : NO_CHANNEL;
    if (plan->ppg_name && (ppg == choice.ecg || ppg == choice.wave)) {
        pep_refuse(self->job, "the pulse needs a column of its own");
    }
    if (plan->ppg_name && self->method != &pep_tracked_method) {
        pep_refuse(self->job, "--ppg goes with --method tracked");
    }
    if (!pep_ok(self->job)) {
        return;
    }
    self->sensor = choice.sensor;
    self->chosen_by_name = choice.by_name;
    self->ecg = pep_feed_channel(feed, choice.ecg);
    self->wave = pep_feed_channel(feed, choice.wave);
    self->ppg = pep_feed_channel(feed, ppg);
    /* The classic rule finds an I wave on whatever accelerometer it is given. */
    const bool finds_i = self->wave && self->method == &pep_classic_method;
    self->sensors = SENSOR_BIT(finds_i ? PEP_SENSOR_BCG : self->sensor) |
                    (self->ppg ? SENSOR_BIT(PEP_SENSOR_PPG) : 0);
    const size_t channels[] = {choice.ecg, self->wave ? choice.wave : ppg, ppg};
    self->rate_hz = feed->kind->select(feed, channels, channel_count(self));
    const double ecg_hz = self->ecg->rate_hz;
    if ((float)ecg_hz < PEP_MIN_RATE_HZ || (float)self->rate_hz > PEP_MAX_RATE_HZ) {
        pep_fail(self->job,
                 "%s: the sampling rate is %.6g Hz, and beats can be timed at %d to %d Hz; "
                 "if that rate is wrong, give --fs or --time-unit",
                 self->ecg->path, ecg_hz < PEP_MIN_RATE_HZ ? ecg_hz : self->rate_hz,
                 PEP_MIN_RATE_HZ, PEP_MAX_RATE_HZ);
    }
}

pep_analysis *pep_analysis_open(pep_job *job, pep_analysis_plan plan) {
    pep_analysis *self = pep_allocate(job, 1, sizeof *self);
    if (!self) {
        return NULL;
    }
    *self = (pep_analysis){.job = job,
                           .method = choose_method(job),
                           .from_s = pep_setting_number(job, "from", 0),
                           .to_s = pep_setting_number(job, "to", HUGE_VAL),
                           .beats = pep_beat_store_create(job)};
    if (self->from_s < 0 || self->from_s >= self->to_s) {
        pep_refuse(job, "--from must be 0 or more, and before --to");
    }
    self->feed = pep_feed_open(job, plan.paths, plan.path_count);
    if (self->feed) {
        select_channels(self, &plan);
    }
    if (pep_ok(job) && plan.keep_samples) {
        self->samples = pep_sample_store_create(self->feed, channel_count(self));
    }
    return pep_ok(job) ? self : NULL;
}

static void keep_beat(const pep_beat *beat, void *context) {
    const pep_analysis *self = context;
    const pep_beat_row row = {.t_r_s = pep_time_seconds(beat->r, self->rate_hz), .beat = *beat};
    if (row.t_r_s >= self->from_s && row.t_r_s < self->to_s) {
        pep_beat_store_add(self->beats, &row);
    }
}

/* Returns the seconds read. */
static double time_beats(pep_analysis *self) {
    pep_job *job = self->job;
    const pep_timing timing = {.job = job,
                               .rate_hz = (float)self->rate_hz,
                               .sensor = self->sensor,
                               .invert = pep_setting_given(job, "invert"),
                               .comb_hz = &self->comb_hz,
                               .on_beat = keep_beat,
                               .context = self};
    void *state = self->method->start(&timing);
    pep_pulse_run *pulses = self->ppg ? pep_pulse_start(job, self->rate_hz) : NULL;
    double read_s = 0;
    for (pep_block block; read_s < fmax(self->to_s, PEP_PRIME_S) + READ_ON_S &&
                          self->feed->kind->read(self->feed, &block);) {
        const uint64_t skipped = (uint64_t)(block.first_sample - self->coverage.samples);
        const float *ecg = block.samples[0];
        if (self->samples) {
            pep_sample_store_add(self->samples, &block);
        }
        self->method->push(state, skipped, ecg, self->wave ? block.samples[1] : NULL, block.count);
        if (pulses) {
            pep_pulse_push(pulses, skipped, ecg, block.samples[channel_count(self) - 1],
                           block.count);
        }
        pep_coverage_add(&self->coverage, &block, channel_count(self));
        read_s = (double)self->coverage.samples / self->rate_hz;
        pep_progress(job, block.progress, read_s);
    }
    if (pep_ok(job)) {
        self->method->finish(state);
        self->ppg_inverted = pulses && pep_pulse_finish(pulses, &self->beats, self->wave != NULL);
    }
    return read_s;
}

bool pep_analysis_run(pep_analysis *self) {
    if (!self || !pep_ok(self->job)) {
        return false;
    }
    const double read_s = time_beats(self);
    self->to_s = fmin(self->to_s, read_s);
    if (self->from_s >= read_s && read_s > 0) {
        pep_fail(self->job, "%s: the recording ends at %.1f s, before --from", self->ecg->path,
                 read_s);
    } else if (!pep_beat_store_all(self->beats).end) {
        pep_fail(self->job,
                 "%s: no heartbeats in column '%s' (%.4g s at %.6g Hz); is it the ECG, "
                 "and is that the rate?",
                 self->ecg->path, pep_channel_label(self->job, self->ecg),
                 self->to_s - self->from_s, self->rate_hz);
    } else {
        pep_analysis_judge(self);
    }
    return pep_ok(self->job);
}
