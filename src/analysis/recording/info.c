/* The task "info": what each channel of a file holds, and its events. */
#include "analysis/rules.h"
#include "analysis/tasks.h"
#include "feed.h"

#include <math.h>
#include <string.h>

enum { MOST_EVENTS_PRINTED = 40 };

typedef struct {
    pep_channel *channels;
    pep_channel_survey *surveys;
    size_t count;
    size_t earlier_columns; /* in the files before */
    const char *clock;
    pep_event *events;
    size_t event_count;
} file_facts;

typedef struct {
    file_facts *items;
    size_t count;
} file_list;

static bool tell_progress(double share, double seconds, void *job) {
    return pep_progress(job, share, seconds);
}

/* With copies of the strings, so that a file need not stay open. */
static void copy_from(const pep_feed *feed, file_facts *file) {
    pep_job *job = feed->job;
    for (size_t i = 0; i < feed->count; i++) {
        const pep_channel *channel = feed->channels[i];
        PUSH(job, file->channels, file->count,
             (pep_channel){.name = pep_format(job, "%s", channel->name),
                           .unit = pep_format(job, "%s", channel->unit),
                           .sensor = pep_format(job, "%s", channel->sensor),
                           .path = pep_format(job, "%s", channel->path),
                           .format = pep_format(job, "%s", channel->format),
                           .number = channel->number,
                           .rate_hz = channel->rate_hz});
    }
    for (size_t i = 0; i < pep_recording_event_count(feed->files); i++) {
        pep_event event = *pep_recording_event(feed->files, i);
        event.label = pep_format(job, "%s", event.label);
        event.kind = pep_format(job, "%s", event.kind);
        PUSH(job, file->events, file->event_count, event);
    }
    file->clock = pep_format(job, "%s", feed->kind->clock(feed, 0));
}

static void *run(pep_job *job) {
    file_list *files = pep_allocate(job, 1, sizeof *files);
    size_t columns = 0;
    for (size_t i = 0; i < job->files.count; i++) {
        pep_feed *feed = pep_feed_open(job, &job->files.items[i], 1);
        file_facts file = {.surveys =
                               feed ? pep_allocate(job, feed->count, sizeof *file.surveys) : NULL,
                           .earlier_columns = columns};
        pep_io_error error;
        if (!file.surveys ||
            !pep_require_read(
                job, pep_recording_survey(feed->files, file.surveys, tell_progress, job, &error),
                &error)) {
            return NULL;
        }
        if (isnan(feed->channels[0]->rate_hz)) {
            pep_warn(job, "no_rate",
                     "%s: no column tells the time; give the sampling rate with --fs",
                     feed->channels[0]->path);
        }
        copy_from(feed, &file);
        PUSH(job, files->items, files->count, file);
        columns += feed->channels[feed->count - 1]->number;
        pep_release(feed);
    }
    return files;
}

/* In characters, which may each take several bytes. */
static int width_of(const char *text) {
    int width = 0;
    for (; *text; text++) {
        width += (*text & 0xC0) != 0x80;
    }
    return width;
}

static void print_padded(pep_text *out, const char *text, int width) {
    pep_text_add(out, "  %s%*s", text, width > width_of(text) ? width - width_of(text) : 0, "");
}

static void print_channels(pep_text *out, const file_facts *file) {
    int name_width = width_of("name");
    int unit_width = 7;
    for (size_t i = 0; i < file->count; i++) {
        name_width = (int)fmax(name_width, width_of(file->channels[i].name));
        unit_width = (int)fmax(unit_width, width_of(file->channels[i].unit));
    }
    pep_text_add(out, "%s (%s)\n%4s  %-*s  %-*s %9s %10s %10s %5s  %s\n", file->channels->path,
                 file->channels->format, "no.", name_width, "name", unit_width, "unit", "rate_hz",
                 "samples", "seconds", "gaps", "range");
    for (size_t i = 0; i < file->count; i++) {
        const pep_channel *channel = &file->channels[i];
        const pep_channel_survey *held = &file->surveys[i];
        pep_text_add(out, "%4zu", file->earlier_columns + channel->number);
        print_padded(out, channel->name, name_width);
        print_padded(out, channel->unit, unit_width);
        if (isnan(channel->rate_hz)) {
            pep_text_add(out, " %9s", "unknown");
        } else {
            pep_text_add(out, " %9.6g %10.0f %10.3f %5.0f", channel->rate_hz, (double)held->samples,
                         held->duration_s, (double)held->gaps);
        }
        if (held->samples) {
            pep_text_add(out, "  %.6g to %.6g, mean %.6g", held->least, held->greatest, held->mean);
        }
        pep_text_add(out, *channel->sensor ? "  (%s)\n" : "%s\n", channel->sensor);
    }
    if (file->surveys->bridged) {
        pep_text_add(out, "      %.0f short dropout%s bridged\n", (double)file->surveys->bridged,
                     plural(file->surveys->bridged));
    }
}

