/* AcqKnowledge's markers: a header with their length and number, and for each its sample, a few
 * fields, the length of its text, and the text. */
#include "io/formats/acq.h"

#include "io/events.h"
#include "io/source_binary.h"
#include "numeric.h"

enum { TYPE_AT = 10, TYPE_SIZE = 4 };

static const char NEW_SEGMENT[] = "apnd";

typedef struct {
    uint8_t header_size, item_size;
    uint8_t uncounted_header; /* bytes of the header that its length leaves out */
    uint8_t uncounted_text;   /* likewise of a text: its closing zero */
    bool has_types;           /* then the header holds a default marker, and counts it */
} marker_layout;

/* Version numbers do not say surely which it is, but only the right one adds up to the length. */
static const marker_layout LAYOUTS[] = {
    {41, 32, 0, 0, true}, {33, 24, 0, 0, true}, {25, 16, 0, 0, true}, {8, 12, 8, 1, false},
    {8, 10, 0, 0, false}, {8, 12, 8, 0, false}, {8, 12, 0, 1, false}};

typedef struct {
    byte_file *file;
    const marker_layout *layout;
    uint64_t at, end; /* of the next marker, and of all */
    uint64_t left;
} marker_walk;

static marker_walk start_walk(byte_file *file, uint64_t offset, const marker_layout *layout) {
    return (marker_walk){file, layout, offset + layout->header_size,
                         offset + pep_bytes_unsigned(file, offset, 4) + layout->uncounted_header,
                         pep_bytes_unsigned(file, offset + 4, 4) - layout->has_types};
}

static size_t text_size(const marker_walk *walk) {
    return (size_t)pep_bytes_unsigned(walk->file, walk->at + walk->layout->item_size - 2, 2) +
           walk->layout->uncounted_text;
}

static void step(marker_walk *walk) {
    walk->at += walk->layout->item_size + text_size(walk);
    walk->left--;
}

static bool adds_up(marker_walk walk) {
    if (walk.end > pep_bytes_size(walk.file)) {
        return false;
    }
    while (walk.left && walk.at < walk.end) {
        step(&walk);
    }
    return !walk.left && walk.at == walk.end;
}

static excerpt type_of(const marker_walk *walk) {
    return pep_span_excerpt(walk->layout->has_types
                                ? pep_bytes_text(walk->file, walk->at + TYPE_AT, TYPE_SIZE)
                                : span_of(""));
}

/* Some saved copies have every marker early by the same amount, which shows in that of the first
 * segment. */
static double first_segment(const source *self, const marker_walk *walk, double rate_hz) {
    const double sample = pep_bytes_number(walk->file, walk->at, SIGNED_32);
    if (!walk->left || !(sample < 0) || strcmp(type_of(walk).text, NEW_SEGMENT) != 0) {
        return 0;
    }
    pep_io_warn(&self->config,
                "%s: the marker of its start lies %.6g s before its first sample, so all markers "
                "are moved by that",
                self->path, -sample / rate_hz);
    return sample;
}

static pep_status add_markers(source *self, marker_walk walk, double rate_hz, pep_io_error *error) {
    const double first = first_segment(self, &walk, rate_hz);
    size_t seams = 0;
    pep_status status = PEP_OK;
    for (; status == PEP_OK && walk.left; step(&walk)) {
        const double sample = pep_bytes_number(walk.file, walk.at, SIGNED_32) - first;
        const excerpt type = type_of(&walk);
        seams += sample > 0 && !strcmp(type.text, NEW_SEGMENT);
        const size_t size = text_size(&walk);
        status = pep_source_add_event(
            self, pep_bytes_text(walk.file, walk.at + walk.layout->item_size, size),
            span_of(type.text), sample / rate_hz, 0, error);
    }
    pep_source_warn_of_seams(self, seams);
    return status;
}

pep_status pep_acq_read_markers(source *self, byte_file *file, uint64_t offset, double rate_hz,
                                pep_io_error *error) {
    for (size_t i = 0; i < COUNT_OF(LAYOUTS); i++) {
        const marker_walk walk = start_walk(file, offset, &LAYOUTS[i]);
        if (adds_up(walk)) {
            return add_markers(self, walk, rate_hz, error);
        }
    }
    pep_io_warn(&self->config, "%s: its markers are damaged or cut short, and are left out",
                self->path);
    return PEP_OK;
}
