/* The task "info": what each channel of a file holds. */
#include "analysis/rules.h"
#include "analysis/tasks.h"
#include "feed.h"

#include <math.h>
#include <string.h>

typedef struct {
    const pep_channel *channel;
    pep_coverage read;
    double least, greatest;
} channel_facts;

typedef struct {
    channel_facts *channels;
    size_t count;
    size_t earlier_columns; /* in the files before */
    const char *clock;
} file_facts;

typedef struct {
    file_facts *items;
    size_t count;
} file_list;

static void add_block(channel_facts *facts, const pep_block *block, size_t position) {
    pep_block own = *block;
    own.samples += position;
    pep_coverage_add(&facts->read, &own, 1);
    for (size_t i = 0; i < block->count; i++) {
        facts->least = fmin(facts->least, (double)own.samples[0][i]);
        facts->greatest = fmax(facts->greatest, (double)own.samples[0][i]);
    }
}

/* Reads those channels of `feed` that have the rate of channel `first`. */
static void survey(pep_feed *feed, channel_facts *facts, size_t count, size_t first) {
    size_t *chosen = pep_allocate(feed->job, count, sizeof *chosen);
    if (!chosen) {
        return;
    }
    size_t chosen_count = 0;
    for (size_t i = first; i < count; i++) {
        if (i == first ||
            !islessgreater(facts[i].channel->rate_hz, facts[first].channel->rate_hz)) {
            chosen[chosen_count++] = i;
        }
    }
    feed->kind->select(feed, chosen, chosen_count);
    for (pep_block block; feed->kind->read(feed, &block);) {
        for (size_t i = 0; i < chosen_count; i++) {
            add_block(&facts[chosen[i]], &block, i);
        }
        pep_progress(feed->job, block.progress,
                     (double)facts[first].read.samples / facts[first].channel->rate_hz);
    }
}

/* Each rate takes a pass of its own, so that no channel is resampled to another's. */
static void survey_all(pep_feed *feed, const char *path, channel_facts *facts) {
    if (isnan(facts[0].channel->rate_hz)) {
        pep_warn(feed->job, "no_rate",
                 "%s: no column tells the time; give the sampling rate with --fs",
                 facts[0].channel->path);
        return;
    }
    survey(feed, facts, feed->count, 0);
    for (size_t i = 1; i < feed->count; i++) {
        pep_feed *again = facts[i].read.samples ? NULL : pep_feed_open(feed->job, &path, 1);
        if (again) {
            survey(again, facts, feed->count, i);
            pep_release(again);
        }
    }
}

/* With copies of its strings, so that a file need not stay open. */
static const pep_channel *copy_of(pep_job *job, const pep_channel *channel) {
    pep_channel *copy = pep_allocate(job, 1, sizeof *copy);
    if (copy) {
        *copy = (pep_channel){.name = pep_format(job, "%s", channel->name),
                              .unit = pep_format(job, "%s", channel->unit),
                              .sensor = pep_format(job, "%s", channel->sensor),
                              .path = pep_format(job, "%s", channel->path),
                              .format = pep_format(job, "%s", channel->format),
                              .number = channel->number,
                              .rate_hz = channel->rate_hz};
    }
    return copy;
}

static void *run(pep_job *job) {
    file_list *files = pep_allocate(job, 1, sizeof *files);
    size_t columns = 0;
    for (size_t i = 0; i < job->files.count; i++) {
        pep_feed *feed = pep_feed_open(job, &job->files.items[i], 1);
        channel_facts *facts = feed ? pep_allocate(job, feed->count, sizeof *facts) : NULL;
        for (size_t k = 0; facts && k < feed->count; k++) {
            facts[k] =
                (channel_facts){copy_of(job, feed->channels[k]), {0}, (double)NAN, (double)NAN};
            if (!facts[k].channel) {
                return NULL;
            }
        }
        if (!facts || !feed->count || !pep_ok(job)) {
            return NULL;
        }
        survey_all(feed, job->files.items[i], facts);
        PUSH(job, files->items, files->count,
             (file_facts){facts, feed->count, columns,
                          pep_format(job, "%s", feed->kind->clock(feed, 0))});
        columns += facts[feed->count - 1].channel->number;
        pep_release(feed);
    }
    return files;
}

