#include "io/source.h"

#include "io/binary.h"
#include "numeric.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static const struct {
    source_recogniser *recognise;
    source_opener *open;
} FORMATS[] = {{pep_text_is_edf, pep_edf_open},
               {pep_opensignals_recognise, pep_opensignals_open},
               {pep_labchart_recognise, pep_labchart_open},
               {pep_biopac_recognise, pep_biopac_open},
               {pep_mindware_recognise, pep_mindware_open},
               {pep_vu_ams_recognise, pep_vu_ams_open},
               {pep_samples_recognise, pep_samples_open},
               {pep_wfdb_recognise, pep_wfdb_open}};

static bool exists(const char *path) {
    struct stat about;
    return stat(path, &about) == 0;
}

/* A WFDB record may be named by its signal file, or without an ending. Returns its header's path in
 * `header` if so, and otherwise `path`. */
static const char *header_or_self(const char *path, char *header, size_t size) {
    size_t length = strlen(path);
    if (length > 4 && !strcmp(path + length - 4, ".dat")) {
        length -= 4;
    } else if (exists(path)) {
        return path;
    }
    const bool fits = (size_t)snprintf(header, size, "%.*s.hea", (int)length, path) < size;
    return fits && exists(header) ? header : path;
}

pep_status pep_source_open(source **opened, const char *path, const pep_io_config *config,
                           pep_io_error *error) {
    char header[FILENAME_MAX];
    text_file *file = NULL;
    pep_status status = pep_text_open(&file, header_or_self(path, header, sizeof header), error);
    status = status == PEP_OK && !pep_text_is_edf(file) ? pep_require_text(file, error) : status;
    if (status != PEP_OK) {
        pep_text_close(file);
        return status;
    }
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        if (FORMATS[i].recognise(file)) {
            return FORMATS[i].open(opened, file, config, error);
        }
    }
    return pep_plain_table_open(opened, file, config, error);
}

pep_status pep_source_create(source **created, size_t size, const source_kind *kind,
                             const char *format, const char *path, pep_io_error *error) {
    source *self = *created = calloc(1, size);
    if (!self) {
        return OUT_OF_MEMORY(error);
    }
    *self = (source){.kind = kind,
                     .format = format,
                     .clock = "the rate in the header",
                     .path = pep_string_copy(path)};
    self->channels = calloc(PEP_IO_MAX_COLUMNS, sizeof *self->channels);
    return self->path && self->channels ? PEP_OK : OUT_OF_MEMORY(error);
}

static char *copy_or_empty(span text) {
    return pep_span_copy(text.start ? text : span_of(""));
}

pep_status pep_source_add_channel(source *self, channel_facts facts, pep_io_error *error) {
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
    free(self->channels);
    free(self->path);
    free(self->analyze_with);
    free(self);
}

double pep_source_rate(source *self, double own_hz, const pep_io_config *config) {
    if (config->rate_hz == 0 || fabs(own_hz / config->rate_hz - 1) <= RATE_TOLERANCE) {
        return own_hz;
    }
    if (!isnan(own_hz)) {
        pep_io_warn(config, "%s: the file's own rate is %.6g Hz; using %.6g Hz as told", self->path,
                    own_hz, config->rate_hz);
    }
    (void)snprintf(self->clock, sizeof self->clock, "the rate that was given");
    return config->rate_hz;
}
