/* BrainVision: a header of "Key=value" lines, a file of samples, and a file of markers. */
#include "io/events.h"
#include "io/export.h"
#include "io/formats/formats.h"
#include "io/path.h"
#include "io/placing.h"
#include "io/source_binary.h"
#include "numeric.h"

#include <stdio.h>

typedef struct {
    binary_source binary; /* for samples in text, only its `base` is used */
    double resolutions[PEP_IO_MAX_COLUMNS];

    number_type type;
    uint64_t data_at, sample_stride, channel_stride;

    text_file *text; /* or null */
    size_t columns_skipped;
    double lines_skipped, lines_claimed, lines_read;
    bool has_ended;
} vision_source;

static const struct {
    const char *name;
    number_type type;
} TYPES[] = {{"INT_16", SIGNED_16},
             {"UINT_16", UNSIGNED_16},
             {"INT_32", SIGNED_32},
             {"IEEE_FLOAT_32", FLOAT_32}};

bool pep_brainvision_recognise(const text_file *file) {
    const span head = pep_text_head(file);
    return pep_span_starts_with(head, "Brain Vision ") ||
           pep_span_starts_with(head, "BrainVision ");
}

/* Empty if the key is not there. A channel's key comes again in later sections, and the first
 * counts.
 */
static span value_of(const text_file *header, const char *key) {
    text_cursor cursor = {0, 0};
    for (span line; pep_text_peek(header, &cursor, &line);) {
        if (pep_span_equals(pep_span_trim(pep_span_take_until(&line, '=')), key)) {
            return pep_span_trim(line);
        }
    }
    return span_of("");
}

static double number_of(const text_file *header, const char *key, double otherwise) {
    const span value = value_of(header, key);
    return span_length(value) ? pep_export_number(value) : otherwise;
}

static bool is_text(const text_file *header) {
    return pep_span_equals(value_of(header, "DataFormat"), "ASCII");
}

static pep_status reject(const text_file *header, const char *key, const char *wanted,
                         pep_io_error *error) {
    return MALFORMED(error, "%s: %s is '%s', and must be %s", pep_text_name(header), key,
                     pep_span_excerpt(value_of(header, key)).text, wanted);
}

/* The next field of a line. In it, "\1" stands for a comma. */
static span take_field(span *rest, char text[256]) {
    const span field = pep_span_take_until(rest, ',');
    size_t length = 0;
    for (const char *at = field.start; at < field.end && length < 256; at++) {
        const bool is_comma = pep_span_starts_with((span){at, field.end}, "\\1");
        text[length++] = (char)(is_comma ? ',' : *at);
        at += is_comma;
    }
    return pep_span_trim((span){text, text + length});
}

/* In a file's name, "$b" stands for the header's own without its ending. */
static const char *companion(source *self, const text_file *header, const char *key) {
    char name[PATH_BYTES];
    span value = value_of(header, key);
    const char *own = without_folders(self->path);
    const bool is_own = pep_span_starts_with(value, "$b") && strrchr(own, '.');
    value.start += is_own ? 2 : 0;
    (void)snprintf(name, sizeof name, "%.*s%.*s", is_own ? (int)(strrchr(own, '.') - own) : 0, own,
                   (int)span_length(value), value.start);
    return pep_source_add_companion(self, self->path, span_of(name));
}

/* Such as 20240301110538634000, to the microsecond. */
static source_start start_of(span date) {
    double parts[7] = {0};
    static const uint8_t WIDTHS[] = {4, 2, 2, 2, 2, 2, 6};
    for (size_t i = 0; i < COUNT_OF(WIDTHS) && span_length(date) >= WIDTHS[i]; i++) {
        parts[i] = fmax(pep_export_number((span){date.start, date.start + WIDTHS[i]}), 0);
        parts[i] = fmin(parts[i], 1e6);
        date.start += WIDTHS[i];
    }
    return pep_start_at((int)parts[0], (int)parts[1], (int)parts[2],
                        3600 * parts[3] + 60 * parts[4] + parts[5] + parts[6] / 1e6,
                        COMPUTER_START_S);
}

