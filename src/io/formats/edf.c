/* EDF, EDF+, BDF and BDF+: a header of fixed fields of text, then records that each hold a piece of
 * every signal. A field is judged only as far as the samples depend on it. */
#include "io/formats/edf.h"

#include "io/export.h"
#include "io/formats/formats.h"
#include "io/placing.h"
#include "numeric.h"

#include <stdlib.h>

enum { HEADER_SIZE = 256, MOST_PER_RECORD = 99999999 };

/* In a signal's header each field comes for all signals before the next, so `at` counts per signal.
 */
typedef struct {
    size_t at, size;
    const char *name;
} field;

static const field DATE = {168, 8, "start date"}, TIME = {176, 8, "start time"},
                   VARIANT = {192, 44, "reserved"},
                   RECORD_COUNT = {236, 8, "number of data records"},
                   RECORD_DURATION = {244, 8, "duration of a data record"},
                   SIGNAL_COUNT = {252, 4, "number of signals"};
static const field LABEL = {0, 16, "label"}, UNIT = {96, 8, "physical dimension"},
                   PER_RECORD = {216, 8, "number of samples in each data record"};
static const field RANGES[] = {{104, 8, "physical minimum"},
                               {112, 8, "physical maximum"},
                               {120, 8, "digital minimum"},
                               {128, 8, "digital maximum"}};

static span text_of(const edf_source *self, field wanted) {
    return pep_bytes_text(self->binary.file, wanted.at, wanted.size);
}

static span signal_text(const edf_source *self, size_t signal, field wanted) {
    wanted.at = HEADER_SIZE + self->signal_count * wanted.at + signal * wanted.size;
    return text_of(self, wanted);
}

static bool is_count(double value, double least, double most) {
    return value >= least && value <= most && value == floor(value);
}

/* The field is not quoted: in a header that has slipped, it may hold part of a patient's name. */
static pep_status reject(const edf_source *self, field wrong, size_t signal_number,
                         pep_io_error *error) {
    pep_io_say(error, "%s: the %s header's '%s'", self->binary.base.path, self->binary.base.format,
               wrong.name);
    if (signal_number) {
        pep_io_say_more(error, " of signal %zu", signal_number);
    }
    pep_io_say_more(error, " is not a number that it can be");
    return PEP_ERROR_FORMAT;
}

/* The three numbers of "dd.mm.yy" or "hh.mm.ss", whatever sets them apart. */
static void read_triple(span text, int numbers[3]) {
    for (size_t i = 0; i < 3; i++) {
        while (text.start < text.end && !is_digit(*text.start)) {
            text.start++;
        }
        for (numbers[i] = 0; text.start < text.end && is_digit(*text.start); text.start++) {
            numbers[i] = 10 * numbers[i] + (*text.start - '0');
        }
    }
}

static source_start start_of(const edf_source *self) {
    enum { FIRST_YEAR = 85 };
    int date[3];
    int time[3];
    read_triple(text_of(self, DATE), date);
    read_triple(text_of(self, TIME), time);
    return pep_start_at(date[2] + (date[2] < FIRST_YEAR ? 2000 : 1900), date[1], date[0],
                        3600.0 * time[0] + 60.0 * time[1] + time[2] + self->first_onset_s, 0);
}

/* A signal with an empty range, as an unused input has, keeps its codes. */
static pep_status read_scale(const edf_source *self, size_t index, edf_signal *signal,
                             pep_io_error *error) {
    double ends[4];
    for (size_t i = 0; i < 4; i++) {
        const span text = signal_text(self, index, RANGES[i]);
        ends[i] = span_length(text) ? pep_export_number(text) : 0;
        if (isnan(ends[i])) {
            return reject(self, RANGES[i], index + 1, error);
        }
    }
    signal->is_scaled = ends[0] != ends[1] && ends[2] != ends[3];
    signal->gain = signal->is_scaled ? (ends[1] - ends[0]) / (ends[3] - ends[2]) : 1;
    signal->zero = signal->is_scaled ? ends[1] - signal->gain * ends[3] : 0;
    return PEP_OK;
}

static pep_status add_signal(edf_source *self, size_t index, edf_signal signal,
                             pep_io_error *error) {
    const excerpt label = pep_span_excerpt(signal_text(self, index, LABEL));
    if (pep_span_equals(span_of(label.text), "EDF Annotations") ||
        pep_span_equals(span_of(label.text), "BDF Annotations")) {
        self->annotations[self->annotation_count++] = signal;
        return PEP_OK;
    }
    if (!(self->record_s > 0)) {
        return reject(self, RECORD_DURATION, 0, error);
    }
    const pep_status status = read_scale(self, index, &signal, error);
    self->signals[self->binary.base.channel_count] = signal;
    const channel_facts facts = {.name = span_of(label.text),
                                 .unit = signal_text(self, index, UNIT),
                                 .rate_hz = (double)signal.per_record / self->record_s};
    return status == PEP_OK ? pep_binary_source_add(&self->binary, facts, 0, error) : status;
}

