/* The input is a byte of settings, then a file, and after SEPARATOR another: the signals of a WFDB
 * header, or more channels with a clock of their own. */
#include "fuzz.h"
#include "pep/recording.h"

#include <math.h>
#include <string.h>

enum {
    BOTH_FILES = 64,
    LAST_CHANNEL_FIRST = 128,
    /* A few bytes can rightly describe years of samples. */
    MOST_BLOCKS = 8
};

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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const PATHS[] = {"first", "second.dat"};
    input rest = {data, size};
    const uint8_t choice = take_byte(&rest);
    if (offset_of(rest, "../") < rest.size) {
        return 0; /* a header must not lead the run out of its own folder */
    }
    write_file(PATHS[0], take_bytes(&rest, offset_of(rest, SEPARATOR)));
    take_bytes(&rest, strlen(SEPARATOR));
    write_file(PATHS[1], rest);
    const pep_io_config config = reader_config(choice);
    const size_t file_count = choice & BOTH_FILES ? 2 : 1;
    pep_recording *recording = NULL;
    pep_io_error error = {.message = ""};
    if (succeeded(pep_recording_open(&recording, PATHS, file_count, &config, &error), &error)) {
        PROMISE(pep_recording_channel_count(recording) > 0);
        check_channels(recording);
        select_and_read(recording, choice & LAST_CHANNEL_FIRST);
        pep_recording_close(recording);
    }
    return 0;
}
