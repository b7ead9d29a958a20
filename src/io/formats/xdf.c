/* XDF, as the Lab Streaming Layer's recorder writes it: chunks that each belong to a stream, and
 * hold its header, some of its samples, or an offset of its clock. A regular stream of numbers is a
 * group of channels, and a stream of texts or of irregular numbers is events. */
#include "switches.h"

#if PEP_WITH_EXPAT

#include "io/formats/xdf.h"

#include "io/events.h"
#include "io/export.h"
#include "io/formats/formats.h"
#include "numeric.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_STREAMS = 256 };

/* With two streams this far off, PEP would still be within a millisecond. */
static const double HARMLESS_DOUBT_S = 0.0005;

static const struct {
    const char *name;
    number_type type;
} TYPES[] = {{"string", NO_NUMBER}, {"float32", FLOAT_32}, {"double64", FLOAT_64},
             {"int8", SIGNED_8},    {"int16", SIGNED_16},  {"int32", SIGNED_32},
             {"int64", SIGNED_64}};

typedef struct {
    source base;
    byte_file *file;
    xdf_header header; /* that was read last */
    xdf_stream streams[MOST_STREAMS];
    size_t stream_count;
} xdf_source;

static pep_status add_stream(xdf_source *self, const xdf_chunk *chunk, pep_io_error *error) {
    const xdf_header *header = &self->header;
    const byte_range xml = {self->file, chunk->at, chunk->end};
    const pep_status status = pep_xdf_read_header(xml, &self->header, error);
    if (status != PEP_OK) {
        return status;
    }
    size_t type = 0;
    while (type < COUNT_OF(TYPES) &&
           !pep_span_equals(pep_span_trim(span_of(header->format)), TYPES[type].name)) {
        type++;
    }
    const double width = pep_export_number(span_of(header->channel_count));
    const double rate_hz = pep_export_number(span_of(header->rate_hz));
    if (type == COUNT_OF(TYPES) || !(width >= 1 && width <= INT32_MAX) ||
        !(rate_hz == 0 || (rate_hz > 1e-6 && rate_hz < 1e9))) {
        return MALFORMED(
            error, "%s: stream '%s' needs a channel_format, a channel_count and a nominal_srate",
            self->base.path, pep_span_excerpt(span_of(header->name)).text);
    }
    if (self->stream_count == MOST_STREAMS) {
        return MALFORMED(error, "%s: it has more streams than the limit of %d", self->base.path,
                         MOST_STREAMS);
    }
    self->streams[self->stream_count++] = (xdf_stream){.file = self->file,
                                                       .id = chunk->stream,
                                                       .xml = xml,
                                                       .type = TYPES[type].type,
                                                       .width = (size_t)width,
                                                       .stated_hz = rate_hz,
                                                       .cursor = pep_xdf_first_cursor()};
    return PEP_OK;
}

static pep_status add_offset(xdf_source *self, const xdf_chunk *chunk, pep_io_error *error) {
    const xdf_offset offset = {chunk->at, pep_bytes_number(self->file, chunk->at, FLOAT_64),
                               pep_bytes_number(self->file, chunk->at + 8, FLOAT_64)};
    const bool is_sound = chunk->at + 16 <= chunk->end &&
                          fabs(offset.time_s) < LONGEST_RECORDING_S &&
                          fabs(offset.offset_s) < LONGEST_RECORDING_S;
    for (size_t i = 0; is_sound && i < self->stream_count; i++) {
        xdf_clock *clock = &self->streams[i].clock;
        if (self->streams[i].id != chunk->stream) {
            continue;
        }
        if (!pep_make_room(&clock->offsets, clock->offset_count, sizeof offset)) {
            return OUT_OF_MEMORY(error);
        }
        clock->offsets[clock->offset_count++] = offset;
    }
    return PEP_OK;
}

/* A recorder that crashed leaves the last chunk cut short. */
static pep_status list_streams(xdf_source *self, pep_io_error *error) {
    xdf_chunk chunk = pep_xdf_first_cursor().chunk;
    uint64_t length = 0;
    pep_status status = PEP_OK;
    const uint64_t size = pep_bytes_size(self->file);
    for (; status == PEP_OK && pep_xdf_next_chunk(self->file, &chunk, &length); length = 0) {
        status = chunk.tag == XDF_STREAM_HEADER ? add_stream(self, &chunk, error) : status;
        status = chunk.tag == XDF_CLOCK_OFFSET ? add_offset(self, &chunk, error) : status;
    }
    if (status == PEP_OK && is_wild_claim((double)length, (double)size)) {
        return MALFORMED(error, "%s: byte %.0f: a chunk claims %.3g GB", self->base.path,
                         (double)chunk.end, (double)length / 1e9);
    }
    if (status == PEP_OK && (chunk.end < size || chunk.tag != XDF_STREAM_FOOTER)) {
        pep_io_warn(&self->base.config,
                    "%s: it is cut short or damaged at byte %.0f, and is read up to there",
                    self->base.path, (double)chunk.end);
    }
    return status;
}

