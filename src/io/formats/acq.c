/* Biopac AcqKnowledge. A file holds a graph header, a header for each channel, a block of the
 * hardware's settings, and each channel's type. Then come the samples and the markers; or, if it is
 * compressed, the markers, a journal and a zlib stream for each channel. */
#include "io/formats/acq.h"

#include "io/formats/formats.h"
#include "io/inflater.h"
#include "io/source_binary.h"
#include "switches.h"

enum { PERIOD_MS_AT = 16, PADDING_COUNT_AT = 2398 }; /* in the graph header */
enum { NAME_AT = 6, NAME_SIZE = 40, UNIT_AT = 68, UNIT_SIZE = 20 };
enum { COUNT_AT = 88, GAIN_AT = 92, ZERO_AT = 100, LEAST_CHANNEL_HEADER = 112 };

typedef struct {
    uint64_t count;   /* as the header claims */
    uint64_t divider; /* of the file's rate */
    number_type type;
    double gain, zero;
    byte_range packed;
    inflater *unpacker; /* once a compressed channel is read */
} acq_channel;

typedef struct {
    binary_source binary;
    uint64_t version;
    double rate_hz;
    bool is_compressed;
    uint64_t at; /* where the next header starts; in the end, where the samples do */
    acq_channel channels[PEP_IO_MAX_COLUMNS];
} acq_source;

static uint64_t field(const acq_source *self, uint64_t offset, size_t size) {
    return pep_bytes_unsigned(self->binary.file, offset, size);
}

static pep_status damaged(const acq_source *self, const char *part, pep_io_error *error) {
    return MALFORMED(error, "%s: %s of this AcqKnowledge file is damaged or cut short",
                     self->binary.base.path, part);
}

static pep_status add_channel(acq_source *self, pep_io_error *error) {
    byte_file *file = self->binary.file;
    const uint64_t at = self->at;
    const uint64_t size = field(self, at, 4);
    if (size < LEAST_CHANNEL_HEADER || at + size > pep_bytes_size(file)) {
        return damaged(self, "a channel's header", error);
    }
    const uint64_t divider_at = self->version >= ACQ_4_0 ? 152 : 250;
    const uint64_t divider =
        self->version >= ACQ_3_7 && divider_at + 2 <= size ? field(self, at + divider_at, 2) : 1;
    acq_channel *channel = &self->channels[self->binary.base.channel_count];
    *channel = (acq_channel){.count = field(self, at + COUNT_AT, 4),
                             .divider = divider ? divider : 1,
                             .gain = pep_bytes_number(file, at + GAIN_AT, FLOAT_64),
                             .zero = pep_bytes_number(file, at + ZERO_AT, FLOAT_64)};
    const excerpt name = pep_span_excerpt(pep_bytes_text(file, at + NAME_AT, NAME_SIZE));
    const channel_facts facts = {.name = span_of(name.text),
                                 .unit = pep_bytes_text(file, at + UNIT_AT, UNIT_SIZE),
                                 .rate_hz = self->rate_hz / (double)channel->divider};
    self->at += size;
    return pep_binary_source_add(&self->binary, facts, channel->count, error);
}

/* A channel's type is its size in bytes and a code. */
static number_type type_at(const acq_source *self, uint64_t offset) {
    const uint64_t size = field(self, offset, 2);
    const uint64_t code = field(self, offset + 2, 2);
    if (size == 8 && code <= 1) {
        return FLOAT_64;
    }
    return size == 2 && code == 2 ? SIGNED_16 : NO_NUMBER;
}

/* In some versions the hardware's block is longer than it says, so the types are searched for. */
static pep_status read_types(acq_source *self, pep_io_error *error) {
    enum { SEARCHED = 1 << 16 };
    const size_t count = self->binary.base.channel_count;
    const uint64_t first = self->at + field(self, self->at, self->version >= ACQ_4_0 ? 4 : 2);
    for (uint64_t at = first; at < first + SEARCHED && at < pep_bytes_size(self->binary.file);
         at++) {
        size_t found = 0;
        for (; found < count && type_at(self, at + 4 * found) != NO_NUMBER; found++) {
            self->channels[found].type = type_at(self, at + 4 * found);
        }
        if (found == count) {
            self->at = at + 4 * count;
            return PEP_OK;
        }
    }
    return damaged(self, "the list of the channels' types", error);
}

