/* MATLAB files, through libmatio. Each long vector is a channel, and so is each column or row of a
 * long matrix. AcqKnowledge's export adds `labels`, `units`, `isi` and `isi_units`. */
#include "switches.h"

#if PEP_WITH_MATIO

#include "io/formats/mat.h"

#include "io/export.h"
#include "io/formats/formats.h"
#include "io/formats/mat_library.h"
#include "io/source_binary.h"
#include "numeric.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    FEWEST_SAMPLES = 16, /* a shorter vector is a setting */
    LONGEST_TEXT = 128,
    MOST_VARIABLES = 4096,
    /* Samples read at a time. libmatio unpacks a variable from its start for each of them. */
    PLAIN_SLAB = 16 * SOURCE_ROWS,
    PACKED_SLAB = 2048 * SOURCE_ROWS
};

static const char *const RATE_NAMES[] = {"fs",   "srate",       "sfreq",        "samplerate",
                                         "rate", "sample_rate", "samplingrate", "sampling_rate"};

typedef struct {
    matvar_t *variable;
    number_type type;
    int along, place; /* the dimension of its time, and its index in the other */
    uint8_t *slab;    /* once it is read */
} mat_channel;

typedef struct {
    binary_source binary;
    mat_library matio;
    mat_t *mat;
    matvar_t *variables[MOST_VARIABLES]; /* without their numbers */
    size_t variable_count;
    mat_channel channels[PEP_IO_MAX_COLUMNS];
} mat_source;

/* How libmatio hands out its numbers; NO_NUMBER unless it is a real matrix. */
static number_type type_of(const matvar_t *variable) {
    static const number_type TYPES[] = {
        [MAT_C_DOUBLE] = FLOAT_64,   [MAT_C_SINGLE] = FLOAT_32,    [MAT_C_INT8] = SIGNED_8,
        [MAT_C_UINT8] = UNSIGNED_8,  [MAT_C_INT16] = SIGNED_16,    [MAT_C_UINT16] = UNSIGNED_16,
        [MAT_C_INT32] = SIGNED_32,   [MAT_C_UINT32] = UNSIGNED_32, [MAT_C_INT64] = SIGNED_64,
        [MAT_C_UINT64] = UNSIGNED_64};
    const bool is_real_matrix = variable && variable->name && *variable->name &&
                                variable->rank == 2 && variable->dims && !variable->isComplex &&
                                (size_t)variable->class_type < COUNT_OF(TYPES);
    return is_real_matrix ? TYPES[variable->class_type] : NO_NUMBER;
}

static double native_number(const uint8_t *bytes, number_type type) {
    const uint16_t one = 1;
    return number_at(bytes, type, *(const uint8_t *)&one == 0);
}

static matvar_t *variable_named(const mat_source *self, const char *name) {
    for (size_t i = 0; i < self->variable_count; i++) {
        if (self->variables[i]->name && pep_span_equals(span_of(self->variables[i]->name), name)) {
            return self->variables[i];
        }
    }
    return NULL;
}

static double scalar_named(const mat_source *self, const char *name) {
    matvar_t *variable = variable_named(self, name);
    int start[] = {0, 0};
    int ones[] = {1, 1};
    double room = 0;
    const bool is_read = type_of(variable) && variable->dims[0] == 1 && variable->dims[1] == 1 &&
                         self->matio.read_slab(self->mat, variable, &room, start, ones, ones) == 0;
    return is_read ? native_number((const uint8_t *)&room, type_of(variable)) : (double)NAN;
}

/* A variable of words, read whole; or null. Free it. */
static matvar_t *texts_named(const mat_source *self, const char *name) {
    const matvar_t *variable = variable_named(self, name);
    const bool has_words =
        variable && variable->rank == 2 &&
        (variable->class_type == MAT_C_CHAR || variable->class_type == MAT_C_CELL) &&
        variable->dims[0] <= PEP_IO_MAX_COLUMNS && variable->dims[1] <= PEP_IO_MAX_COLUMNS;
    return has_words ? self->matio.read_whole(self->mat, variable->name) : NULL;
}

/* Row `index` of a matrix of characters, or that cell of a list. The matrix is stored by columns.
 */