static void print_file(pep_text *out, const channel_facts *facts, size_t count,
                       size_t earlier_columns) {
    int width = (int)strlen("name");
    for (size_t i = 0; i < count; i++) {
        width = (int)fmax(width, (double)strlen(facts[i].channel->name));
    }
    pep_text_add(out, "%s (%s)\n%4s  %-*s  %-7s %9s %10s %10s %5s  %s\n", facts->channel->path,
                 facts->channel->format, "no.", width, "name", "unit", "rate_hz", "samples",
                 "seconds", "gaps", "range");
    for (const channel_facts *each = facts; each < facts + count; each++) {
        const pep_channel *channel = each->channel;
        pep_text_add(out, "%4zu  %-*s  %-7s ", earlier_columns + channel->number, width,
                     channel->name, channel->unit);
        if (each->read.samples) {
            pep_text_add(out, "%9.6g %10.0f %10.3f %5.0f  %.6g to %.6g", channel->rate_hz,
                         (double)(each->read.samples - each->read.missing),
                         (double)each->read.samples / channel->rate_hz, (double)each->read.gaps,
                         each->least, each->greatest);
        } else {
            pep_text_add(out, "%9s", "unknown");
        }
        pep_text_add(out, *channel->sensor ? "  (%s)\n" : "%s\n", channel->sensor);
    }
    if (facts->read.bridged) {
        pep_text_add(out, "      %.0f short dropout%s bridged\n", (double)facts->read.bridged,
                     plural(facts->read.bridged));
    }
}

static void add_file(pep_fact *files, const channel_facts *facts, size_t count,
                     size_t earlier_columns, const char *clock) {
    pep_fact *file = pep_put_record(files, NULL);
    pep_put_text(file, "file", facts->channel->path);
    pep_put_text(file, "format", facts->channel->format);
    pep_put_text(file, "clock", clock);
    pep_fact *channels = pep_put_list(file, "channels");
    for (const channel_facts *each = facts; each < facts + count; each++) {
        const double samples = each->read.samples ? (double)each->read.samples : (double)NAN;
        pep_fact *object = pep_put_record(channels, NULL);
        pep_put_number(object, "number", (double)(earlier_columns + each->channel->number));
        pep_put_text(object, "name", each->channel->name);
        pep_put_text(object, "unit", each->channel->unit);
        pep_put_text(object, "sensor", each->channel->sensor);
        pep_put_number(object, "rate_hz", each->channel->rate_hz);
        pep_put_number(object, "samples", samples - (double)each->read.missing);
        pep_put_number(object, "duration_s", samples / each->channel->rate_hz);
        pep_put_number(object, "gaps", (double)each->read.gaps);
        pep_put_number(object, "missing_s", (double)each->read.missing / each->channel->rate_hz);
        pep_put_number(object, "bridged", (double)each->read.bridged);
        pep_put_number(object, "min", each->least);
        pep_put_number(object, "max", each->greatest);
    }
}

static void summarize(const void *result, pep_text *out) {
    const file_list *files = result;
    for (const file_facts *file = files->items; file < files->items + files->count; file++) {
        print_file(out, file->channels, file->count, file->earlier_columns);
        pep_text_add(out, "      clock: %s\n", file->clock);
    }
}

static void describe(const void *result, pep_fact *root) {
    const file_list *files = result;
    pep_fact *list = pep_put_list(root, "files");
    for (const file_facts *file = files->items; file < files->items + files->count; file++) {
        add_file(list, file->channels, file->count, file->earlier_columns, file->clock);
    }
}

const pep_task pep_info_task = {.name = "info",
                                .least_files = 1,
                                .most_files = SIZE_MAX,
                                .rules = {READING_RULES},
                                .run = run,
                                .summarize = summarize,
                                .describe = describe};
