/* WFDB records: a header of text, and signal files in format 16 or 212. */
#include "io/cell.h"
#include "io/placing.h"
#include "numeric.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { DEFAULT_RATE_HZ = 250, DEFAULT_GAIN = 200, DESCRIPTION_FIELD = 8 };

typedef struct {
    char *path;
    FILE *stream; /* open once the signal is read */
    int format;
    size_t place, frame_width; /* among the signals that share its file */
    double byte_offset, gain, baseline;
    uint64_t frames_read;
} wfdb_signal;

typedef struct {
    source base;
    pep_io_config config;
    double rate_hz;
    double frame_count; /* 0 if the header does not say */
    double share_read;
    unsigned char *bytes;
    wfdb_signal signals[PEP_IO_MAX_COLUMNS];
} wfdb_source;

static bool next_line(const text_file *file, text_cursor *cursor, span *line) {
    while (pep_text_peek(file, cursor, line)) {
        *line = pep_span_trim(*line);
        if (span_length(*line) && *line->start != '#') {
            return true;
        }
    }
    return false;
}

/* The number that `field` starts with, as in "250/360" or "200(0)/mV"; else `otherwise`. */
static double leading_number(span field, double otherwise) {
    const char *end = field.start;
    while (end < field.end && (is_digit(*end) || (*end && strchr("+-.eE", *end)))) {
        end++;
    }
    double value;
    return pep_cell_read((span){field.start, end}, '.', &value) == CELL_NUMBER ? value : otherwise;
}

static span after(span field, char mark) {
    const char *at = span_find(field, mark);
    return (span){at ? at + 1 : field.end, field.end};
}

static void split_fields(span line, span *fields, size_t count) {
    for (size_t i = 0; i < count; i++) {
        fields[i] = (span){line.end, line.end};
    }
    pep_cell_split(line, ' ', fields, count);
}

bool pep_wfdb_recognise(const text_file *file) {
    text_cursor cursor = {0, 0};
    span lines[2];
    span fields[2];
    double value;
    if (!next_line(file, &cursor, &lines[0]) || !next_line(file, &cursor, &lines[1])) {
        return false;
    }
    split_fields(lines[0], fields, 2);
    if (pep_cell_read(fields[1], '.', &value) != CELL_NUMBER) {
        return false;
    }
    const bool segmented =
        span_find(fields[0], '/') && leading_number(after(fields[0], '/'), 0) > 0;
    split_fields(lines[1], fields, 2);
    const char *ending = after(fields[0], '.').start;
    const bool names_file = ending < fields[0].end && !is_digit(*ending);
    return (segmented || names_file) && pep_cell_read(fields[0], '.', &value) == CELL_TEXT &&
           leading_number(fields[1], -1) >= 0;
}

/* Signal files lie beside their header. */
static char *beside(const char *header, span name) {
    const char *slash = strrchr(header, '/');
    const int folder = slash ? (int)(slash - header) + 1 : 0;
    const size_t size = (size_t)folder + span_length(name) + 1;
    char *path = malloc(size);
    if (path) {
        (void)snprintf(path, size, "%.*s%.*s", folder, header, (int)span_length(name), name.start);
    }
    return path;
}

static pep_status add_signal(wfdb_source *self, span line, uint64_t line_number,
                             pep_io_error *error) {
    const size_t index = self->base.channel_count;
    wfdb_signal *signal = &self->signals[index];
    span fields[DESCRIPTION_FIELD + 1];
    split_fields(line, fields, COUNT_OF(fields));
    const double format = leading_number(fields[1], 0);
    const double gain = leading_number(fields[2], 0);
    signal->byte_offset = leading_number(after(fields[1], '+'), 0);
    if ((format != 16 && format != 212) || leading_number(after(fields[1], 'x'), 1) != 1 ||
        leading_number(after(fields[1], ':'), 0) != 0 ||
        !(signal->byte_offset >= 0 && signal->byte_offset <= INT32_MAX)) {
        return MALFORMED(error,
                         "%s: line %" PRIu64 ": WFDB format '%s' is not supported; 16 and 212 are, "
                         "in one segment, with one sample a frame and no skew",
                         self->base.path, line_number, pep_span_excerpt(fields[1]).text);
    }
    signal->format = (int)format;
    signal->gain = gain != 0 ? gain : DEFAULT_GAIN;
    signal->baseline = leading_number(after(fields[2], '('), leading_number(fields[4], 0));
    signal->path = beside(self->base.path, fields[0]);
    span name = {fields[DESCRIPTION_FIELD].start, line.end};
    name.end -= span_length(name) && name.end[-1] == ',';
    const span unit = span_find(fields[2], '/') ? after(fields[2], '/') : span_of("mV");
    const channel_facts facts = {.name = name,
                                 .unit = unit,
                                 .column = index,
                                 .rate_hz = self->rate_hz,
                                 .samples_path = signal->path};
    return signal->path ? pep_source_add_channel(&self->base, facts, error) : OUT_OF_MEMORY(error);
}

static void group_by_file(wfdb_source *self) {
    for (size_t first = 0, end = 0; first < self->base.channel_count; first = end) {
        while (end < self->base.channel_count &&
               !strcmp(self->signals[end].path, self->signals[first].path)) {
            end++;
        }
        for (size_t i = first; i < end; i++) {
            self->signals[i].place = i - first;
            self->signals[i].frame_width = end - first;
        }
    }
}