/* "Mk1=type,description,sample from 1,samples,channel,date" */
static pep_status add_marker(source *self, span fields, size_t *seams, pep_io_error *error) {
    char texts[2][256];
    const span kind = take_field(&fields, texts[0]);
    const span label = take_field(&fields, texts[1]);
    const double sample = pep_export_number(pep_span_take_until(&fields, ',')) - 1;
    const double length = pep_export_number(pep_span_take_until(&fields, ','));
    pep_span_take_until(&fields, ',');
    if (pep_span_equals(kind, "New Segment") && sample > 0) {
        ++*seams;
    } else if (pep_span_equals(kind, "New Segment")) {
        self->start = start_of(pep_span_trim(fields));
    }
    const double rate_hz = self->channels[0].rate_hz;
    return pep_source_add_event(self, label, kind, sample / rate_hz,
                                length > 1 ? length / rate_hz : 0, error);
}

static pep_status read_markers(source *self, const text_file *header, pep_io_error *error) {
    if (!span_length(value_of(header, "MarkerFile"))) {
        return PEP_OK;
    }
    const char *path = companion(self, header, "MarkerFile");
    if (path && !pep_is_file(path)) {
        pep_io_warn(&self->config, "%s: its markers' file %s is missing", self->path, path);
        return PEP_OK;
    }
    text_file *file = NULL;
    size_t seams = 0;
    pep_status status =
        path ? pep_source_open_text(self, path, &file, error) : OUT_OF_MEMORY(error);
    for (span line; status == PEP_OK && (status = pep_text_read(file, &line, error)) == PEP_OK &&
                    line.start;) {
        if (!pep_span_starts_with(pep_span_take_until(&line, '='), "Mk")) {
            continue;
        }
        if (pep_text_ends_abruptly(file) && pep_cell_split(line, ',', NULL, 0) < 5) {
            pep_io_warn(&self->config, "%s: the last marker is cut short and was left out", path);
        } else {
            status = add_marker(self, line, &seams, error);
        }
    }
    if (status == PEP_OK && !pep_text_line(file)) {
        pep_io_warn(&self->config, "%s: its markers' file %s is empty", self->path, path);
    }
    pep_text_close(file);
    pep_source_warn_of_seams(self, seams);
    return status;
}

/* "Ch1=name,reference,resolution,unit" */
static pep_status add_channel(vision_source *self, const text_file *header, channel_facts facts,
                              uint64_t count, pep_io_error *error) {
    const size_t index = self->binary.base.channel_count;
    char key[32];
    char texts[2][256];
    (void)snprintf(key, sizeof key, "Ch%zu", index + 1);
    span fields = value_of(header, key);
    const bool exists = span_find(fields, ',');
    facts.name = take_field(&fields, texts[0]);
    pep_span_take_until(&fields, ',');
    const span resolution = pep_span_trim(pep_span_take_until(&fields, ','));
    self->resolutions[index] = span_length(resolution) ? pep_export_number(resolution) : 1;
    if (!exists || isnan(self->resolutions[index])) {
        return reject(header, key, "a name, a reference, a resolution and a unit", error);
    }
    facts.unit = take_field(&fields, texts[1]);
    facts.unit = span_length(facts.unit) ? facts.unit : span_of("\xC2\xB5V");
    if (self->text) {
        facts.column = self->binary.base.column_count++;
        return pep_source_add_channel(&self->binary.base, facts, error);
    }
    return pep_binary_source_add(&self->binary, facts, count, error);
}

/* Sets the strides, and gives the samples of each channel that the file holds. */
static pep_status lay_out_samples(vision_source *self, const text_file *header, uint64_t channels,
                                  uint64_t *count, pep_io_error *error) {
    const source *base = &self->binary.base;
    const char *path = pep_bytes_name(self->binary.file);
    const uint64_t size = number_size(self->type);
    const uint64_t stored = pep_bytes_size(self->binary.file);
    const double offset = number_of(header, "DataOffset", 0);
    if (!(offset >= 0 && offset <= (double)stored)) {
        return reject(header, "DataOffset", "within the file of samples", error);
    }
    self->data_at = (uint64_t)offset;
    const double frames = (double)(stored - self->data_at) / (double)(size * channels);
    const double stated = number_of(header, "DataPoints", 0);
    const double claimed = stated > 0 ? floor(stated) : ceil(frames);
    const bool by_channel = pep_span_equals(value_of(header, "DataOrientation"), "VECTORIZED");
    if (by_channel && claimed > frames) {
        return MALFORMED(error, "%s: the file is cut short, and its channels follow one another",
                         path);
    }
    *count = (uint64_t)fmin(claimed, frames);
    self->sample_stride = by_channel ? size : size * channels;
    self->channel_stride = by_channel ? size * *count : size;
    return pep_source_check_length(base, path, "samples", (double)(size * channels), claimed,
                                   floor(frames), error);
}

