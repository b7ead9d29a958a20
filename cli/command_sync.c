#include "json.h"
#include "output.h"
#include "paired_beats.h"
#include "pep/sync.h"

#include <math.h>
#include <stdlib.h>

static const option OPTIONS[] = {
    {"at", OPTION_NUMBER, "SECONDS",
     "the picture's noted time, from the recording's start (default: search all of it)"},
    {"before", OPTION_NUMBER, "SECONDS", "how much earlier its sweep may start (default 2)"},
    {"after", OPTION_NUMBER, "SECONDS", "and how much later (default 12)"},
    {"match", OPTION_CHOICE, "peaks|traces", "correlate the R peaks (the default) or the ECGs"},
    {"labels", OPTION_INPUTS, "FILE...", "take the onsets from these labellers' mean marks"},
    {"output", OPTION_OUTPUT, "FILE", "write the paired beats; '-' is standard output"},
    {0},
};

typedef struct {
    screenshot shot;
    analysis recording;
    pep_sync_config config;
    pep_sync_result result;
    paired_beats pairs;
} sync_job;

static pep_sync_config config_from(const arguments *args, double rate_hz) {
    pep_sync_config config = pep_sync_config_defaults((float)rate_hz);
    config.variant = (pep_sync_variant)option_choice(args, "match", PEP_SYNC_PEAKS);
    if (option_given(args, "at")) {
        const double noted_s = option_number(args, "at", 0);
        config.earliest_s = noted_s - option_number(args, "before", PEP_SYNC_BEFORE_S);
        config.latest_s = noted_s + option_number(args, "after", PEP_SYNC_AFTER_S);
    } else if (option_given(args, "before") || option_given(args, "after")) {
        fail(EXIT_WRONG_CALL, "--before and --after go with --at");
    }
    require_valid(config.earliest_s < config.latest_s
                      ? NULL
                      : "--before and --after leave no time to search");
    return config;
}

static const char *variant_name(const sync_job *job) {
    return job->config.variant == PEP_SYNC_PEAKS ? "peaks" : "traces";
}

/* The search counts samples at a rate rounded to a float, which after a day is milliseconds off. */
static double offset_of(const sync_job *job, pep_sync_place place) {
    return place.offset_s * (double)job->config.rate_hz / job->recording.rate_hz;
}

static double sweep_start_s(const sync_job *job, pep_sync_place place) {
    const pep_doppler_reading *reading = &job->shot.reading;
    return offset_of(job, place) + (double)reading->columns.first / (double)reading->px_per_second;
}

static void push_block(const pep_block *block, void *sync) {
    require(pep_sync_push_ecg(sync, block->first_sample, block->samples[0], block->count));
}

static pep_status search(sync_job *job) {
    const size_t size = pep_sync_size(&job->config, &job->shot.reading);
    void *memory = allocate(size, 1);
    pep_sync *sync = NULL;
    require(pep_sync_init(&sync, memory, size, &job->config, &job->shot.reading));
    job->recording.observer.on_block = push_block;
    job->recording.observer.context = sync;
    analysis_run(&job->recording);
    for (size_t i = 0; i < beat_store_all(job->recording.beats).end; i++) {
        require(pep_sync_push_r(sync, beat_store_row(job->recording.beats, i)->beat.r));
    }
    const pep_status status = pep_sync_finish(sync, &job->result);
    free(memory);
    return status;
}

static void find_place(sync_job *job, const arguments *args) {
    const char *image = job->shot.path;
    const char *recording = job->recording.ecg->path;
    const bool noted = option_given(args, "at");
    if (search(job) != PEP_OK) {
        fail(EXIT_NO_RESULT, "%s: there is no ECG for it in %s%s; that recording lasts %.1f s",
             image, recording, noted ? " near the time of --at" : "",
             (double)job->recording.coverage.samples / job->recording.rate_hz);
    }
    const pep_sync_result *found = &job->result;
    if (found->poor) {
        fail(EXIT_NO_RESULT,
             "%s: not found in %s: the best fit of the %s, at %.3f s, has a correlation of only "
             "%.2f; check the scale%s and that this is the recording",
             image, recording, variant_name(job), sweep_start_s(job, found->best),
             (double)found->best.correlation, noted ? ", --at," : "");
    }
    if (found->ambiguous) {
        warn("%s: a second place fits nearly as well: %.3f at %.3f s, against %.3f at %.3f s, so "
             "the pairs may be of different beats; narrow the search with %s",
             image, (double)found->other.correlation, sweep_start_s(job, found->other),
             (double)found->best.correlation, sweep_start_s(job, found->best),
             noted ? "--before and --after" : "--at");
    }
}