static bool is_signal(const xdf_stream *stream) {
    return stream->type != NO_NUMBER && stream->stated_hz > 0;
}

/* The stated rate only sets the time base, unless it is far from the stamps'. */
static double rate_of(const xdf_source *self, const xdf_stream *stream) {
    const double ratio = stream->timing.even.period * stream->stated_hz;
    if (fabs(ratio - 1) > RATE_TOLERANCE) {
        pep_io_warn(&self->base.config,
                    "%s: stream '%s' states %.6g Hz, but its stamps come at %.5g Hz; they time it",
                    self->base.path, pep_span_excerpt(span_of(self->header.name)).text,
                    stream->stated_hz, 1 / stream->timing.even.period);
    }
    return fabs(ratio - 1) < 0.15 ? stream->stated_hz : 1 / stream->timing.even.period;
}

static pep_status add_channels(xdf_source *self, xdf_stream *stream, pep_io_error *error) {
    const xdf_header *header = &self->header;
    channel_facts facts = {.group = (size_t)(stream - self->streams),
                           .rate_hz = rate_of(self, stream)};
    stream->first_channel = self->base.channel_count;
    pep_status status = PEP_OK;
    for (size_t i = 0; status == PEP_OK && i < stream->width; i++) {
        char name[XDF_TEXT_SIZE + 24];
        (void)snprintf(name, sizeof name, "%s %zu", header->name, i + 1);
        facts.name = pep_span_trim(span_of(name));
        facts.sensor = pep_span_trim(span_of(header->labels[i % PEP_IO_MAX_COLUMNS]));
        facts.unit = pep_span_trim(span_of(header->units[i % PEP_IO_MAX_COLUMNS]));
        facts.column = self->base.column_count++;
        status = pep_source_add_channel(&self->base, facts, error);
    }
    return status;
}

/* An event's label is the first of its values. */
static pep_status add_events(xdf_source *self, const xdf_stream *stream, pep_io_error *error) {
    xdf_cursor cursor = pep_xdf_first_cursor();
    pep_status status = PEP_OK;
    while (status == PEP_OK && pep_xdf_next_sample(stream, &cursor)) {
        char room[32];
        const span label = pep_xdf_label(stream, &cursor, room);
        status = pep_source_add_event(&self->base, label, span_of(self->header.name),
                                      pep_xdf_time(stream, &cursor) - self->base.epoch_s, 0, error);
    }
    return status == PEP_OK ? pep_xdf_check_walk(stream, &cursor, error) : status;
}

static pep_status publish(xdf_source *self, xdf_stream *stream, pep_io_error *error) {
    const pep_status status = pep_xdf_read_header(stream->xml, &self->header, error);
    if (status != PEP_OK || is_signal(stream)) {
        return status == PEP_OK && stream->count ? add_channels(self, stream, error) : status;
    }
    if (stream->type == NO_NUMBER || stream->width == 1) {
        return add_events(self, stream, error);
    }
    pep_io_warn(&self->base.config, "%s: stream '%s' has no regular rate, and is left out",
                self->base.path, pep_span_excerpt(span_of(self->header.name)).text);
    return PEP_OK;
}

static pep_status describe(xdf_source *self, pep_io_error *error) {
    source *base = &self->base;
    double first_s = HUGE_VAL;
    pep_status status = list_streams(self, error);
    for (size_t i = 0; status == PEP_OK && i < self->stream_count; i++) {
        xdf_stream *stream = &self->streams[i];
        status = pep_xdf_fit_clock(&stream->clock) ? PEP_OK : OUT_OF_MEMORY(error);
        status =
            status == PEP_OK && is_signal(stream) ? pep_xdf_survey_stamps(stream, error) : status;
        first_s = stream->count ? fmin(first_s, stream->first_s) : first_s;
    }
    base->epoch_s = isfinite(first_s) ? first_s : 0;
    for (size_t i = 0; status == PEP_OK && i < self->stream_count; i++) {
        status = publish(self, &self->streams[i], error);
    }
    (void)snprintf(base->clock, sizeof base->clock, "each stream's stamps, with its clock offsets");
    pep_source_keep_own_rates(base);
    return status == PEP_OK && !base->channel_count
               ? MALFORMED(error, "%s: no stream holds numbers at a regular rate", base->path)
               : status;
}