static span text_of(const mat_source *self, matvar_t *texts, size_t index,
                    char text[3 * LONGEST_TEXT + 4]) {
    if (texts && texts->class_type == MAT_C_CELL) {
        texts = self->matio.cell(texts, (int)index);
        index = 0;
    }
    if (!texts || texts->class_type != MAT_C_CHAR || texts->rank != 2 || !texts->data ||
        index >= texts->dims[0]) {
        return span_of("");
    }
    const uint8_t *bytes = texts->data;
    const bool is_wide = texts->data_size == 2;
    const bool is_utf8 = texts->data_type == MAT_T_UTF8;
    size_t length = 0;
    for (size_t at = 0, count = 0;
         at + is_wide < texts->nbytes && length < 3 * (size_t)LONGEST_TEXT; at += 1U + is_wide) {
        count += !is_utf8 || (bytes[at] & 0xC0U) != 0x80U;
        if ((count - 1) % texts->dims[0] == index && is_wide) {
            length +=
                pep_utf8_encode((uint32_t)native_number(bytes + at, UNSIGNED_16), text + length);
        } else if ((count - 1) % texts->dims[0] == index) {
            text[length++] = (char)bytes[at];
        }
    }
    text[length] = '\0';
    return pep_span_trim(span_of(text));
}

static double stated_rate_hz(const mat_source *self) {
    char text[3 * LONGEST_TEXT + 4];
    matvar_t *unit = texts_named(self, "isi_units");
    double rate_hz =
        1 / (scalar_named(self, "isi") * pep_time_unit_s(text_of(self, unit, 0, text)));
    self->matio.discard(unit);
    for (size_t i = 0; i < COUNT_OF(RATE_NAMES) && !isfinite(rate_hz); i++) {
        rate_hz = scalar_named(self, RATE_NAMES[i]);
    }
    return rate_hz > 0 && isfinite(rate_hz) ? rate_hz : (double)NAN;
}