static void print_summary(const sync_job *job) {
    const pep_sync_result *found = &job->result;
    printf("%s: its sweep starts at %.4f s, and column 0 is at %.4f s\n", job->shot.path,
           sweep_start_s(job, found->best), offset_of(job, found->best));
    printf("Correlation of the %s: %.3f%s", variant_name(job), (double)found->best.correlation,
           found->best.inverted ? ", with one upside down" : "");
    if (!isnan(found->other.correlation)) {
        printf("; the next best is %.3f at %.3f s", (double)found->other.correlation,
               sweep_start_s(job, found->other));
    }
    putchar('\n');
    paired_beats_print(&job->pairs);
}

static void add_place(const sync_job *job, pep_sync_place place, cJSON *object) {
    json_number(object, "offset_s", offset_of(job, place));
    json_number(object, "start_s", sweep_start_s(job, place));
    json_number(object, "correlation", (double)place.correlation);
    cJSON_AddBoolToObject(object, "inverted", place.inverted);
}

static void print_json(const sync_job *job) {
    cJSON *root = json_begin();
    json_text(root, "image", job->shot.path);
    json_text(root, "match", variant_name(job));
    json_number(root, "px_per_second", (double)job->shot.reading.px_per_second);
    add_place(job, job->result.best, root);
    add_place(job, job->result.other, cJSON_AddObjectToObject(root, "other"));
    cJSON_AddBoolToObject(root, "ambiguous", job->result.ambiguous);
    paired_beats_add_to_json(&job->pairs, root);
    json_finish(root);
}

static void warn_of_doubts(const sync_job *job, const arguments *args) {
    const paired_beats *pairs = &job->pairs;
    if (pairs->matched < pairs->count) {
        warn("%s: the recording lacks %zu of its %zu R peaks", pairs->image,
             pairs->count - pairs->matched, pairs->count);
    }
    if (job->recording.wave && !pairs->timed) {
        warn("%s: no beat was timed in both the picture and the recording", pairs->image);
    }
    if (option_given(args, "bpm")) {
        warn("a scale from --bpm is too rough to tell one beat from the next; give --px-per-second "
             "or --scale");
    }
}

static void run(const arguments *args) {
    require_valid(
        option_choice(args, "origin", 0) == 0
            ? NULL
            : "the picture's PEP starts at R, so the wearable's must: leave out --origin");
    sync_job job = {.shot = screenshot_read(args, args->files[0])};
    job.pairs = paired_beats_of(args, &job.shot);
    job.recording = analysis_open(args, args->files + 1, args->file_count - 1);
    job.config = config_from(args, job.recording.rate_hz);
    FILE *table = output_open(option_text(args, "output"));
    const bool as_json = json_wanted(args);
    find_place(&job, args);
    paired_beats_match(&job.pairs, job.recording.beats, offset_of(&job, job.result.best),
                       (double)job.shot.reading.px_per_second);
    warn_of_doubts(&job, args);
    if (table) {
        paired_beats_write(&job.pairs, table);
    }
    output_commit_all();
    if (as_json) {
        print_json(&job);
    } else if (!output_took_stdout()) {
        print_summary(&job);
    }
    free(job.pairs.items);
    analysis_close(&job.recording);
    screenshot_free(&job.shot);
}

const command SYNC_COMMAND = {
    .name = "sync",
    .summary = "find a Doppler screenshot in a recording, and pair their beats",
    .usage = "IMAGE RECORDING... --px-per-second N [--at SECONDS] [OPTIONS]",
    .description = "Slides the picture's ECG along the recording's, and takes the place where they "
                   "correlate best. 'pep compare' reads the paired beats.",
    .least_files = 2,
    .most_files = SIZE_MAX,
    .options = {OPTIONS, JSON_OPTIONS, SCREENSHOT_OPTIONS, CHANNEL_OPTIONS, METHOD_OPTIONS,
                TRACKED_OPTIONS, CLASSIC_OPTIONS, RECORDING_OPTIONS, TABLE_OPTIONS},
    .examples =
        {"pep sync echo.png rest.csv --px-per-second 300 --ecg ecg --bcg bcg --at 9 -o "
         "pairs.csv",
         "pep sync echo.png ecg.csv --px-per-second 300 --ecg lead_II --match traces --json"},
    .run = run,
};