static const char *name_of(const xdf_source *self, const xdf_stream *stream) {
    return self->base.channels[stream->first_channel].name;
}

static void warn_of_unevenness(const xdf_source *self, xdf_stream *stream) {
    if (!isnan(stream->timing.uneven_at_s) && !stream->warned_of_unevenness) {
        stream->warned_of_unevenness = true;
        pep_io_warn(&self->base.config,
                    "%s: the stamps of '%s' follow no even clock somewhere after %.0f s; are "
                    "samples lost, or timed by software?",
                    self->base.path, name_of(self, stream), stream->timing.uneven_at_s);
    }
}

static void warn_of_doubt(const xdf_source *self, xdf_stream *stream) {
    const double doubt_s = fmax(stream->timing.doubt_s, stream->clock.doubt_s);
    char why[80] = "it has no clock offsets, so it is taken to share the recorder's clock";
    if (stream->warned_of_doubt || (stream->clock.piece_count && doubt_s <= HARMLESS_DOUBT_S)) {
        return;
    }
    if (stream->clock.piece_count) {
        (void)snprintf(why, sizeof why, "its %s stray from an even clock by %.1f ms",
                       doubt_s == stream->clock.doubt_s ? "clock offsets" : "stamps",
                       1000 * doubt_s);
    }
    stream->warned_of_doubt = true;
    pep_io_warn(&self->base.config,
                "%s: '%s' is placed against other streams only roughly: %s. Any interval from "
                "one stream to another, such as PEP, is off by as much as that place is",
                self->base.path, name_of(self, stream), why);
}

/* Within one stream an error of its clock cancels. */
static void warn_of_doubts(xdf_source *self) {
    size_t being_read = 0;
    for (size_t i = 0; i < self->stream_count; i++) {
        being_read += self->streams[i].timing.times_s != NULL;
    }
    for (size_t i = 0; being_read > 1 && i < self->stream_count; i++) {
        if (self->streams[i].timing.times_s) {
            warn_of_doubt(self, &self->streams[i]);
        }
    }
}

static void read_values(xdf_stream *stream, source_rows *rows) {
    const size_t size = number_size(stream->type);
    for (size_t row = 0; row < rows->count; row++) {
        pep_xdf_next_sample(stream, &stream->cursor);
        for (size_t i = 0; i < rows->channel_count; i++) {
            const uint64_t at =
                stream->cursor.values_at + (rows->channels[i] - stream->first_channel) * size;
            rows->values[i][row] = as_sample(pep_bytes_number(stream->file, at, stream->type));
        }
    }
}

static pep_status read_rows(source *base, source_rows *rows, pep_io_error *error) {
    xdf_source *self = (xdf_source *)base;
    xdf_stream *stream = &self->streams[base->groups[rows->channels[0]]];
    const pep_status status =
        pep_xdf_time_rows(stream, base->epoch_s, name_of(self, stream), rows, error);
    if (status != PEP_OK) {
        return status;
    }
    read_values(stream, rows);
    base->share_read = (double)stream->cursor.chunk.end / (double)pep_bytes_size(self->file);
    warn_of_unevenness(self, stream);
    warn_of_doubts(self);
    return pep_bytes_status(self->file, error);
}

static void release(source *base) {
    xdf_source *self = (xdf_source *)base;
    for (size_t i = 0; i < self->stream_count; i++) {
        free(self->streams[i].clock.offsets);
        free(self->streams[i].clock.pieces);
        free(self->streams[i].timing.times_s);
    }
    pep_bytes_close(self->file);
}

pep_status pep_xdf_open(source **opened, byte_file *file, const pep_io_config *config,
                        pep_io_error *error) {
    static const source_kind XDF = {read_rows, release};
    const pep_status status = pep_source_create(opened, sizeof(xdf_source), &XDF, "XDF",
                                                pep_bytes_name(file), config, error);
    if (status != PEP_OK) {
        pep_bytes_close(file);
        return status;
    }
    ((xdf_source *)*opened)->file = file;
    return describe((xdf_source *)*opened, error);
}

#endif