static void print_events(pep_text *out, const file_facts *file) {
    if (file->event_count) {
        pep_text_add(out, "      %zu event%s:\n", file->event_count, plural(file->event_count));
    }
    for (size_t i = 0; i < file->event_count && i < MOST_EVENTS_PRINTED; i++) {
        const pep_event *event = &file->events[i];
        pep_text_add(out, "      %10.3f s  %s", event->time_s, event->label);
        if (event->duration_s > 0) {
            pep_text_add(out, ", for %.6g s", event->duration_s);
        }
        const bool says_more = *event->kind && strcmp(event->kind, event->label) != 0;
        pep_text_add(out, says_more ? "  (%s)\n" : "%.0s\n", event->kind);
    }
    if (file->event_count > MOST_EVENTS_PRINTED) {
        pep_text_add(out, "      and %zu more, which --json lists\n",
                     file->event_count - MOST_EVENTS_PRINTED);
    }
}

static void summarize(const void *result, pep_text *out) {
    const file_list *files = result;
    for (const file_facts *file = files->items; file < files->items + files->count; file++) {
        print_channels(out, file);
        pep_text_add(out, "      clock: %s\n", file->clock);
        print_events(out, file);
    }
}

static void add_channel(pep_fact *object, const file_facts *file, size_t index) {
    const pep_channel *channel = &file->channels[index];
    const pep_channel_survey *held = &file->surveys[index];
    pep_put_number(object, "number", (double)(file->earlier_columns + channel->number));
    pep_put_text(object, "name", channel->name);
    pep_put_text(object, "unit", channel->unit);
    pep_put_text(object, "sensor", channel->sensor);
    pep_put_number(object, "rate_hz", channel->rate_hz);
    pep_put_exact(object, "samples", isnan(channel->rate_hz) ? (double)NAN : (double)held->samples);
    pep_put_number(object, "duration_s", held->duration_s);
    pep_put_number(object, "gaps", (double)held->gaps);
    pep_put_number(object, "missing_s", held->missing_s);
    pep_put_number(object, "bridged", (double)held->bridged);
    pep_put_number(object, "min", held->least);
    pep_put_number(object, "max", held->greatest);
    pep_put_number(object, "mean", held->mean);
}

static void add_file(pep_fact *object, const file_facts *file) {
    pep_put_text(object, "file", file->channels->path);
    pep_put_text(object, "format", file->channels->format);
    pep_put_text(object, "clock", file->clock);
    pep_fact *channels = pep_put_list(object, "channels");
    for (size_t i = 0; i < file->count; i++) {
        add_channel(pep_put_record(channels, NULL), file, i);
    }
    pep_fact *events = pep_put_list(object, "events");
    for (size_t i = 0; i < file->event_count; i++) {
        pep_fact *event = pep_put_record(events, NULL);
        pep_put_text(event, "label", file->events[i].label);
        pep_put_text(event, "kind", file->events[i].kind);
        pep_put_number(event, "time_s", file->events[i].time_s);
        pep_put_number(event, "duration_s", file->events[i].duration_s);
    }
}

static void describe(const void *result, pep_fact *root) {
    const file_list *files = result;
    pep_fact *list = pep_put_list(root, "files");
    for (size_t i = 0; i < files->count; i++) {
        add_file(pep_put_record(list, NULL), &files->items[i]);
    }
}

const pep_task pep_info_task = {.name = "info",
                                .least_files = 1,
                                .most_files = SIZE_MAX,
                                .rules = {READING_RULES},
                                .run = run,
                                .summarize = summarize,
                                .describe = describe};