/* The base date is day/month/year. */
static source_start start_of(span time, span date) {
    char turned[64];
    const span month = after(date, '/');
    (void)snprintf(turned, sizeof turned, "%g-%g-%g", leading_number(after(month, '/'), 0),
                   leading_number(month, 0), leading_number(date, 0));
    return pep_stated_start(span_of(turned), time, 0);
}

static pep_status read_header(wfdb_source *self, const text_file *file, pep_io_error *error) {
    text_cursor cursor = {0, 0};
    span line = span_of("");
    span fields[6];
    next_line(file, &cursor, &line);
    split_fields(line, fields, COUNT_OF(fields));
    const double signal_count = leading_number(fields[1], 0);
    const double rate_hz = leading_number(fields[2], DEFAULT_RATE_HZ);
    if (!(signal_count >= 1 && signal_count <= PEP_IO_MAX_COLUMNS && rate_hz > 0)) {
        return MALFORMED(error,
                         "%s: line %" PRIu64 ": a record needs 1 to %d signals and a positive rate",
                         self->base.path, cursor.line, PEP_IO_MAX_COLUMNS);
    }
    self->rate_hz = pep_source_rate(&self->base, rate_hz, &self->config);
    self->base.start = start_of(fields[4], fields[5]);
    self->frame_count = fmax(leading_number(fields[3], 0), 0);
    self->base.column_count = (size_t)signal_count;
    pep_status status = PEP_OK;
    while (status == PEP_OK && self->base.channel_count < self->base.column_count) {
        status =
            next_line(file, &cursor, &line)
                ? add_signal(self, line, cursor.line, error)
                : MALFORMED(error, "%s: the header promises %zu signals and describes %zu",
                            self->base.path, self->base.column_count, self->base.channel_count);
    }
    group_by_file(self);
    self->bytes = malloc(2 * (size_t)SOURCE_ROWS * self->base.column_count);
    return self->bytes ? status : OUT_OF_MEMORY(error);
}

/* Sample `index` of the bytes, or NaN for the lowest code, which marks a missing one. */
static double code_at(const unsigned char *bytes, int format, size_t index) {
    const unsigned char *pair = bytes + index / 2 * 3;
    const unsigned sign = format == 16 ? 0x8000U : 0x800U;
    unsigned code;
    if (format == 16) {
        code = bytes[2 * index] | (unsigned)bytes[2 * index + 1] << 8;
    } else {
        code = index % 2 ? pair[2] | (pair[1] & 0xF0U) << 4 : pair[0] | (pair[1] & 0x0FU) << 8;
    }
    return code == sign ? (double)NAN : (double)(code ^ sign) - sign;
}

static pep_status read_frames(wfdb_source *self, wfdb_signal *signal, size_t *count,
                              pep_io_error *error) {
    if (!signal->stream) {
        signal->stream = fopen(signal->path, "rb");
        if (!signal->stream || fseek(signal->stream, (long)signal->byte_offset, SEEK_SET) != 0) {
            return FAIL(PEP_ERROR_IO, error, "%s (named in %s): %s", signal->path, self->base.path,
                        strerror(errno));
        }
    }
    const size_t frame_bits = signal->frame_width * (signal->format == 16 ? 16 : 12);
    *count = fread(self->bytes, 1, SOURCE_ROWS * frame_bits / 8, signal->stream) * 8 / frame_bits;
    if (ferror(signal->stream)) {
        return FAIL(PEP_ERROR_IO, error, "%s: %s", signal->path, strerror(errno));
    }
    const double promised = self->frame_count - (double)signal->frames_read;
    if (self->frame_count > 0 && promised < (double)*count) {
        *count = (size_t)promised;
    }
    if (*count == 0 && promised >= 1) {
        pep_io_warn(&self->config, "%s: the file ends after %" PRIu64 " of its %.0f samples",
                    signal->path, signal->frames_read, self->frame_count);
    }
    return PEP_OK;
}

static pep_status read_rows(source *base, source_rows *rows, pep_io_error *error) {
    wfdb_source *self = (wfdb_source *)base;
    wfdb_signal *signal = &self->signals[rows->channels[0]];
    const pep_status status = read_frames(self, signal, &rows->count, error);
    for (size_t i = 0; status == PEP_OK && i < rows->count; i++) {
        const double code =
            code_at(self->bytes, signal->format, i * signal->frame_width + signal->place);
        rows->values[0][i] = (float)((code - signal->baseline) / signal->gain);
        rows->times_s[i] = (double)signal->frames_read++ / self->rate_hz;
    }
    self->share_read =
        self->frame_count > 0 ? (double)signal->frames_read / self->frame_count : (double)NAN;
    return status;
}

static double progress(const source *base) {
    return ((const wfdb_source *)base)->share_read;
}

static void release(source *base) {
    wfdb_source *self = (wfdb_source *)base;
    for (size_t i = 0; i < base->column_count; i++) {
        if (self->signals[i].stream) {
            (void)fclose(self->signals[i].stream);
        }
        free(self->signals[i].path);
    }
    free(self->bytes);
}

static const source_kind WFDB = {read_rows, progress, release, true};

pep_status pep_wfdb_open(source **opened, text_file *file, const pep_io_config *config,
                         pep_io_error *error) {
    pep_status status =
        pep_source_create(opened, sizeof(wfdb_source), &WFDB, "WFDB", pep_text_name(file), error);
    if (status == PEP_OK) {
        wfdb_source *self = (wfdb_source *)*opened;
        self->config = *config;
        status = read_header(self, file, error);
    }
    pep_text_close(file);
    return status;
}
