/* What the parts of the WFDB reader share: a header's lines, and the signal files. */
#ifndef PEP_IO_WFDB_H
#define PEP_IO_WFDB_H

#include "io/source.h"

/* A header's first line. Its spans, and those below, lie in the text file's head. */
typedef struct {
    double segment_count; /* 0 for a record of signals */
    size_t signal_count;
    double rate_hz;     /* of frames */
    double frame_count; /* 0 if the header does not say */
    source_start start;
    text_cursor next_line;
    bool may_be_cut; /* its last signal has neither a name nor a line end; set with the signals */
} wfdb_record;

typedef struct {
    span file, name, unit;
    int format; /* 0 for a signal that is stored nowhere */
    uint64_t per_frame, skew, byte_offset;
    double gain, baseline, first_code;
    uint64_t place, frame_width; /* in samples, among the signals that share its file */
} wfdb_signal;

pep_status pep_wfdb_read_record(const text_file *header, wfdb_record *record, pep_io_error *error);

/* Reads the lines of all the record's signals. */
pep_status pep_wfdb_read_signals(const text_file *header, wfdb_record *record, wfdb_signal *signals,
                                 pep_io_error *error);

/* Reads the line of the next segment. */
pep_status pep_wfdb_read_segment(const text_file *header, wfdb_record *record, span *name,
                                 uint64_t *frame_count, pep_io_error *error);

bool pep_wfdb_has_format(double format);

/* The number of samples in `size` bytes. */
uint64_t pep_wfdb_codes_in(int format, uint64_t size);

/* Sample `index` of a signal file, or NaN for the lowest code, which marks a missing one. Format 8
 * gives the difference from the signal's sample before. */
double pep_wfdb_code_at(byte_file *file, const wfdb_signal *signal, uint64_t index);

#endif
