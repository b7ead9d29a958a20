#include "analysis.h"

#include "pep/estimator.h"
#include "progress.h"

#include <math.h>

/* A beat needs this much of what follows it. */
static const double READ_ON_S = 2;
/* Heart rates that the methods are made for, but that a wrong sampling rate explains more often. */
static const double LEAST_USUAL_BPM = 35;
static const double GREATEST_USUAL_BPM = 190;
/* No QRS is outside this range at the right sampling rate. */
static const double NARROWEST_QRS_MS = 58;
static const double WIDEST_QRS_MS = 220;

const option RANGE_OPTIONS[] = {
    {"from", OPTION_NUMBER, "SECONDS", "leave out the beats before this time"},
    {"to", OPTION_POSITIVE, "SECONDS", "and those from this time on"},
    {0},
};

const option METHOD_OPTIONS[] = {
    {"method", OPTION_CHOICE, "tracked|classic",
     "against a running template (the default), or by the published rule"},
    {"skew", OPTION_NUMBER, "MS", "how much more the electronics delay the sensor than the ECG"},
    {"adc-step", OPTION_POSITIVE, "STEP", "the ADC's step, for bound_ms (default: from the data)"},
    {0},
};

static const method *const METHODS[] = {&TRACKED_METHOD, &CLASSIC_METHOD};

static const method *choose_method(const arguments *args) {
    const method *chosen = METHODS[option_choice(args, "method", 0)];
    for (size_t i = 0; i < COUNT_OF(METHODS); i++) {
        for (const option *own = METHODS[i]->own_options; METHODS[i] != chosen && own->name;
             own++) {
            if (option_given(args, own->name)) {
                fail(EXIT_WRONG_CALL, "--%s goes with --method %s", own->name, METHODS[i]->name);
            }
        }
    }
    return chosen;
}

static size_t channel_count(const analysis *job) {
    return 1U + (job->wave != NULL) + (job->ppg != NULL);
}

analysis analysis_open(const arguments *args, const char *const *paths, size_t count) {
    return analysis_open_pulse(args, paths, count, option_text(args, "ppg"));
}

analysis analysis_open_pulse(const arguments *args, const char *const *paths, size_t count,
                             const char *ppg_name) {
    analysis job = {.args = args,
                    .method = choose_method(args),
                    .from_s = option_number(args, "from", 0),
                    .to_s = option_number(args, "to", HUGE_VAL)};
    require_valid(job.from_s >= 0 && job.from_s < job.to_s
                      ? NULL
                      : "--from must be 0 or more, and before --to");
    job.recording = recording_open(args, paths, count);
    const channel_choice choice = channels_choose(args, job.recording);
    const size_t ppg = ppg_name ? recording_find(job.recording, ppg_name) : NO_CHANNEL;
    const size_t channels[] = {choice.ecg, choice.wave != NO_CHANNEL ? choice.wave : ppg, ppg};
    require_valid(ppg_name && (ppg == choice.ecg || ppg == choice.wave)
                      ? "the pulse needs a column of its own"
                      : NULL);
    require_valid(ppg_name && job.method != &TRACKED_METHOD ? "--ppg goes with --method tracked"
                                                            : NULL);
    job.ppg = pep_recording_channel(job.recording, ppg);
    job.sensor = choice.sensor;
    job.chosen_by_name = choice.by_name;
    job.ecg = pep_recording_channel(job.recording, choice.ecg);
    job.wave = pep_recording_channel(job.recording, choice.wave);
    job.rate_hz = recording_select(job.recording, channels, channel_count(&job));
    const double ecg_hz = job.ecg->rate_hz;
    if ((float)ecg_hz < PEP_MIN_RATE_HZ || (float)job.rate_hz > PEP_MAX_RATE_HZ) {
        fail(EXIT_NO_RESULT,
             "%s: the sampling rate is %.6g Hz, and beats can be timed at %d to %d Hz; "
             "if that rate is wrong, give --fs or --time-unit",
             job.ecg->path, ecg_hz < PEP_MIN_RATE_HZ ? ecg_hz : job.rate_hz, PEP_MIN_RATE_HZ,
             PEP_MAX_RATE_HZ);
    }
    job.beats = beat_store_create();
    return job;
}

static void keep_beat(const pep_beat *beat, void *context) {
    const analysis *job = context;
    const beat_row row = {.t_r_s = pep_time_seconds(beat->r, job->rate_hz), .beat = *beat};
    if (row.t_r_s < job->from_s || row.t_r_s >= job->to_s) {
        return;
    }
    beat_store_add(job->beats, &row);
    if (job->observer.on_beat) {
        job->observer.on_beat(&row, job->observer.context);
    }
}

size_t analysis_count_flag(const analysis *job, pep_beat_flag flag, double *first_s) {
    size_t count = 0;
    for (size_t i = 0; i < beat_store_all(job->beats).end; i++) {
        const beat_row *row = beat_store_row(job->beats, i);
        if (row->beat.flags & flag && count++ == 0) {
            *first_s = row->t_r_s;
        }
    }
    return count;
}

