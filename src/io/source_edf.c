/* EDF, EDF+, BDF and BDF+, through EDFlib. Each signal has a rate of its own. */
#include "io/placing.h"

#include <edflib.h>
#include <errno.h>
#include <math.h>

typedef struct {
    source base;
    FILE *copy; /* of a file that EDFlib cannot open by its name; or null */
    bool is_open;
    struct edf_hdr_struct header;
    long long samples_read[EDFLIB_MAXSIGNALS];
    double share_read;
    double values[SOURCE_ROWS];
} edf_source;

static pep_status read_rows(source *base, source_rows *rows, pep_io_error *error) {
    edf_source *self = (edf_source *)base;
    const size_t signal = rows->channels[0];
    const int count =
        edfread_physical_samples(self->header.handle, (int)signal, SOURCE_ROWS, self->values);
    if (count < 0) {
        return FAIL(PEP_ERROR_IO, error, "%s: signal %zu cannot be read past sample %lld",
                    base->path, signal + 1, self->samples_read[signal]);
    }
    rows->count = (size_t)count;
    for (size_t i = 0; i < rows->count; i++) {
        rows->values[0][i] = (float)self->values[i];
        rows->times_s[i] = (double)self->samples_read[signal]++ / base->channels[signal].rate_hz;
    }
    self->share_read =
        (double)self->samples_read[signal] / (double)self->header.signalparam[signal].smp_in_file;
    return PEP_OK;
}

static double progress(const source *base) {
    return ((const edf_source *)base)->share_read;
}

static void release(source *base) {
    edf_source *self = (edf_source *)base;
    if (self->is_open) {
        edfclose_file(self->header.handle);
    }
    if (self->copy) {
        (void)fclose(self->copy);
    }
}

static const source_kind EDF = {read_rows, progress, release, true};

static const char *explain(int code) {
    switch (code) {
    case EDFLIB_FILE_IS_DISCONTINUOUS:
        return "discontinuous EDF+ is not supported; save it as continuous";
    case EDFLIB_FILE_CONTAINS_FORMAT_ERRORS:
        return "the EDF or BDF header is malformed, or the file is not as long as it says";
    case EDFLIB_MAXFILES_REACHED:
        return "too many EDF or BDF files are open";
    default:
        return "the EDF or BDF file cannot be read";
    }
}

static bool try_open(edf_source *self, const char *path) {
    self->is_open = edfopen_file_readonly(path, &self->header, EDFLIB_DO_NOT_READ_ANNOTATIONS) == 0;
    return self->is_open;
}

/* EDFlib needs a plain file that it can seek in, and opens each name only once. */
static pep_status open_file(edf_source *self, text_file *file, pep_io_error *error) {
    const bool plain = pep_text_is_plain_file(file);
    if (plain &&
        (try_open(self, self->base.path) || self->header.filetype != EDFLIB_FILE_ALREADY_OPENED)) {
        return self->is_open
                   ? PEP_OK
                   : MALFORMED(error, "%s: %s", self->base.path, explain(self->header.filetype));
    }
    self->copy = plain ? fopen(self->base.path, "rb") : tmpfile();
    if (!self->copy) {
        return FAIL(PEP_ERROR_IO, error, "%s: %s", self->base.path, strerror(errno));
    }
    const pep_status status = plain ? PEP_OK : pep_text_copy_bytes(file, self->copy, error);
    char alias[32];
    (void)snprintf(alias, sizeof alias, "/dev/fd/%d", fileno(self->copy));
    if (status != PEP_OK || try_open(self, alias)) {
        return status;
    }
    return MALFORMED(error, "%s: %s", self->base.path, explain(self->header.filetype));
}

static source_start start_of(const struct edf_hdr_struct *header) {
    char date[48];
    char time[64];
    (void)snprintf(date, sizeof date, "%d-%d-%d", header->startdate_year, header->startdate_month,
                   header->startdate_day);
    (void)snprintf(time, sizeof time, "%d:%d:%d.%07lld", header->starttime_hour,
                   header->starttime_minute, header->starttime_second, header->starttime_subsecond);
    return pep_stated_start(span_of(date), span_of(time), 0);
}

static pep_status add_signals(edf_source *self, const pep_io_config *config, pep_io_error *error) {
    const double record_s = (double)self->header.datarecord_duration / EDFLIB_TIME_DIMENSION;
    const int type = self->header.filetype;
    self->base.format =
        type == EDFLIB_FILETYPE_BDF || type == EDFLIB_FILETYPE_BDFPLUS ? "BDF" : "EDF";
    self->base.column_count = (size_t)self->header.edfsignals;
    self->base.start = start_of(&self->header);
    if (config->rate_hz > 0) {
        pep_io_warn(config, "%s: each signal has its own rate, so the one given is not used",
                    self->base.path);
    }
    pep_status status = PEP_OK;
    for (size_t i = 0; status == PEP_OK && i < self->base.column_count; i++) {
        const struct edf_param_struct *signal = &self->header.signalparam[i];
        const channel_facts facts = {.name = pep_span_trim(span_of(signal->label)),
                                     .unit = pep_span_trim(span_of(signal->physdimension)),
                                     .column = i,
                                     .rate_hz = record_s > 0 ? signal->smp_in_datarecord / record_s
                                                             : (double)NAN};
        status = pep_source_add_channel(&self->base, facts, error);
    }
    return status;
}

pep_status pep_edf_open(source **opened, text_file *file, const pep_io_config *config,
                        pep_io_error *error) {
    pep_status status =
        pep_source_create(opened, sizeof(edf_source), &EDF, "EDF", pep_text_name(file), error);
    status = status == PEP_OK ? open_file((edf_source *)*opened, file, error) : status;
    status = status == PEP_OK ? add_signals((edf_source *)*opened, config, error) : status;
    pep_text_close(file);
    return status;
}
