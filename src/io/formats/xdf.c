/* XDF, as the Lab Streaming Layer's recorder writes it: chunks that each belong to a stream, and
 * hold its header, some of its samples, or an offset of its clock. A regular stream of numbers is a
 * group of channels, and a stream of texts or of irregular numbers is events. */
#include "io/formats/xdf.h"

#include "io/events.h"
#include "io/export.h"
#include "io/formats/formats.h"
#include "io/stamps.h"
#include "numeric.h"

#include <stdio.h>
#include <stdlib.h>

enum { SIGNATURE_SIZE = 4, MOST_STREAMS = 256 };
enum { STREAM_HEADER = 2, SAMPLES, CLOCK_OFFSET, STREAM_FOOTER = 6 };

/* No link holds samples back for longer, so a longer step is a pause. */
static const double GREATEST_JITTER_S = 1;

static const struct {
    const char *name;
    number_type type;
} TYPES[] = {{"string", NO_NUMBER}, {"float32", FLOAT_32}, {"double64", FLOAT_64},
             {"int8", SIGNED_8},    {"int16", SIGNED_16},  {"int32", SIGNED_32},
             {"int64", SIGNED_64}};

typedef struct {
    uint64_t tag, stream;
    uint64_t at, end; /* of what follows those two */
} xdf_chunk;

/* A walk through one stream's samples. */
typedef struct {
    xdf_chunk chunk; /* its `at` is the next sample's */
    uint64_t left;   /* in the chunk */
    double stamp_s;
    uint64_t values_at;
} xdf_cursor;

typedef struct {
    uint64_t id;
    byte_range xml;
    number_type type; /* NO_NUMBER for texts */
    size_t width, first_channel;
    double stated_hz;
    xdf_clock clock;

    uint64_t count;
    double first_s;
    stamp_clock even;

    xdf_cursor cursor;
    stamp_tail tail;
    double latest_s;
    bool has_warned;
} xdf_stream;

typedef struct {
    source base;
    byte_file *file;
    uint64_t end;      /* of the last whole chunk */
    xdf_header header; /* that was read last */
    xdf_stream streams[MOST_STREAMS];
    size_t stream_count;
} xdf_source;

/* A length is a byte that gives its size, and then itself. */
static bool take_length(byte_file *file, uint64_t *at, uint64_t end, uint64_t *length) {
    const uint64_t size = pep_bytes_unsigned(file, *at, 1);
    if ((size != 1 && size != 4 && size != 8) || *at + 1 + size > end) {
        return false;
    }
    *length = pep_bytes_unsigned(file, *at + 1, (size_t)size);
    *at += 1 + size;
    return true;
}

/* Moves on to the chunk after `chunk`, if a whole one stands there. Gives the length that it
 * claims.
 */
static bool next_chunk(const xdf_source *self, xdf_chunk *chunk, uint64_t *length) {
    uint64_t at = chunk->end;
    if (!take_length(self->file, &at, self->end, length) || *length < 2 ||
        *length > self->end - at) {
        return false;
    }
    const bool has_stream = *length >= 6;
    *chunk = (xdf_chunk){has_stream ? pep_bytes_unsigned(self->file, at, 2) : 0,
                         pep_bytes_unsigned(self->file, at + 2, 4), at + 6, at + *length};
    return true;
}

static bool skip_values(const xdf_source *self, const xdf_stream *stream, xdf_chunk *chunk) {
    uint64_t size = stream->width * number_size(stream->type);
    for (size_t i = 0; stream->type == NO_NUMBER && i < stream->width; i++) {
        chunk->at += size;
        if (!take_length(self->file, &chunk->at, chunk->end, &size) ||
            size > chunk->end - chunk->at) {
            return false;
        }
    }
    chunk->at += size;
    return chunk->at <= chunk->end;
}

/* False at the end, and where a chunk is damaged, which `left` then shows. A sample without a stamp
 * comes one period after the one before. */