static pep_status read_signals(edf_source *self, pep_io_error *error) {
    pep_status status = PEP_OK;
    for (size_t i = 0; status == PEP_OK && i < self->signal_count; i++) {
        const double per_record = pep_export_number(signal_text(self, i, PER_RECORD));
        if (!is_count(per_record, 0, MOST_PER_RECORD)) {
            return reject(self, PER_RECORD, i + 1, error);
        }
        const edf_signal signal = {.at = self->record_size, .per_record = (uint64_t)per_record};
        self->record_size += signal.per_record * number_size(self->type);
        status = signal.per_record ? add_signal(self, i, signal, error) : PEP_OK;
    }
    return status == PEP_OK && !self->record_size ? reject(self, PER_RECORD, 1, error) : status;
}

/* A writer that was never closed leaves the count at -1 or 0. */
static pep_status count_records(edf_source *self, pep_io_error *error) {
    const source *base = &self->binary.base;
    const uint64_t size = pep_bytes_size(self->binary.file) - self->data_at;
    const uint64_t held = size / self->record_size;
    const double stated = pep_export_number(text_of(self, RECORD_COUNT));
    if (!is_count(stated, -1, HUGE_VAL) && span_length(text_of(self, RECORD_COUNT))) {
        return reject(self, RECORD_COUNT, 0, error);
    }
    const double claimed = stated > 0 ? stated : ceil((double)size / (double)self->record_size);
    self->record_count = claimed < (double)held ? (uint64_t)claimed : held;
    if (self->record_count < held) {
        pep_io_warn(&base->config,
                    "%s: the header counts %.0f data records; %.0f more are left out", base->path,
                    claimed, (double)held - claimed);
    }
    for (size_t i = 0; i < base->channel_count; i++) {
        self->binary.counts[i] = self->record_count * self->signals[i].per_record;
    }
    return pep_source_check_length(base, base->path, "data records", (double)self->record_size,
                                   claimed, (double)held, error);
}

static pep_status describe(binary_source *binary, pep_io_error *error) {
    edf_source *self = (edf_source *)binary;
    const bool is_bdf = *pep_bytes_start(binary->file).start != '0';
    binary->base.format = is_bdf ? "BDF" : "EDF";
    self->type = is_bdf ? SIGNED_24 : SIGNED_16;
    const double count = pep_export_number(text_of(self, SIGNAL_COUNT));
    if (pep_bytes_size(binary->file) >= HEADER_SIZE && !is_count(count, 1, PEP_IO_MAX_COLUMNS)) {
        return reject(self, SIGNAL_COUNT, 0, error);
    }
    self->signal_count = isnan(count) ? 0 : (size_t)count;
    self->data_at = HEADER_SIZE * (self->signal_count + 1);
    if (pep_bytes_size(binary->file) < self->data_at) {
        return MALFORMED(error, "%s: the file ends inside its %s header", binary->base.path,
                         binary->base.format);
    }
    self->record_s = pep_export_number(text_of(self, RECORD_DURATION));
    self->may_break = pep_span_starts_with(text_of(self, VARIANT), "BDF+D") ||
                      pep_span_starts_with(text_of(self, VARIANT), "EDF+D");
    pep_status status = read_signals(self, error);
    status = status == PEP_OK ? count_records(self, error) : status;
    status = status == PEP_OK ? pep_edf_read_annotations(self, error) : status;
    binary->base.start = start_of(self);
    pep_source_keep_own_rates(&binary->base);
    return status;
}

static pep_status fetch(binary_source *binary, size_t index, uint64_t first, source_rows *rows,
                        pep_io_error *error) {
    (void)error;
    edf_source *self = (edf_source *)binary;
    edf_signal *signal = &self->signals[index];
    const size_t size = number_size(self->type);
    for (size_t done = 0, part = 0; done < rows->count; done += part) {
        const uint64_t record = (first + done) / signal->per_record;
        const uint64_t place = (first + done) % signal->per_record;
        const uint64_t at = self->data_at + record * self->record_size + signal->at + place * size;
        part = min_size(rows->count - done, (size_t)(signal->per_record - place));
        pep_bytes_samples(binary->file,
                          (sample_run){at, size, self->type, signal->gain, signal->zero},
                          rows->values[0] + done, part);
        while (signal->pauses_passed < self->pause_count &&
               self->pauses[signal->pauses_passed].record <= record) {
            signal->pauses_passed++;
        }
        for (size_t i = done; signal->pauses_passed && i < done + part; i++) {
            rows->times_s[i] += self->pauses[signal->pauses_passed - 1].paused_s;
        }
    }
    if (!first && !signal->is_scaled) {
        pep_io_warn(&binary->base.config,
                    "%s: '%s' has an empty range, so its values are ADC codes", binary->base.path,
                    binary->base.channels[index].name);
    }
    return PEP_OK;
}

static void release(binary_source *binary) {
    free(((edf_source *)binary)->pauses);
}

pep_status pep_edf_open(source **opened, byte_file *file, const pep_io_config *config,
                        pep_io_error *error) {
    static const binary_kind EDF = {"EDF", sizeof(edf_source), describe, fetch, release};
    return pep_binary_source_open(opened, &EDF, file, config, error);
}
