#include "files.h"

#include <string.h>

FILE *file_create(const char *path) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    return file;
}

void file_finish(FILE *file) {
    assert_int_equal(fclose(file), 0);
}

const char *file_with(const char *path, const char *text) {
    FILE *file = file_create(path);
    fputs(text, file);
    file_finish(file);
    return path;
}

void check_contains(const char *text, const char *part, const char *file, int line) {
    if (!strstr(text, part)) {
        print_error("\"%s\" is not in \"%s\"\n", part, text);
        _fail(file, line);
    }
}

void keep_warning(const char *message, void *context) {
    pep_io_error *kept = context;
    snprintf(kept->message, sizeof kept->message, "%s", message);
}

static size_t length_of(const char *const *list) {
    size_t length = 0;
    while (list[length]) {
        length++;
    }
    return length;
}

static void keep_block(reading *into, const pep_block *block, size_t channel_count) {
    assert_true(into->count + block->count <= MOST_SAMPLES);
    for (size_t i = 0; i < block->count; i++, into->count++) {
        into->places[into->count] = block->first_sample + (int64_t)i;
        for (size_t channel = 0; channel < channel_count; channel++) {
            into->samples[channel][into->count] = block->samples[channel][i];
        }
    }
    into->bridged = block->bridged;
}

static pep_status read_all(reading *into, pep_recording *recording, const char *const *names) {
    const size_t count = length_of(names);
    size_t indices[MOST_CHANNELS];
    pep_status status = PEP_OK;
    for (size_t i = 0; status == PEP_OK && i < count; i++) {
        status = pep_recording_find(recording, names[i], &indices[i], &into->error);
    }
    if (status == PEP_OK) {
        status = pep_recording_select(recording, indices, count, &into->rate_hz, &into->error);
    }
    for (pep_block block = {.count = 1}; status == PEP_OK && block.count;) {
        status = pep_recording_read(recording, &block, &into->error);
        keep_block(into, &block, count);
    }
    return status;
}

const reading *read_channels(const char *const *paths, const char *const *names,
                             const pep_io_config *config) {
    static reading result;
    memset(&result, 0, sizeof result);
    pep_io_config settings = config ? *config : pep_io_config_defaults();
    settings.on_warning = keep_warning;
    settings.context = &result.last_warning;
    pep_recording *recording = NULL;
    result.status =
        pep_recording_open(&recording, paths, length_of(paths), &settings, &result.error);
    if (result.status == PEP_OK) {
        result.status = read_all(&result, recording, names);
    }
    pep_recording_close(recording);
    return &result;
}

size_t count_missing(const reading *of, size_t channel) {
    size_t missing = 0;
    for (size_t i = 0; i < of->count; i++) {
        missing += isnan(of->samples[channel][i]) != 0;
    }
    return missing;
}