/* Time runs along the longer side. */
static pep_status add_channels(mat_source *self, matvar_t *variable, const char *name,
                               double rate_hz, pep_io_error *error) {
    const int along = variable->dims[1] > variable->dims[0];
    const size_t count = variable->dims[along];
    const size_t width = variable->dims[!along];
    if (count < FEWEST_SAMPLES || count > INT32_MAX || width > PEP_IO_MAX_COLUMNS) {
        return PEP_OK;
    }
    const bool is_labelled = !strcmp(name, "data");
    matvar_t *labels = is_labelled ? texts_named(self, "labels") : NULL;
    matvar_t *units = is_labelled ? texts_named(self, "units") : NULL;
    pep_status status = PEP_OK;
    for (size_t i = 0; status == PEP_OK && i < width; i++) {
        char texts[2][3 * LONGEST_TEXT + 4];
        channel_facts facts = {.name = text_of(self, labels, i, texts[0]),
                               .unit = text_of(self, units, i, texts[1]),
                               .rate_hz = rate_hz};
        if (!span_length(facts.name)) {
            (void)snprintf(texts[0], sizeof texts[0], width > 1 ? "%s %zu" : "%s", name, i + 1);
            facts.name = span_of(texts[0]);
        }
        status = pep_binary_source_add(&self->binary, facts, count, error);
        if (status == PEP_OK) {
            self->channels[self->binary.base.channel_count - 1] =
                (mat_channel){variable, type_of(variable), along, (int)i, NULL};
        }
    }
    self->matio.discard(labels);
    self->matio.discard(units);
    return status;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libmatio's type */
static void ignore_message(int level, char *message) {
    (void)level;
    (void)message;
}

static pep_status list_variables(mat_source *self, pep_io_error *error) {
    const char *path = self->binary.base.path;
    if (!pep_bytes_are_plain(self->binary.file)) {
        return MALFORMED(error, "%s: a MATLAB file cannot be gzipped or piped; unpack it first",
                         path);
    }
    pep_status status = pep_mat_check_outline(self->binary.file, error);
    status = status == PEP_OK ? pep_mat_library_load(&self->matio, path, error) : status;
    if (status != PEP_OK) {
        return status;
    }
    self->matio.set_log("pep", ignore_message); /* or HDF5 would print its own */
    self->mat = self->matio.open(path, MAT_ACC_RDONLY);
    for (matvar_t *next; self->mat && (next = self->matio.next_outline(self->mat)) != NULL;) {
        if (self->variable_count == MOST_VARIABLES) {
            self->matio.discard(next);
            return MALFORMED(error, "%s: it has more variables than the limit of %d", path,
                             MOST_VARIABLES);
        }
        self->variables[self->variable_count++] = next;
    }
    return self->variable_count
               ? PEP_OK
               : MALFORMED(error, "%s: this MATLAB file is empty, damaged or cut short", path);
}

static pep_status describe(binary_source *binary, pep_io_error *error) {
    mat_source *self = (mat_source *)binary;
    pep_status status = list_variables(self, error);
    if (status != PEP_OK) {
        return status;
    }
    if (variable_named(self, "datastart") && variable_named(self, "dataend")) {
        return MALFORMED(error,
                         "%s: LabChart's MATLAB export lays all channels and blocks end to end; "
                         "export the recording as text",
                         binary->base.path);
    }
    const double rate_hz = pep_source_rate(&binary->base, stated_rate_hz(self));
    if (isnan(rate_hz)) {
        (void)snprintf(binary->base.clock, sizeof binary->base.clock, "none");
    }
    for (size_t i = 0; status == PEP_OK && i < self->variable_count; i++) {
        matvar_t *variable = self->variables[i];
        status = type_of(variable) ? add_channels(self, variable, variable->name, rate_hz, error)
                                   : PEP_OK;
    }
    return status == PEP_OK && !binary->base.channel_count
               ? MALFORMED(error,
                           "%s: no variable is a long vector or matrix of real numbers; take the "
                           "signals out of any struct or cell, and save them again",
                           binary->base.path)
               : status;
}

/* Before version 7.3, libmatio ignores where a slab of whole columns starts, so a matrix is read as
 * one long row. */
static bool read_slab(const mat_source *self, const mat_channel *channel, int first, int count) {
    matvar_t *variable = channel->variable;
    int start[2] = {channel->place, channel->place};
    int stride[2] = {1, 1};
    int edge[2] = {1, 1};
    start[channel->along] = first;
    edge[channel->along] = count;
    if (self->matio.version(self->mat) == MAT_FT_MAT73) {
        return self->matio.read_slab(self->mat, variable, channel->slab, start, stride, edge) == 0;
    }
    const int height = (int)variable->dims[0];
    return variable->dims[0] * variable->dims[1] <= INT32_MAX &&
           self->matio.read_row(self->mat, variable, channel->slab, start[0] + start[1] * height,
                                channel->along ? height : 1, count) == 0;
}

static pep_status fetch(binary_source *binary, size_t index, uint64_t first, source_rows *rows,
                        pep_io_error *error) {
    mat_source *self = (mat_source *)binary;
    mat_channel *channel = &self->channels[index];
    const number_type type = channel->type;
    const bool unpacks_from_start = channel->variable->compression != MAT_COMPRESSION_NONE &&
                                    self->matio.version(self->mat) == MAT_FT_MAT5;
    const size_t most = unpacks_from_start ? PACKED_SLAB : PLAIN_SLAB;
    if (first % most == 0) {
        const size_t count = min_size((size_t)(binary->counts[index] - first), most);
        channel->slab = first ? channel->slab : calloc(count, number_size(type));
        if (!channel->slab) {
            return OUT_OF_MEMORY(error);
        }
        if (!read_slab(self, channel, (int)first, (int)count)) {
            return MALFORMED(error, "%s: the variable '%s' cannot be read", binary->base.path,
                             pep_span_excerpt(span_of(channel->variable->name)).text);
        }
    }
    for (size_t i = 0; i < rows->count; i++) {
        rows->values[0][i] =
            as_sample(native_number(channel->slab + (first % most + i) * number_size(type), type));
    }
    if (first + rows->count == binary->counts[index]) {
        free(channel->slab);
        channel->slab = NULL;
    }
    return PEP_OK;
}

static void release(binary_source *binary) {
    mat_source *self = (mat_source *)binary;
    for (size_t i = 0; i < binary->base.channel_count; i++) {
        free(self->channels[i].slab);
    }
    for (size_t i = 0; i < self->variable_count; i++) {
        self->matio.discard(self->variables[i]);
    }
    if (self->mat) {
        self->matio.close(self->mat);
    }
}

pep_status pep_mat_open(source **opened, byte_file *file, const pep_io_config *config,
                        pep_io_error *error) {
    static const binary_kind MAT = {"MATLAB", sizeof(mat_source), describe, fetch, release};
    return pep_binary_source_open(opened, &MAT, file, config, error);
}

#endif