static pep_status open_binary(vision_source *self, const text_file *header, const char *path,
                              pep_io_error *error) {
    for (size_t i = 0; i < COUNT_OF(TYPES); i++) {
        self->type = pep_span_equals(value_of(header, "BinaryFormat"), TYPES[i].name)
                         ? TYPES[i].type
                         : self->type;
    }
    if (self->type == NO_NUMBER) {
        return reject(header, "BinaryFormat", "INT_16, UINT_16, INT_32 or IEEE_FLOAT_32", error);
    }
    const pep_status status =
        pep_source_open_companion(&self->binary.base, path, &self->binary.file, error);
    if (status != PEP_OK) {
        return status;
    }
    pep_bytes_set_big_endian(self->binary.file,
                             pep_span_equals(value_of(header, "UseBigEndianOrder"), "YES"));
    return pep_bytes_make_seekable(self->binary.file, error);
}

static pep_status open_text(vision_source *self, const text_file *header, const char *path,
                            pep_io_error *error) {
    if (pep_span_equals(value_of(header, "DataOrientation"), "VECTORIZED")) {
        return reject(header, "DataOrientation", "MULTIPLEXED for text; export it again", error);
    }
    self->lines_skipped = number_of(header, "SkipLines", 0);
    self->lines_claimed = number_of(header, "DataPoints", 0);
    const double columns = number_of(header, "SkipColumns", 0);
    if (!(columns >= 0 && columns <= PEP_IO_MAX_COLUMNS)) {
        return reject(header, "SkipColumns", "0 to 1024", error);
    }
    self->columns_skipped = (size_t)columns;
    return pep_source_open_text(&self->binary.base, path, &self->text, error);
}

static pep_status check_header(const source *self, const text_file *header, pep_io_error *error) {
    const span format = value_of(header, "DataFormat");
    if (!pep_span_equals(format, "BINARY") && !pep_span_equals(format, "ASCII")) {
        return reject(header, "DataFormat", "BINARY or ASCII", error);
    }
    if (pep_span_starts_with(value_of(header, "DataType"), "FREQUENCY")) {
        return reject(header, "DataType", "TIMEDOMAIN", error);
    }
    const char last = pep_text_head(header).end[-1];
    if (last != '\n' && last != '\r') {
        pep_io_warn(&self->config, "%s: it ends in the middle of a line; is it cut short?",
                    self->path);
    }
    return PEP_OK;
}

static pep_status add_channels(vision_source *self, const text_file *header, size_t channels,
                               double rate_hz, pep_io_error *error) {
    source *base = &self->binary.base;
    const char *path = companion(base, header, "DataFile");
    if (!path) {
        return OUT_OF_MEMORY(error);
    }
    uint64_t count = 0;
    pep_status status = is_text(header) ? open_text(self, header, path, error)
                                        : open_binary(self, header, path, error);
    if (status == PEP_OK && !self->text) {
        status = lay_out_samples(self, header, channels, &count, error);
    }
    const channel_facts facts = {.rate_hz = pep_source_rate(base, rate_hz), .samples_path = path};
    while (status == PEP_OK && base->channel_count < channels) {
        status = add_channel(self, header, facts, count, error);
    }
    return status;
}

/* The recorder states no length, so only its markers can tell that samples are missing. */
static void warn_of_late_markers(const vision_source *self) {
    const source *base = &self->binary.base;
    const double end_s = (double)self->binary.counts[0] / base->channels[0].rate_hz;
    size_t late = 0;
    for (size_t i = 0; i < base->events.count; i++) {
        late += base->events.items[i].time_s > end_s;
    }
    if (late && !self->text) {
        pep_io_warn(&base->config,
                    "%s: it ends at %.6g s, before %zu of its markers; is it cut short?",
                    base->channels[0].samples_path, end_s, late);
    }
}

