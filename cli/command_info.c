#include "input.h"
#include "json.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const pep_channel *channel;
    coverage read;
    double least, greatest;
} channel_facts;

static void add_block(channel_facts *facts, const pep_block *block, size_t position) {
    pep_block own = *block;
    own.samples += position;
    coverage_add(&facts->read, &own, 1);
    for (size_t i = 0; i < block->count; i++) {
        facts->least = fmin(facts->least, (double)own.samples[0][i]);
        facts->greatest = fmax(facts->greatest, (double)own.samples[0][i]);
    }
}

/* Reads those channels of `recording` that have the rate of channel `first`. */
static void survey(pep_recording *recording, channel_facts *facts, size_t count, size_t first) {
    size_t *chosen = allocate(count, sizeof *chosen);
    size_t chosen_count = 0;
    for (size_t i = first; i < count; i++) {
        if (i == first ||
            !islessgreater(facts[i].channel->rate_hz, facts[first].channel->rate_hz)) {
            chosen[chosen_count++] = i;
        }
    }
    recording_select(recording, chosen, chosen_count);
    for (pep_block block; recording_read(recording, &block);) {
        for (size_t i = 0; i < chosen_count; i++) {
            add_block(&facts[chosen[i]], &block, i);
        }
    }
    free(chosen);
}

/* Each rate takes a pass of its own, so that no channel is resampled to another's. */
static void survey_all(const arguments *args, const char *path, pep_recording *recording,
                       channel_facts *facts, size_t count) {
    if (isnan(facts[0].channel->rate_hz)) {
        warn("%s: no column tells the time; give the sampling rate with --fs",
             facts[0].channel->path);
        return;
    }
    survey(recording, facts, count, 0);
    for (size_t i = 1; i < count; i++) {
        if (!facts[i].read.samples) {
            pep_recording *again = recording_open(args, &path, 1);
            survey(again, facts, count, i);
            pep_recording_close(again);
        }
    }
}

static void print_file(const channel_facts *facts, size_t count, size_t earlier_columns) {
    int width = (int)strlen("name");
    for (size_t i = 0; i < count; i++) {
        width = (int)fmax(width, (double)strlen(facts[i].channel->name));
    }
    printf("%s (%s)\n%4s  %-*s  %-7s %9s %10s %10s %5s  %s\n", facts->channel->path,
           facts->channel->format, "no.", width, "name", "unit", "rate_hz", "samples", "seconds",
           "gaps", "range");
    for (const channel_facts *each = facts; each < facts + count; each++) {
        const pep_channel *channel = each->channel;
        printf("%4zu  %-*s  %-7s ", earlier_columns + channel->number, width, channel->name,
               channel->unit);
        if (each->read.samples) {
            printf("%9.6g %10.0f %10.3f %5.0f  %.6g to %.6g", channel->rate_hz,
                   (double)(each->read.samples - each->read.missing),
                   (double)each->read.samples / channel->rate_hz, (double)each->read.gaps,
                   each->least, each->greatest);
        } else {
            printf("%9s", "unknown");
        }
        printf(*channel->sensor ? "  (%s)\n" : "%s\n", channel->sensor);
    }
    if (facts->read.bridged) {
        printf("      %.0f short dropout%s bridged\n", (double)facts->read.bridged,
               plural(facts->read.bridged));
    }
}

static void add_file(cJSON *files, const channel_facts *facts, size_t count,
                     size_t earlier_columns) {
    cJSON *file = json_append(files);
    json_text(file, "file", facts->channel->path);
    json_text(file, "format", facts->channel->format);
    cJSON *channels = cJSON_AddArrayToObject(file, "channels");
    for (const channel_facts *each = facts; each < facts + count; each++) {
        const double samples = each->read.samples ? (double)each->read.samples : (double)NAN;
        cJSON *object = json_append(channels);
        json_number(object, "number", (double)(earlier_columns + each->channel->number));
        json_text(object, "name", each->channel->name);
        json_text(object, "unit", each->channel->unit);
        json_text(object, "sensor", each->channel->sensor);
        json_number(object, "rate_hz", each->channel->rate_hz);
        json_number(object, "samples", samples - (double)each->read.missing);
        json_number(object, "duration_s", samples / each->channel->rate_hz);
        json_number(object, "gaps", (double)each->read.gaps);
        json_number(object, "missing_s", (double)each->read.missing / each->channel->rate_hz);
        json_number(object, "bridged", (double)each->read.bridged);
        json_number(object, "min", each->least);
        json_number(object, "max", each->greatest);
    }
}

/* Returns the number of the file's last channel. */
static size_t describe(const arguments *args, const char *path, size_t earlier_columns,
                       cJSON *files) {
    pep_recording *recording = recording_open(args, &path, 1);
    const size_t count = pep_recording_channel_count(recording);
    channel_facts *facts = allocate(count, sizeof *facts);
    for (size_t i = 0; i < count; i++) {
        facts[i] =
            (channel_facts){pep_recording_channel(recording, i), {0}, (double)NAN, (double)NAN};
    }
    survey_all(args, path, recording, facts, count);
    if (files) {
        add_file(files, facts, count, earlier_columns);
    } else {
        print_file(facts, count, earlier_columns);
    }
    const size_t last = earlier_columns + facts[count - 1].channel->number;
    free(facts);
    pep_recording_close(recording);
    return last;
}

static void run(const arguments *args) {
    cJSON *root = json_wanted(args) ? json_begin() : NULL;
    cJSON *files = root ? cJSON_AddArrayToObject(root, "files") : NULL;
    size_t columns = 0;
    for (size_t i = 0; i < args->file_count; i++) {
        columns = describe(args, args->files[i], columns, files);
    }
    if (root) {
        json_finish(root);
    }
}

const command INFO_COMMAND = {
    .name = "info",
    .summary = "the channels, rate, length and gaps of a recording",
    .usage = "FILE... [OPTIONS]",
    .description =
        "Reads each file through and lists its channels, with the numbers and names that "
        "'pep analyze' accepts for the same files.",
    .least_files = 1,
    .most_files = SIZE_MAX,
    .options = {JSON_OPTIONS, RECORDING_OPTIONS, TABLE_OPTIONS},
    .examples = {"pep info rest.csv", "pep info 101.hea --json"},
    .run = run,
};