/* At each tick of the file's rate, every channel that is due and has a sample left stores one. */
static uint64_t place_of(const acq_source *self, size_t index, uint64_t sample) {
    const uint64_t tick = sample * self->channels[index].divider;
    uint64_t offset = self->at;
    for (size_t i = 0; i < self->binary.base.channel_count; i++) {
        const acq_channel *each = &self->channels[i];
        const uint64_t due = (tick + each->divider - (i >= index)) / each->divider;
        offset += (due < each->count ? due : each->count) * number_size(each->type);
    }
    return offset;
}

static uint64_t samples_held(const acq_source *self, size_t index) {
    const uint64_t size = number_size(self->channels[index].type);
    uint64_t low = 0;
    for (uint64_t high = self->channels[index].count; low < high;) {
        const uint64_t middle = (low + high) / 2;
        const bool held = place_of(self, index, middle) + size <= pep_bytes_size(self->binary.file);
        low = held ? middle + 1 : low;
        high = held ? high : middle;
    }
    return low;
}

static pep_status survey_plain(acq_source *self, pep_io_error *error) {
    source *base = &self->binary.base;
    uint64_t claimed = 0;
    for (size_t i = 0; i < base->channel_count; i++) {
        claimed += self->channels[i].count * number_size(self->channels[i].type);
    }
    const uint64_t held = pep_bytes_size(self->binary.file) - self->at;
    if (held >= claimed) {
        return pep_acq_read_markers(base, self->binary.file, self->at + claimed, self->rate_hz,
                                    error);
    }
    for (size_t i = 0; i < base->channel_count; i++) {
        self->binary.counts[i] = samples_held(self, i);
    }
    return pep_source_check_length(base, base->path, "bytes of samples, and before its markers", 1,
                                   (double)claimed, (double)held, error);
}

/* Before each stream stand four sizes, which are of its name, its unit, its samples and itself, and
 * then the name and the unit. What lies between differs by version, so it is searched for. */
static bool find_stream(const acq_source *self, uint64_t *at, acq_channel *channel) {
    enum { LONGEST_TEXT = 1024, SIZES = 16, ZLIB_DEFLATE = 0x78 };
    byte_file *file = self->binary.file;
    for (; *at + SIZES < pep_bytes_size(file); ++*at) {
        const uint64_t texts = field(self, *at, 4) + field(self, *at + 4, 4);
        if (texts <= LONGEST_TEXT &&
            field(self, *at + 8, 4) == channel->count * number_size(channel->type) &&
            field(self, *at + SIZES + texts, 1) == ZLIB_DEFLATE) {
            const uint64_t start = *at + SIZES + texts;
            channel->packed = (byte_range){file, start, start + field(self, *at + 12, 4)};
            *at = channel->packed.end;
            return *at <= pep_bytes_size(file);
        }
    }
    return false;
}

static pep_status survey_compressed(acq_source *self, pep_io_error *error) {
    source *base = &self->binary.base;
    if (!PEP_WITH_ZLIB) {
        return LEFT_OUT(error, base->path, "compressed AcqKnowledge", "zlib");
    }
    uint64_t at = self->at;
    for (size_t i = 0; i < base->channel_count; i++) {
        if (self->channels[i].count && !find_stream(self, &at, &self->channels[i])) {
            return MALFORMED(error,
                             "%s: the compressed samples of channel %zu are missing or cut short",
                             base->path, i + 1);
        }
    }
    return pep_acq_read_markers(base, self->binary.file, self->at, self->rate_hz, error);
}