static bool next_sample(const xdf_source *self, const xdf_stream *stream, xdf_cursor *cursor) {
    xdf_chunk *chunk = &cursor->chunk;
    for (uint64_t length = 0; !cursor->left;) {
        if (!next_chunk(self, chunk, &length)) {
            return false;
        }
        if (chunk->tag == SAMPLES && chunk->stream == stream->id &&
            !take_length(self->file, &chunk->at, chunk->end, &cursor->left)) {
            cursor->left = 1;
            return false;
        }
    }
    const uint64_t stamp_size = pep_bytes_unsigned(self->file, chunk->at++, 1);
    cursor->stamp_s = stamp_size
                          ? pep_bytes_number(self->file, chunk->at, FLOAT_64)
                          : cursor->stamp_s + (stream->stated_hz > 0 ? 1 / stream->stated_hz : 0);
    cursor->values_at = chunk->at += stamp_size;
    if ((stamp_size && stamp_size != 8) || !(fabs(cursor->stamp_s) < LONGEST_RECORDING_S) ||
        !skip_values(self, stream, chunk)) {
        return false;
    }
    cursor->left--;
    return true;
}

static xdf_cursor first_cursor(void) {
    return (xdf_cursor){.chunk.end = SIGNATURE_SIZE};
}

static double time_of(const xdf_stream *stream, const xdf_cursor *cursor) {
    return pep_xdf_recorder_time(&stream->clock, cursor->values_at, cursor->stamp_s);
}

static pep_status check_walk(const xdf_source *self, const xdf_cursor *cursor,
                             pep_io_error *error) {
    return cursor->left ? MALFORMED(error, "%s: byte %.0f: a chunk of samples is damaged",
                                    self->base.path, (double)cursor->chunk.at)
                        : pep_bytes_status(self->file, error);
}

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
    self->streams[self->stream_count++] = (xdf_stream){.id = chunk->stream,
                                                       .xml = xml,
                                                       .type = TYPES[type].type,
                                                       .width = (size_t)width,
                                                       .stated_hz = rate_hz,
                                                       .cursor = first_cursor(),
                                                       .latest_s = -HUGE_VAL};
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
    xdf_chunk chunk = first_cursor().chunk;
    uint64_t length = 0;
    pep_status status = PEP_OK;
    self->end = pep_bytes_size(self->file);
    for (; status == PEP_OK && next_chunk(self, &chunk, &length); length = 0) {
        status = chunk.tag == STREAM_HEADER ? add_stream(self, &chunk, error) : status;
        status = chunk.tag == CLOCK_OFFSET ? add_offset(self, &chunk, error) : status;
    }
    if (status == PEP_OK && is_wild_claim((double)length, (double)self->end)) {
        return MALFORMED(error, "%s: byte %.0f: a chunk claims %.3g GB", self->base.path,
                         (double)chunk.end, (double)length / 1e9);
    }
    if (status == PEP_OK && (chunk.end < self->end || chunk.tag != STREAM_FOOTER)) {
        pep_io_warn(&self->base.config,
                    "%s: it is cut short or damaged at byte %.0f, and is read up to there",
                    self->base.path, (double)chunk.end);
    }
    self->end = chunk.end;
    return status;
}

static bool is_signal(const xdf_stream *stream) {
    return stream->type != NO_NUMBER && stream->stated_hz > 0;
}

/* Counts the samples, and finds their even clock. Stamps that were late catch up, and lost samples
 * never do, so the most that they catch up is their jitter. */
static pep_status survey_stamps(const xdf_source *self, xdf_stream *stream, pep_io_error *error) {
    const double period_s = 1 / stream->stated_hz;
    xdf_cursor cursor = first_cursor();
    double caught_up_s = 0, jitter_s = 0, running_s = 0, steps = 0;
    for (double before_s = 0; next_sample(self, stream, &cursor); stream->count++) {
        const double time_s = time_of(stream, &cursor);
        const double step_s = time_s - before_s;
        if (stream->count && fabs(step_s - period_s) < GREATEST_JITTER_S) {
            caught_up_s = fmax(caught_up_s + (1 - RATE_TOLERANCE) * period_s - step_s, 0);
            jitter_s = fmax(jitter_s, caught_up_s);
            running_s += step_s;
            steps++;
        }
        stream->first_s = stream->count ? stream->first_s : time_s;
        before_s = time_s;
    }
    const double even_s = running_s > 1e-9 * steps ? running_s / steps : period_s;
    stream->even = (stamp_clock){even_s, 1.5 * even_s + fmin(1.5 * jitter_s, GREATEST_JITTER_S)};
    return check_walk(self, &cursor, error);
}

