/* The input is a byte of settings, and then the files of FILE_NAMES, set apart by SEPARATOR. The
 * first is opened, and on request the second with it.
 *
 * Each format's target is this one with its own names. A binary format also gives its RECOGNISER,
 * so that the search does not stray into the others. */
#include "fuzz.h"
#include "io/formats/formats.h"
#include "numeric.h"
#include "pep/recording.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum {
    BOTH_FILES = 64,
    LAST_CHANNEL_FIRST = 128,
    /* A few bytes can rightly describe years of samples. */
    MOST_BLOCKS = 8
};

static const char *const PATHS[] = {FILE_NAMES};
static const char SEPARATOR[] = "\n==>\n";

static size_t offset_of(input content, const char *text) {
    for (size_t at = 0; at + strlen(text) <= content.size; at++) {
        if (content.bytes[at] == (uint8_t)*text &&
            !memcmp(content.bytes + at, text, strlen(text))) {
            return at;
        }
    }
    return content.size;
}

static void check_channels(const pep_recording *recording) {
    for (size_t i = 0; i < pep_recording_channel_count(recording); i++) {
        const pep_channel *channel = pep_recording_channel(recording, i);
        check_text(channel->name);
        check_text(channel->unit);
        check_text(channel->sensor);
        check_text(channel->samples_path);
        PROMISE(isnan(channel->rate_hz) || channel->rate_hz > 0);
    }
}

static void check_events_and_files(const pep_recording *recording) {
    double before_s = -HUGE_VAL;
    for (size_t i = 0; i < pep_recording_event_count(recording); i++) {
        const pep_event *event = pep_recording_event(recording, i);
        check_text(event->label);
        check_text(event->kind);
        PROMISE(isfinite(event->time_s) && event->time_s >= before_s);
        PROMISE(isfinite(event->duration_s) && event->duration_s >= 0);
        before_s = event->time_s;
    }
    for (size_t i = 0; pep_recording_file(recording, i); i++) {
        check_text(pep_recording_file(recording, i));
    }
}

static void read_blocks(pep_recording *recording, size_t channel_count) {
    pep_io_error error = {.message = ""};
    pep_block block;
    int64_t end = 0;
    for (int i = 0; i < MOST_BLOCKS &&
                    succeeded(pep_recording_read(recording, &block, &error), &error) && block.count;
         i++) {
        PROMISE(block.first_sample >= end);
        end = block.first_sample + (int64_t)block.count;
        for (size_t channel = 0; channel < channel_count; channel++) {
            const volatile float last = block.samples[channel][block.count - 1];
            (void)last;
        }
    }
}

static void select_and_read(pep_recording *recording, bool last_first) {
    const size_t last = pep_recording_channel_count(recording) - 1;
    const size_t channels[] = {last_first ? last : 0, last_first ? 0 : last};
    const size_t count = last ? 2 : 1;
    pep_io_error error = {.message = ""};
    double rate_hz = 0;
    if (succeeded(pep_recording_select(recording, channels, count, &rate_hz, &error), &error)) {
        PROMISE(rate_hz > 0 && isfinite(rate_hz));
        read_blocks(recording, count);
    }
}

static bool goes_on(double share, double seconds, void *blocks) {
    PROMISE(!(share < 0) && seconds > 0);
    return ++*(int *)blocks < MOST_BLOCKS;
}

static void survey(pep_recording *recording) {
    static pep_channel_survey surveys[COUNT_OF(PATHS) * PEP_IO_MAX_COLUMNS];
    pep_io_error error = {.message = ""};
    int blocks = 0;
    if (succeeded(pep_recording_survey(recording, surveys, goes_on, &blocks, &error), &error)) {
        for (size_t i = 0; i < pep_recording_channel_count(recording); i++) {
            PROMISE(!(surveys[i].least > surveys[i].greatest));
            PROMISE(!(surveys[i].missing_s > surveys[i].duration_s));
        }
    }
}

/* A recording is either surveyed or read. Returns whether it opened. */
static bool open_and_use(uint8_t choice, bool surveys) {
    const pep_io_config config = reader_config(choice);
    const size_t file_count = min_size(choice & BOTH_FILES ? 2 : 1, COUNT_OF(PATHS));
    pep_recording *recording = NULL;
    pep_io_error error = {.message = ""};
    if (!succeeded(pep_recording_open(&recording, PATHS, file_count, &config, &error), &error)) {
        return false;
    }
    PROMISE(pep_recording_channel_count(recording) > 0);
    check_channels(recording);
    check_events_and_files(recording);
    if (surveys) {
        survey(recording);
    } else {
        select_and_read(recording, choice & LAST_CHANNEL_FIRST);
    }
    check_events_and_files(recording);
    pep_recording_close(recording);
    return true;
}

static void write_files(input rest) {
    for (size_t i = 0; i < COUNT_OF(PATHS); i++) {
        if (i == 0 || rest.size) {
            take_bytes(&rest, i ? strlen(SEPARATOR) : 0);
            write_file(PATHS[i], take_bytes(&rest, offset_of(rest, SEPARATOR)));
        } else {
            remove(PATHS[i]);
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    input rest = {data, size};
    const uint8_t choice = take_byte(&rest);
#ifdef RECOGNISER
    if (!RECOGNISER((span){(const char *)rest.bytes, (const char *)rest.bytes + rest.size})) {
        return 0;
    }
#else
    if (offset_of(rest, "../") < rest.size) {
        return 0; /* a header must not lead the run out of its own folder */
    }
#endif
    write_files(rest);
    if (open_and_use(choice, false)) {
        open_and_use(choice, true);
    }
    return 0;
}