static pep_status describe(binary_source *binary, pep_io_error *error) {
    acq_source *self = (acq_source *)binary;
    pep_bytes_set_big_endian(binary->file, pep_acq_has_order(pep_bytes_start(binary->file), true));
    self->version = field(self, ACQ_VERSION_AT, 4);
    self->at = field(self, ACQ_HEADER_SIZE_AT, 4);
    self->rate_hz = 1000 / pep_bytes_number(binary->file, PERIOD_MS_AT, FLOAT_64);
    const uint64_t count = field(self, ACQ_CHANNEL_COUNT_AT, 2);
    if (count < 1 || count > PEP_IO_MAX_COLUMNS || !(self->rate_hz > 1e-6 && self->rate_hz < 1e9)) {
        return damaged(self, "the header", error);
    }
    const uint64_t compressed_at = self->version >= ACQ_4_0 ? 972 : 1936;
    self->is_compressed = self->version >= ACQ_3_8_1 && compressed_at + 4 <= self->at &&
                          field(self, compressed_at, 4);
    for (uint64_t left = self->version >= ACQ_4_3 ? field(self, PADDING_COUNT_AT, 2) : 0; left > 0;
         left--) {
        self->at += field(self, self->at, 4);
    }
    pep_status status = PEP_OK;
    while (status == PEP_OK && binary->base.channel_count < count) {
        status = add_channel(self, error);
    }
    status = status == PEP_OK ? read_types(self, error) : status;
    if (status != PEP_OK) {
        return status;
    }
    pep_source_keep_own_rates(&binary->base);
    return self->is_compressed ? survey_compressed(self, error) : survey_plain(self, error);
}

/* Floats are stored in the channel's unit already. */
static sample_run run_of(const acq_channel *channel, uint64_t at, uint64_t stride) {
    const bool is_scaled = channel->type != FLOAT_64;
    return (sample_run){at, stride, channel->type, is_scaled ? channel->gain : 1,
                        is_scaled ? channel->zero : 0};
}

/* Compressed samples are little-endian in every file. */
static pep_status unpack(acq_source *self, acq_channel *channel, bool is_last, source_rows *rows,
                         pep_io_error *error) {
    uint8_t bytes[SOURCE_ROWS * sizeof(double) + 1];
    const size_t size = number_size(channel->type);
    if (!channel->unpacker) {
        channel->unpacker = pep_inflater_create(pep_bytes_supply, &channel->packed);
    }
    if (!channel->unpacker) {
        return OUT_OF_MEMORY(error);
    }
    /* Asking for a byte more than there is has the checksum tested. */
    if (pep_inflate(channel->unpacker, bytes, rows->count * size + is_last) != rows->count * size ||
        (is_last && !pep_inflater_ended(channel->unpacker))) {
        return damaged(self, "a compressed channel", error);
    }
    const sample_run run = run_of(channel, 0, size);
    convert_samples(bytes, &run, run.type, false, rows->values[0], rows->count);
    return PEP_OK;
}

/* The bytes from each of `count` samples to the next, if that is always the same; else 0. */
static uint64_t even_stride(const acq_source *self, size_t index, uint64_t first, size_t count) {
    for (size_t i = 0; i < self->binary.base.channel_count; i++) {
        if (self->channels[index].divider % self->channels[i].divider) {
            return 0;
        }
    }
    /* It can then only shrink, as other channels end. */
    const uint64_t start = place_of(self, index, first);
    const uint64_t stride = place_of(self, index, first + 1) - start;
    return place_of(self, index, first + count - 1) - start == (count - 1) * stride ? stride : 0;
}

static pep_status fetch(binary_source *binary, size_t index, uint64_t first, source_rows *rows,
                        pep_io_error *error) {
    acq_source *self = (acq_source *)binary;
    acq_channel *channel = &self->channels[index];
    if (self->is_compressed) {
        return unpack(self, channel, first + rows->count == channel->count, rows, error);
    }
    const uint64_t stride = even_stride(self, index, first, rows->count);
    const size_t part = stride ? rows->count : 1;
    for (size_t i = 0; i < rows->count; i += part) {
        const sample_run run =
            run_of(channel, place_of(self, index, first + i), stride ? stride : 1);
        pep_bytes_samples(binary->file, run, rows->values[0] + i, part);
    }
    return PEP_OK;
}

static void release(binary_source *binary) {
    for (size_t i = 0; i < binary->base.channel_count; i++) {
        pep_inflater_free(((acq_source *)binary)->channels[i].unpacker);
    }
}

pep_status pep_acq_open(source **opened, byte_file *file, const pep_io_config *config,
                        pep_io_error *error) {
    static const binary_kind ACQ = {"AcqKnowledge", sizeof(acq_source), describe, fetch, release};
    return pep_binary_source_open(opened, &ACQ, file, config, error);
}
