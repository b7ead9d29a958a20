/* EDF+ annotations. Each list of them is "+onset", perhaps 21 and a duration, and then texts that
 * each stand between two 20s; a zero ends it. A record's first list gives its own onset. */
#include "io/formats/edf.h"

#include "io/events.h"
#include "io/export.h"

enum { BEFORE_DURATION = 21, AFTER_FIELD = 20 };

/* Onsets are printed with few digits, and less than this is their rounding. */
static const double SHORTEST_PAUSE_S = 0.0006;

static span lists_of(const edf_source *self, uint64_t record, const edf_signal *signal) {
    const uint64_t stored = signal->per_record * number_size(self->type);
    const size_t size = stored < BYTES_AT_ONCE ? (size_t)stored : BYTES_AT_ONCE;
    const char *start = (const char *)pep_bytes_at(
        self->binary.file, self->data_at + record * self->record_size + signal->at, size);
    return start ? (span){start, start + size} : span_of("");
}

static pep_status add_events(edf_source *self, span lists, pep_io_error *error) {
    pep_status status = PEP_OK;
    while (status == PEP_OK && span_length(lists)) {
        span list = pep_span_take_until(&lists, '\0');
        span times = pep_span_take_until(&list, AFTER_FIELD);
        const double onset_s = span_length(list)
                                   ? pep_export_number(pep_span_take_until(&times, BEFORE_DURATION))
                                   : (double)NAN;
        while (status == PEP_OK && span_length(list)) {
            const span text = pep_span_take_until(&list, AFTER_FIELD);
            status = span_length(text) ? pep_source_add_event(&self->binary.base, text, span_of(""),
                                                              onset_s - self->first_onset_s,
                                                              pep_export_number(times), error)
                                       : PEP_OK;
        }
    }
    return status;
}

static double onset_of(const edf_source *self, uint64_t record) {
    span lists = lists_of(self, record, &self->annotations[0]);
    span times = pep_span_take_until(&lists, AFTER_FIELD);
    return pep_export_number(pep_span_take_until(&times, BEFORE_DURATION));
}

/* In a file that says it is continuous, an onset that cannot be right is passed over. */
static pep_status note_pause(edf_source *self, uint64_t record, pep_io_error *error) {
    const double before_s = self->pause_count ? self->pauses[self->pause_count - 1].paused_s : 0;
    const double paused_s =
        onset_of(self, record) - self->first_onset_s - (double)record * self->record_s;
    const double pause_s = paused_s - before_s;
    if (!(pause_s > -SHORTEST_PAUSE_S && paused_s < LONGEST_RECORDING_S) && self->may_break) {
        return MALFORMED(error, "%s: the onset of data record %.0f is %s", self->binary.base.path,
                         (double)record + 1,
                         pause_s < 0 ? "before the end of the one before it" : "missing");
    }
    /* A writer of continuous files may stamp them coarsely, but never a whole record late. */
    if (pause_s > SHORTEST_PAUSE_S && paused_s < LONGEST_RECORDING_S &&
        (self->may_break || pause_s >= fmax(self->record_s, 1))) {
        if (!pep_make_room(&self->pauses, self->pause_count, sizeof *self->pauses)) {
            return OUT_OF_MEMORY(error);
        }
        self->pauses[self->pause_count++] = (edf_pause){record, paused_s};
    }
    return PEP_OK;
}

pep_status pep_edf_read_annotations(edf_source *self, pep_io_error *error) {
    const source *base = &self->binary.base;
    if (!self->annotation_count) {
        return self->may_break ? MALFORMED(error,
                                           "%s: the header's 'reserved' says that it is "
                                           "discontinuous, but no signal holds the records' onsets",
                                           base->path)
                               : PEP_OK;
    }
    const double first_s = onset_of(self, 0);
    self->first_onset_s = fabs(first_s) < LONGEST_RECORDING_S ? first_s : 0;
    pep_status status = PEP_OK;
    for (uint64_t record = 0; status == PEP_OK && record < self->record_count; record++) {
        status = base->channel_count ? note_pause(self, record, error) : PEP_OK;
        for (size_t i = 0; status == PEP_OK && i < self->annotation_count; i++) {
            status = add_events(self, lists_of(self, record, &self->annotations[i]), error);
        }
    }
    if (self->pause_count && !self->may_break) {
        pep_io_warn(&base->config,
                    "%s: the header says that it is continuous, but the records' onsets show "
                    "pauses, and those are kept",
                    base->path);
    }
    return status;
}
