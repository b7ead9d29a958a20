/* WFDB records: a header of text and its signal files; or a header that lists segments, each of
 * which is such a record. A plain record is read as one of a single segment. */
#include "io/formats/wfdb.h"

#include "io/formats/formats.h"
#include "io/source_binary.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const char *header; /* its path; null for a pause */
    uint64_t first_frame, frame_count;
} wfdb_segment;

/* Where one channel is being read. */
typedef struct {
    uint64_t per_frame;
    size_t next_segment;
    byte_file *file;
    wfdb_signal signal;    /* in the current segment; its spans are no longer valid */
    uint64_t first_sample; /* of that segment, in the record */
    uint64_t next, end;    /* among the signal's samples in its file */
    double code;           /* the latest, to which format 8 adds */
} wfdb_reader;

typedef struct {
    source base;
    text_file *header; /* kept, as a pipe cannot be opened again */
    wfdb_record record;
    wfdb_segment *segments;
    size_t segment_count;
    bool matches_by_name;                    /* the segments may each have other signals */
    wfdb_signal signals[PEP_IO_MAX_COLUMNS]; /* of the header that was read last */
    wfdb_reader readers[PEP_IO_MAX_COLUMNS];
} wfdb_source;

static double next_code(wfdb_reader *reader) {
    const wfdb_signal *signal = &reader->signal;
    const uint64_t index = reader->next / signal->per_frame * signal->frame_width + signal->place +
                           reader->next % signal->per_frame;
    reader->next++;
    reader->code =
        pep_wfdb_code_at(reader->file, signal, index) + (signal->format == 8 ? reader->code : 0);
    return reader->code;
}

static pep_status open_samples(wfdb_source *self, wfdb_reader *reader, const char *header,
                               double claimed, pep_io_error *error) {
    const wfdb_signal *signal = &reader->signal;
    const char *path = pep_source_add_companion(&self->base, header, signal->file);
    pep_status status = path ? pep_source_open_companion(&self->base, path, &reader->file, error)
                             : OUT_OF_MEMORY(error);
    status = status == PEP_OK ? pep_bytes_make_seekable(reader->file, error) : status;
    if (status != PEP_OK) {
        return status;
    }
    const uint64_t size = pep_bytes_size(reader->file);
    const uint64_t held =
        pep_wfdb_codes_in(signal->format,
                          size > signal->byte_offset ? size - signal->byte_offset : 0) /
        signal->frame_width;
    reader->end =
        (claimed > 0 && claimed < (double)held ? (uint64_t)claimed : held) * signal->per_frame;
    reader->code = signal->first_code;
    /* A skewed signal is stored that many frames late. */
    while (reader->next < reader->end && reader->next < signal->skew * signal->per_frame) {
        next_code(reader);
    }
    return pep_source_check_length(&self->base, path, "samples", 1.5 * (double)signal->frame_width,
                                   claimed, (double)held, error);
}

static const wfdb_signal *signal_for(const wfdb_source *self, size_t channel, size_t count) {
    for (size_t i = 0; self->matches_by_name && i < count; i++) {
        char *name = pep_span_copy(self->signals[i].name);
        const bool same = name && !strcmp(name, self->base.channels[channel].name);
        free(name);
        if (same) {
            return &self->signals[i];
        }
    }
    return !self->matches_by_name && channel < count ? &self->signals[channel] : NULL;
}

/* Reads a segment's header into `signals`. `*opened` is set if that had to be opened. */
static pep_status load_header(wfdb_source *self, const wfdb_segment *segment, text_file **opened,
                              wfdb_record *record, pep_io_error *error) {
    pep_status status = segment->header == self->base.path
                            ? PEP_OK
                            : pep_source_open_text(&self->base, segment->header, opened, error);
    const text_file *header = *opened ? *opened : self->header;
    status = status == PEP_OK ? pep_wfdb_read_record(header, record, error) : status;
    if (status == PEP_OK &&
        (record->segment_count > 0 || record->rate_hz != self->record.rate_hz)) {
        return MALFORMED(error,
                         "%s: a segment of %s must have its rate, and no segments of its own",
                         segment->header, self->base.path);
    }
    return status == PEP_OK ? pep_wfdb_read_signals(header, record, self->signals, error) : status;
}