/* The stated rate only sets the time base, unless it is far from the stamps'. */
static double rate_of(const xdf_source *self, const xdf_stream *stream) {
    const double ratio = stream->even.period * stream->stated_hz;
    if (fabs(ratio - 1) > RATE_TOLERANCE) {
        pep_io_warn(&self->base.config,
                    "%s: stream '%s' states %.6g Hz, but its stamps come at %.5g Hz; they time it",
                    self->base.path, pep_span_excerpt(span_of(self->header.name)).text,
                    stream->stated_hz, 1 / stream->even.period);
    }
    return fabs(ratio - 1) < 0.15 ? stream->stated_hz : 1 / stream->even.period;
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
    xdf_cursor cursor = first_cursor();
    pep_status status = PEP_OK;
    while (status == PEP_OK && next_sample(self, stream, &cursor)) {
        uint64_t at = cursor.values_at;
        uint64_t size = 0;
        char number[32];
        span label;
        if (stream->type == NO_NUMBER) {
            take_length(self->file, &at, self->end, &size);
            label =
                pep_bytes_text(self->file, at, size < BYTES_AT_ONCE ? (size_t)size : BYTES_AT_ONCE);
        } else {
            label = pep_span_of_number(pep_bytes_number(self->file, at, stream->type), number);
        }
        status = pep_source_add_event(&self->base, label, span_of(self->header.name),
                                      time_of(stream, &cursor) - self->base.epoch_s, 0, error);
    }
    return status == PEP_OK ? check_walk(self, &cursor, error) : status;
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
            status == PEP_OK && is_signal(stream) ? survey_stamps(self, stream, error) : status;
        first_s = stream->count ? fmin(first_s, stream->first_s) : first_s;
    }
    base->epoch_s = isfinite(first_s) ? first_s : 0;
    for (size_t i = 0; status == PEP_OK && i < self->stream_count; i++) {
        status = publish(self, &self->streams[i], error);
    }
    (void)snprintf(base->clock, sizeof base->clock, "each stream's stamps, with its clock offsets");
    pep_source_keep_own_rates(base);
    return status;
}

static void even_times(const xdf_source *self, xdf_stream *stream, source_rows *rows) {
    const char *name = self->base.channels[rows->channels[0]].name;
    if (!pep_stamps_straighten(&stream->even, &stream->tail, rows->times_s, rows->count) &&
        !stream->has_warned) {
        stream->has_warned = true;
        pep_io_warn(
            &self->base.config,
            "%s: the stamps of '%s' follow no even clock near %.0f s; are many samples lost?",
            self->base.path, name, rows->times_s[0]);
    }
    for (size_t i = 0; i < rows->count; i++) {
        rows->times_s[i] = fmax(rows->times_s[i], stream->latest_s + stream->even.period / 16);
        stream->latest_s = rows->times_s[i];
    }
}

static pep_status read_rows(source *base, source_rows *rows, pep_io_error *error) {
    xdf_source *self = (xdf_source *)base;
    xdf_stream *stream = &self->streams[base->groups[rows->channels[0]]];
    xdf_cursor *cursor = &stream->cursor;
    double before_s = stream->latest_s;
    for (rows->count = 0; rows->count < SOURCE_ROWS && next_sample(self, stream, cursor);
         rows->count++) {
        const double time_s = rows->times_s[rows->count] = time_of(stream, cursor) - base->epoch_s;
        if (time_s < before_s - GREATEST_JITTER_S) {
            return MALFORMED(error,
                             "%s: the time of '%s' runs backward by %.6g s, and no clock offset "
                             "explains that",
                             base->path, base->channels[rows->channels[0]].name, before_s - time_s);
        }
        before_s = time_s;
        for (size_t i = 0; i < rows->channel_count; i++) {
            const uint64_t at = cursor->values_at + (rows->channels[i] - stream->first_channel) *
                                                        number_size(stream->type);
            rows->values[i][rows->count] =
                as_sample(pep_bytes_number(self->file, at, stream->type));
        }
    }
    base->share_read = (double)cursor->chunk.end / (double)self->end;
    even_times(self, stream, rows);
    return pep_bytes_status(self->file, error);
}

static void release(source *base) {
    xdf_source *self = (xdf_source *)base;
    for (size_t i = 0; i < self->stream_count; i++) {
        free(self->streams[i].clock.offsets);
        free(self->streams[i].clock.pieces);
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