static void warn_of_a_wrong_rate(const analysis *job) {
    static const char ADVICE[] =
        "check the sampling rate (--fs) and the unit of time (--time-unit)";
    const beat_range all = beat_store_all(job->beats);
    const double bpm = 60000 / beat_store_summary(job->beats, all, "rr_ms").median;
    const double qrs_ms = beat_store_summary(job->beats, all, "qrs_end_ms").median -
                          beat_store_summary(job->beats, all, "qrs_onset_ms").median;
    if (bpm < LEAST_USUAL_BPM || bpm > GREATEST_USUAL_BPM) {
        warn("a heart rate of %.0f a minute is implausible at %.6g Hz; %s", bpm, job->rate_hz,
             ADVICE);
    } else if (qrs_ms < NARROWEST_QRS_MS || qrs_ms > WIDEST_QRS_MS) {
        warn("a QRS of %.0f ms is implausible at %.6g Hz; %s", qrs_ms, job->rate_hz, ADVICE);
    } else if (isnan(bpm) && all.end > 2) {
        warn("the beats are too far apart for a heart rate at %.6g Hz; %s", job->rate_hz, ADVICE);
    }
}

static void warn_of_doubts(const analysis *job) {
    const beat_range all = beat_store_all(job->beats);
    const uint64_t timed = beat_store_summary(job->beats, all, "pep_ms").moments.count;
    double first_s = 0;
    if (job->wave && 2 * analysis_count_flag(job, PEP_FLAG_UPSIDE_DOWN, &first_s) > timed) {
        warn("the sensor's wave looks upside down; if it is, %s --invert",
             option_given(job->args, "invert") ? "leave out" : "add");
    }
    const size_t relearnt = analysis_count_flag(job, PEP_FLAG_RELEARNED, &first_s);
    if (relearnt) {
        warn("the wave changed shape and was learnt anew %zu time%s, first at %.1f s; PEP before "
             "and after may be of different waves",
             relearnt, plural(relearnt), first_s);
    }
    if (job->wave && 2 * timed < all.end) {
        warn("only %.0f of %zu beats could be timed%s", (double)timed, all.end,
             job->method == &CLASSIC_METHOD ? "; the classic rule needs a lead with an S wave"
                                            : "");
    }
}

/* Returns the seconds read. */
static double time_beats(analysis *job) {
    const method_job timing = {.args = job->args,
                               .rate_hz = (float)job->rate_hz,
                               .sensor = job->sensor,
                               .invert = option_given(job->args, "invert"),
                               .comb_hz = &job->comb_hz,
                               .on_beat = keep_beat,
                               .context = job};
    void *state = job->method->start(&timing);
    pulse_run *pulses = job->ppg ? pulse_start(job->args, job->rate_hz) : NULL;
    double read_s = 0;
    for (pep_block block; read_s < fmax(job->to_s, PEP_PRIME_S) + READ_ON_S &&
                          recording_read(job->recording, &block);) {
        const uint64_t skipped = (uint64_t)(block.first_sample - job->coverage.samples);
        if (job->observer.on_block) {
            job->observer.on_block(&block, job->observer.context);
        }
        job->method->push(state, skipped, block.samples[0], job->wave ? block.samples[1] : NULL,
                          block.count);
        if (pulses) {
            pulse_push(pulses, skipped, block.samples[0], block.samples[channel_count(job) - 1],
                       block.count);
        }
        coverage_add(&job->coverage, &block, channel_count(job));
        read_s = (double)job->coverage.samples / job->rate_hz;
        progress_show(block.progress, read_s);
    }
    job->method->finish(state);
    job->ppg_inverted = pulses && pulse_finish(pulses, &job->beats, job->wave != NULL);
    progress_clear();
    return read_s;
}

void analysis_run(analysis *job) {
    const double read_s = time_beats(job);
    job->to_s = fmin(job->to_s, read_s);
    if (job->from_s >= read_s) {
        fail(EXIT_NO_RESULT, "%s: the recording ends at %.1f s, before --from", job->ecg->path,
             read_s);
    }
    if (!beat_store_all(job->beats).end) {
        fail(EXIT_NO_RESULT,
             "%s: no heartbeats in column '%s' (%.4g s at %.6g Hz); is it the ECG, "
             "and is that the rate?",
             job->ecg->path, channel_label(job->ecg), job->to_s - job->from_s, job->rate_hz);
    }
    warn_of_a_wrong_rate(job);
    warn_of_doubts(job);
}

void analysis_close(analysis *job) {
    beat_store_free(job->beats);
    pep_recording_close(job->recording);
}

unsigned analysis_sensors(const analysis *job) {
    /* The classic rule finds an I wave on whatever accelerometer it is given. */
    const bool finds_i = job->wave && job->method == &CLASSIC_METHOD;
    const unsigned pulse =
        job->ppg ? SENSOR_BIT(PEP_SENSOR_PPG) | (job->wave ? TRANSIT_BIT : 0) : 0;
    return SENSOR_BIT(finds_i ? PEP_SENSOR_BCG : job->sensor) | pulse;
}

void analysis_write_table(const analysis *job, FILE *stream) {
    beat_table_header(stream, analysis_sensors(job));
    for (size_t i = 0; i < beat_store_all(job->beats).end; i++) {
        beat_table_row(stream, analysis_sensors(job), beat_store_row(job->beats, i));
    }
}