static pep_status enter_segment(wfdb_source *self, size_t channel, pep_io_error *error) {
    wfdb_reader *reader = &self->readers[channel];
    const wfdb_segment *segment = &self->segments[reader->next_segment++];
    pep_bytes_close(reader->file);
    reader->file = NULL;
    reader->next = reader->end = 0;
    if (!segment->header || (self->record.segment_count > 0 && !segment->frame_count)) {
        return PEP_OK;
    }
    text_file *opened = NULL;
    wfdb_record record;
    pep_status status = load_header(self, segment, &opened, &record, error);
    const wfdb_signal *signal =
        status == PEP_OK ? signal_for(self, channel, record.signal_count) : NULL;
    if (signal && signal->format && signal->per_frame != reader->per_frame) {
        status = MALFORMED(error, "%s: '%s' has another rate than in the rest of %s",
                           segment->header, self->base.channels[channel].name, self->base.path);
    } else if (signal && signal->format) {
        reader->signal = *signal;
        reader->first_sample = segment->first_frame * signal->per_frame;
        status = open_samples(self, reader, segment->header, (double)segment->frame_count, error);
    }
    pep_text_close(opened);
    return status;
}

static pep_status read_rows(source *base, source_rows *rows, pep_io_error *error) {
    wfdb_source *self = (wfdb_source *)base;
    const size_t channel = rows->channels[0];
    wfdb_reader *reader = &self->readers[channel];
    const wfdb_signal *signal = &reader->signal;
    pep_status status = PEP_OK;
    while (status == PEP_OK && reader->next == reader->end &&
           reader->next_segment < self->segment_count) {
        status = enter_segment(self, channel, error);
    }
    for (rows->count = 0;
         status == PEP_OK && rows->count < SOURCE_ROWS && reader->next < reader->end;
         rows->count++) {
        const uint64_t sample =
            reader->first_sample + reader->next - signal->skew * signal->per_frame;
        rows->times_s[rows->count] = (double)sample / base->channels[channel].rate_hz;
        rows->values[0][rows->count] =
            as_sample((next_code(reader) - signal->baseline) / signal->gain);
    }
    base->share_read = ((double)reader->next_segment - 1 +
                        (reader->end ? (double)reader->next / (double)reader->end : 1)) /
                       (double)self->segment_count;
    return status == PEP_OK && reader->file ? pep_bytes_status(reader->file, error) : status;
}

static pep_status add_segment(wfdb_source *self, wfdb_segment segment, pep_io_error *error) {
    if (!pep_make_room(&self->segments, self->segment_count, sizeof segment)) {
        return OUT_OF_MEMORY(error);
    }
    self->segments[self->segment_count++] = segment;
    return PEP_OK;
}

static pep_status list_segments(wfdb_source *self, pep_io_error *error) {
    wfdb_record lines = self->record;
    wfdb_segment segment = {0};
    pep_status status = PEP_OK;
    while (status == PEP_OK && (double)self->segment_count < lines.segment_count) {
        span name = span_of("");
        char header[256];
        segment.first_frame += segment.frame_count;
        status = pep_wfdb_read_segment(self->header, &lines, &name, &segment.frame_count, error);
        (void)snprintf(header, sizeof header, "%.*s.hea", (int)span_length(name), name.start);
        const bool is_pause = pep_span_equals(name, "~");
        segment.header =
            is_pause ? NULL
                     : pep_source_add_companion(&self->base, self->base.path, span_of(header));
        status = status == PEP_OK && !is_pause && !segment.header ? OUT_OF_MEMORY(error) : status;
        status = status == PEP_OK ? add_segment(self, segment, error) : status;
    }
    return status;
}

static pep_status add_channel(wfdb_source *self, const char *header, double rate_hz,
                              pep_io_error *error) {
    const size_t index = self->base.column_count++;
    const wfdb_signal *signal = &self->signals[index];
    const channel_facts facts = {
        .name = signal->name,
        .unit = signal->unit,
        .column = index,
        .group = index,
        .rate_hz = rate_hz * (double)signal->per_frame,
        .samples_path =
            signal->format ? pep_source_add_companion(&self->base, header, signal->file) : NULL};
    self->readers[index].per_frame = signal->per_frame;
    return pep_source_add_channel(&self->base, facts, error);
}

