#include "io/source.h"

#include "io/path.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

pep_status pep_source_create(source **created, size_t size, const source_kind *kind,
                             const char *format, const char *path, const pep_io_config *config,
                             pep_io_error *error) {
    source *self = *created = calloc(1, size);
    if (!self) {
        return OUT_OF_MEMORY(error);
    }
    *self = (source){.kind = kind,
                     .format = format,
                     .config = *config,
                     .clock = "the rate in the header",
                     .path = pep_string_copy(path)};
    self->channels = calloc(PEP_IO_MAX_COLUMNS, sizeof *self->channels);
    return self->path && self->channels ? PEP_OK : OUT_OF_MEMORY(error);
}

static char *copy_or_empty(span text) {
    return pep_span_copy(text.start ? text : span_of(""));
}

pep_status pep_source_add_channel(source *self, channel_facts facts, pep_io_error *error) {
    if (self->channel_count == PEP_IO_MAX_COLUMNS) {
        return MALFORMED(error, "%s: it has more signals than the limit of %d", self->path,
                         PEP_IO_MAX_COLUMNS);
    }
    self->groups[self->channel_count] = facts.group;
    pep_channel *channel = &self->channels[self->channel_count++];
    *channel = (pep_channel){.name = copy_or_empty(facts.name),
                             .unit = copy_or_empty(facts.unit),
                             .sensor = copy_or_empty(facts.sensor),
                             .path = self->path,
                             .samples_path = facts.samples_path ? facts.samples_path : self->path,
                             .format = self->format,
                             .number = facts.column + 1,
                             .rate_hz = facts.rate_hz};
    return channel->name && channel->unit && channel->sensor ? PEP_OK : OUT_OF_MEMORY(error);
}

const char *pep_source_add_companion(source *self, const char *beside, span name) {
    const int folder = (int)folder_length(beside);
    const size_t size = (size_t)folder + span_length(name) + 1;
    char *path = malloc(size);
    if (!path || !pep_make_room(&self->companions, self->companion_count, sizeof path)) {
        free(path);
        return NULL;
    }
    (void)snprintf(path, size, "%.*s%.*s", folder, beside, (int)span_length(name), name.start);
    /* The signals that share a file follow each other. */
    if (self->companion_count && !strcmp(self->companions[self->companion_count - 1], path)) {
        free(path);
    } else {
        self->companions[self->companion_count++] = path;
    }
    return self->companions[self->companion_count - 1];
}

pep_status pep_source_open_companion(const source *self, const char *path, byte_file **file,
                                     pep_io_error *error) {
    errno = 0;
    if (!pep_is_file(path) || !strcmp(path, "-")) {
        return FAIL(PEP_ERROR_IO, error, "%s (named in %s): %s", path, self->path,
                    errno ? strerror(errno) : "this is no file");
    }
    return pep_bytes_open(file, path, error);
}

pep_status pep_source_open_text(const source *self, const char *path, text_file **file,
                                pep_io_error *error) {
    byte_file *bytes = NULL;
    const pep_status status = pep_source_open_companion(self, path, &bytes, error);
    if (status != PEP_OK) {
        pep_bytes_close(bytes);
        return status;
    }
    return pep_text_adopt(file, bytes, error);
}

void pep_source_close(source *self) {
    if (!self) {
        return;
    }
    self->kind->release(self);
    for (size_t i = 0; i < self->channel_count; i++) {
        free((void *)self->channels[i].name);
        free((void *)self->channels[i].unit);
        free((void *)self->channels[i].sensor);
    }
    for (size_t i = 0; i < self->events.count; i++) {
        free((void *)self->events.items[i].label);
        free((void *)self->events.items[i].kind);
    }
    for (size_t i = 0; i < self->companion_count; i++) {
        free(self->companions[i]);
    }
    free((void *)self->companions);
    free(self->events.items);
    free(self->channels);
    free(self->path);
    free(self->analyze_with);
    free(self);
}

double pep_source_rate(source *self, double own_hz) {
    const double given_hz = self->config.rate_hz;
    if (given_hz == 0 || fabs(own_hz / given_hz - 1) <= RATE_TOLERANCE) {
        return own_hz;
    }
    if (!isnan(own_hz)) {
        pep_io_warn(&self->config, "%s: the file's own rate is %.6g Hz; using %.6g Hz as told",
                    self->path, own_hz, given_hz);
    }
    (void)snprintf(self->clock, sizeof self->clock, "the rate that was given");
    return given_hz;
}

void pep_source_keep_own_rates(const source *self) {
    if (self->config.rate_hz > 0) {
        pep_io_warn(&self->config, "%s: each signal has its own rate, so the one given is not used",
                    self->path);
    }
}

bool pep_make_room(void *items_at, size_t count, size_t item_size) {
    if (count & (count - 1)) {
        return true; /* the room doubles at each power of two */
    }
    void *items;
    memcpy(&items, items_at, sizeof items);
    items = realloc(items, (count ? 2 * count : 1) * item_size);
    if (items) {
        memcpy(items_at, &items, sizeof items);
    }
    return items != NULL;
}
