#include "io/source_binary.h"

static pep_status read_rows(source *base, source_rows *rows, pep_io_error *error) {
    binary_source *self = (binary_source *)base;
    const size_t signal = rows->channels[0];
    const uint64_t first = self->taken[signal];
    const uint64_t left = self->counts[signal] - first;
    rows->count = left < SOURCE_ROWS ? (size_t)left : SOURCE_ROWS;
    if (!left) {
        return PEP_OK;
    }
    const double rate_hz = base->channels[signal].rate_hz;
    for (int i = 0; i < (int)rows->count; i++) { /* a vector unit converts only an int */
        rows->times_s[i] = ((double)first + i) / rate_hz;
    }
    self->taken[signal] += rows->count;
    base->share_read = (double)self->taken[signal] / (double)self->counts[signal];
    const pep_status status = self->kind->fetch(self, signal, first, rows, error);
    if (status == PEP_OK && !(rows->times_s[rows->count - 1] < LONGEST_RECORDING_S)) {
        return MALFORMED(error, "%s: its rate would make it last for centuries", base->path);
    }
    return status == PEP_OK ? pep_bytes_status(self->file, error) : status;
}

static void release(source *base) {
    binary_source *self = (binary_source *)base;
    if (self->kind->release) {
        self->kind->release(self);
    }
    pep_bytes_close(self->file);
}

pep_status pep_binary_source_create(source **created, const binary_kind *kind, const char *path,
                                    const pep_io_config *config, pep_io_error *error) {
    static const source_kind BINARY = {read_rows, release};
    const pep_status status =
        pep_source_create(created, kind->size, &BINARY, kind->format, path, config, error);
    if (*created) {
        ((binary_source *)*created)->kind = kind;
    }
    return status;
}

pep_status pep_binary_source_open(source **opened, const binary_kind *kind, byte_file *file,
                                  const pep_io_config *config, pep_io_error *error) {
    pep_status status = pep_binary_source_create(opened, kind, pep_bytes_name(file), config, error);
    if (status != PEP_OK || !*opened) {
        pep_bytes_close(file);
        return status;
    }
    binary_source *self = (binary_source *)*opened;
    self->file = file;
    status = kind->describe(self, error);
    /* What could not be read looks like a damaged header. */
    return pep_bytes_status(file, error) == PEP_OK ? status : PEP_ERROR_IO;
}

pep_status pep_binary_source_add(binary_source *self, channel_facts facts, uint64_t count,
                                 pep_io_error *error) {
    facts.column = facts.group = self->base.column_count++;
    const pep_status status = pep_source_add_channel(&self->base, facts, error);
    if (status == PEP_OK) {
        self->counts[facts.column] = count;
    }
    return status;
}

pep_status pep_source_check_length(const source *self, const char *path, const char *things,
                                   double size, double claimed, double held, pep_io_error *error) {
    if (is_wild_claim(claimed * size, held * size)) {
        return MALFORMED(error,
                         "%s: the header claims %.0f %s, or %.3g GB, and the file holds %.0f", path,
                         claimed, things, claimed * size / 1e9, held);
    }
    if (held < claimed) {
        pep_io_warn(&self->config, "%s: the file ends after %.0f of its %.0f %s", path, held,
                    claimed, things);
    }
    return PEP_OK;
}

void pep_source_warn_of_seams(const source *self, size_t count) {
    if (count) {
        pep_io_warn(&self->config,
                    "%s: it holds %zu segments, which are read as if no time had passed between "
                    "them; 'pep info' lists where each starts",
                    self->path, count + 1);
    }
}