/* The first segment describes the channels. One without samples is there for just that. */
static pep_status add_channels(wfdb_source *self, pep_io_error *error) {
    const wfdb_segment *first = self->segments;
    while (!first->header && first + 1 < self->segments + self->segment_count) {
        first++;
    }
    if (!first->header) {
        return MALFORMED(error, "%s: all its segments are empty", self->base.path);
    }
    self->matches_by_name = self->record.segment_count > 0 && !first->frame_count;
    const double rate_hz = pep_source_rate(&self->base, self->record.rate_hz);
    text_file *opened = NULL;
    wfdb_record record;
    pep_status status = load_header(self, first, &opened, &record, error);
    while (status == PEP_OK && self->base.column_count < record.signal_count) {
        status = add_channel(self, first->header, rate_hz, error);
    }
    pep_text_close(opened);
    return status;
}

/* Every file is known before any is read, so that a caller can keep from overwriting it. */
static pep_status note_files(wfdb_source *self, const wfdb_segment *segment, pep_io_error *error) {
    text_file *opened = NULL;
    wfdb_record record;
    pep_status status = load_header(self, segment, &opened, &record, error);
    if (status == PEP_OK && record.may_be_cut) {
        pep_io_warn(&self->base.config,
                    "%s: it ends in the middle of a signal's line; is it cut short?",
                    segment->header);
    }
    for (size_t i = 0; status == PEP_OK && i < record.signal_count; i++) {
        if (self->signals[i].format &&
            !pep_source_add_companion(&self->base, segment->header, self->signals[i].file)) {
            status = OUT_OF_MEMORY(error);
        }
    }
    pep_text_close(opened);
    return status;
}

static pep_status check_segments(wfdb_source *self, pep_io_error *error) {
    const wfdb_segment *last = &self->segments[self->segment_count - 1];
    const double frames = (double)(last->first_frame + last->frame_count);
    if (frames / self->record.rate_hz > LONGEST_RECORDING_S / 10) {
        return MALFORMED(error, "%s: its length and its rate make it last for decades",
                         self->base.path);
    }
    if (frames < self->record.frame_count) {
        pep_io_warn(&self->base.config, "%s: its segments end after %.0f of its %.0f samples",
                    self->base.path, frames, self->record.frame_count);
    }
    pep_status status = PEP_OK;
    for (size_t i = 0; status == PEP_OK && i < self->segment_count; i++) {
        status = self->segments[i].header ? note_files(self, &self->segments[i], error) : PEP_OK;
    }
    return status;
}

static pep_status describe(wfdb_source *self, pep_io_error *error) {
    pep_status status = pep_wfdb_read_record(self->header, &self->record, error);
    if (status != PEP_OK) {
        return status;
    }
    self->base.start = self->record.start;
    const wfdb_segment whole = {self->base.path, 0, (uint64_t)self->record.frame_count};
    status = self->record.segment_count > 0 ? list_segments(self, error)
                                            : add_segment(self, whole, error);
    if (status != PEP_OK || !self->segment_count) {
        return status;
    }
    status = check_segments(self, error);
    return status == PEP_OK ? add_channels(self, error) : status;
}

static void release(source *base) {
    wfdb_source *self = (wfdb_source *)base;
    for (size_t i = 0; i < base->channel_count; i++) {
        pep_bytes_close(self->readers[i].file);
    }
    pep_text_close(self->header);
    free(self->segments);
}

pep_status pep_wfdb_open(source **opened, text_file *file, const pep_io_config *config,
                         pep_io_error *error) {
    static const source_kind WFDB = {read_rows, release};
    const pep_status status = pep_source_create(opened, sizeof(wfdb_source), &WFDB, "WFDB",
                                                pep_text_name(file), config, error);
    if (status != PEP_OK) {
        pep_text_close(file);
        return status;
    }
    ((wfdb_source *)*opened)->header = file;
    return describe((wfdb_source *)*opened, error);
}
