#include "analysis.h"

const option CHANNEL_OPTIONS[] = {
    {"ecg", OPTION_TEXT, "NAME", "the ECG's column, by name or by number"},
    {"bcg", OPTION_TEXT, "NAME", "head-to-foot acceleration; PEP ends at its I wave"},
    {"scg", OPTION_TEXT, "NAME", "acceleration into the chest; PEP ends at AO"},
    {"icg", OPTION_TEXT, "NAME", "impedance dZ/dt; PEP ends at B"},
    {"invert", OPTION_FLAG, NULL, "that sensor is upside down"},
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
static const char *const SENSOR_OPTIONS[] = {
    [PEP_SENSOR_BCG] = "bcg", [PEP_SENSOR_SCG] = "scg", [PEP_SENSOR_ICG] = "icg"};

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

static pep_sensor choose_sensor(const arguments *args) {
    pep_sensor chosen = PEP_SENSOR_NONE;
    for (size_t sensor = PEP_SENSOR_BCG; sensor < COUNT_OF(SENSOR_OPTIONS); sensor++) {
        if (option_given(args, SENSOR_OPTIONS[sensor])) {
            require_valid(chosen == PEP_SENSOR_NONE ? NULL : "give one of --bcg, --scg and --icg");
            chosen = (pep_sensor)sensor;
        }
    }
    return chosen;
}

analysis analysis_open(const arguments *args, const char *const *paths, size_t count) {
    analysis job = {.args = args, .method = choose_method(args), .sensor = choose_sensor(args)};
    job.recording = recording_open(args, paths, count);
    size_t channels[2] = {recording_find(job.recording, option_required(args, "ecg"))};
    job.ecg = pep_recording_channel(job.recording, channels[0]);
    if (job.sensor != PEP_SENSOR_NONE) {
        channels[1] = recording_find(job.recording, option_text(args, SENSOR_OPTIONS[job.sensor]));
        job.wave = pep_recording_channel(job.recording, channels[1]);
        require_valid(job.wave == job.ecg ? "the ECG and the sensor are the same column" : NULL);
    }
    job.rate_hz = recording_select(job.recording, channels, job.wave ? 2 : 1);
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
    beat_store_add(job->beats, &row);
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

static void warn_of_doubts(const analysis *job) {
    const beat_range all = beat_store_all(job->beats);
    const uint64_t timed = beat_store_summary(job->beats, all, "pep_ms").moments.count;
    double first_s = 0;
    if (2 * analysis_count_flag(job, PEP_FLAG_UPSIDE_DOWN, &first_s) > timed) {
        warn("the sensor's wave looks upside down; if it is, %s --invert",
             option_given(job->args, "invert") ? "leave out" : "add");
    }
    const size_t relearnt = analysis_count_flag(job, PEP_FLAG_RELEARNED, &first_s);
    if (relearnt) {
        warn("the wave changed shape and was learnt anew %zu time%s, first at %.1f s; PEP before "
             "and "
             "after may be of different waves",
             relearnt, plural(relearnt), first_s);
    }
    if (job->wave && 2 * timed < all.end) {
        warn("only %.0f of %zu beats could be timed%s", (double)timed, all.end,
             job->method == &CLASSIC_METHOD ? "; the classic rule needs a lead with an S wave"
                                            : "");
    }
}

void analysis_run(analysis *job) {
    const method_job timing = {
        job->args,     (float)job->rate_hz, job->sensor, option_given(job->args, "invert"),
        &job->comb_hz, keep_beat,           job};
    void *state = job->method->start(&timing);
    for (pep_block block; recording_read(job->recording, &block);) {
        job->method->push(state, (uint64_t)(block.first_sample - job->coverage.samples),
                          block.samples[0], job->wave ? block.samples[1] : NULL, block.count);
        coverage_add(&job->coverage, &block, job->wave ? 2 : 1);
    }
    job->method->finish(state);
    if (!beat_store_all(job->beats).end) {
        fail(EXIT_NO_RESULT,
             "%s: no heartbeats in column '%s' (%.4g s at %.6g Hz); is it the ECG, "
             "and is that the rate?",
             job->ecg->path, channel_label(job->ecg), (double)job->coverage.samples / job->rate_hz,
             job->rate_hz);
    }
    warn_of_doubts(job);
}

void analysis_close(analysis *job) {
    beat_store_free(job->beats);
    pep_recording_close(job->recording);
}

unsigned analysis_sensors(const analysis *job) {
    /* The classic rule finds an I wave on whatever accelerometer it is given. */
    const bool finds_i = job->wave && job->method == &CLASSIC_METHOD;
    return SENSOR_BIT(finds_i ? PEP_SENSOR_BCG : job->sensor);
}

void analysis_write_table(const analysis *job, FILE *stream) {
    beat_table_header(stream, analysis_sensors(job));
    for (size_t i = 0; i < beat_store_all(job->beats).end; i++) {
        beat_table_row(stream, analysis_sensors(job), beat_store_row(job->beats, i));
    }
}