static pep_status describe(vision_source *self, const text_file *header, pep_io_error *error) {
    source *base = &self->binary.base;
    const double channels = number_of(header, "NumberOfChannels", 0);
    const double rate_hz = 1e6 / number_of(header, "SamplingInterval", 0);
    if (!(channels >= 1 && channels <= PEP_IO_MAX_COLUMNS)) {
        return reject(header, "NumberOfChannels", "1 to 1024", error);
    }
    if (!(rate_hz > 0 && isfinite(rate_hz))) {
        return reject(header, "SamplingInterval", "a time in microseconds", error);
    }
    pep_status status = check_header(base, header, error);
    status =
        status == PEP_OK ? add_channels(self, header, (size_t)channels, rate_hz, error) : status;
    status = status == PEP_OK ? read_markers(base, header, error) : status;
    if (status == PEP_OK) {
        warn_of_late_markers(self);
    }
    return status;
}

static pep_status fetch(binary_source *binary, size_t channel, uint64_t first, source_rows *rows,
                        pep_io_error *error) {
    (void)error;
    const vision_source *self = (const vision_source *)binary;
    const uint64_t at =
        self->data_at + channel * self->channel_stride + first * self->sample_stride;
    pep_bytes_samples(
        binary->file,
        (sample_run){at, self->sample_stride, self->type, self->resolutions[channel], 0},
        rows->values[0], rows->count);
    return PEP_OK;
}

static pep_status add_row(vision_source *self, span line, source_rows *rows, pep_io_error *error) {
    const source *base = &self->binary.base;
    span cells[2 * PEP_IO_MAX_COLUMNS];
    bool is_sound = pep_cell_split(line, ' ', cells, COUNT_OF(cells)) ==
                    self->columns_skipped + base->channel_count;
    for (size_t i = 0; is_sound && i < rows->channel_count; i++) {
        const span cell = cells[self->columns_skipped + rows->channels[i]];
        double value;
        is_sound = pep_cell_read(cell, span_find(cell, ',') ? ',' : '.', &value) <= CELL_NUMBER;
        rows->values[i][rows->count] = as_sample(value * self->resolutions[rows->channels[i]]);
    }
    rows->times_s[rows->count++] = self->lines_read++ / base->channels[0].rate_hz;
    return is_sound ? PEP_OK
                    : MALFORMED(error, "%s: line %.0f must hold a number for each of %zu channels",
                                pep_text_name(self->text), (double)pep_text_line(self->text),
                                base->channel_count);
}

static void end_text(vision_source *self, bool is_cut) {
    self->has_ended = true;
    if (is_cut || self->lines_read < self->lines_claimed) {
        pep_io_warn(&self->binary.base.config, "%s: the file is cut short after %.0f samples",
                    pep_text_name(self->text), self->lines_read);
    }
}

static pep_status read_text(source *base, source_rows *rows, pep_io_error *error) {
    vision_source *self = (vision_source *)base;
    pep_status status = PEP_OK;
    span line;
    for (rows->count = 0; status == PEP_OK && !self->has_ended && rows->count < SOURCE_ROWS &&
                          (status = pep_text_read(self->text, &line, error)) == PEP_OK;) {
        if (!line.start || pep_text_ends_abruptly(self->text)) {
            end_text(self, line.start != NULL);
        } else if ((double)pep_text_line(self->text) > self->lines_skipped &&
                   span_length(pep_span_trim(line))) {
            status = add_row(self, line, rows, error);
        }
    }
    base->share_read = pep_text_progress(self->text);
    return status;
}

static void release_text(source *base) {
    pep_text_close(((vision_source *)base)->text);
}

pep_status pep_brainvision_open(source **opened, text_file *file, const pep_io_config *config,
                                pep_io_error *error) {
    static const binary_kind BINARY = {"BrainVision", sizeof(vision_source), NULL, fetch, NULL};
    static const source_kind TEXT = {read_text, release_text};
    const char *path = pep_text_name(file);
    pep_status status =
        is_text(file)
            ? pep_source_create(opened, BINARY.size, &TEXT, BINARY.format, path, config, error)
            : pep_binary_source_create(opened, &BINARY, path, config, error);
    status = status == PEP_OK ? describe((vision_source *)*opened, file, error) : status;
    pep_text_close(file);
    return status;
}
