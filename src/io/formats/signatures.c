/* How each binary format starts. These are built even where a format's reader is not. */
#include "io/formats/formats.h"

#include "io/binary.h"
#include "io/formats/acq.h"

enum { EDF_PATIENT_END = 88, EDF_DATE_AT = 168, EDF_HEADER_SIZE = 256 };

static bool has_edf_date(span start) {
    const char *date = start.start + EDF_DATE_AT;
    return span_length(start) >= EDF_HEADER_SIZE && !memchr(start.start, '\n', EDF_HEADER_SIZE) &&
           date[2] == date[5] && !is_digit(date[2]) && is_digit(date[1]) && is_digit(date[4]) &&
           is_digit(date[7]) && !is_blank(date[2]);
}

/* However damaged the rest is, such a file starts with a patient's name, which is padded with
 * blanks. A table that starts with a zero and blanks has only numbers in its long first line. */
bool pep_edf_recognise(span start) {
    const size_t length =
        span_length(start) < EDF_PATIENT_END ? span_length(start) : EDF_PATIENT_END;
    bool has_words = false;
    for (size_t i = 1; i < length; i++) {
        has_words |= is_letter(start.start[i - 1]) && is_letter(start.start[i]);
    }
    return pep_span_starts_with(start, "\377BIOSEMI") ||
           (pep_span_starts_with(start, "0       ") && !memchr(start.start, '\n', length) &&
            (has_words || has_edf_date(start) || pep_has_control_bytes(start)));
}

/* It has no signature, but starts with a small version number and the length of its header. */
bool pep_acq_has_order(span start, bool big_endian) {
    enum { LEAST_HEADER = 100, GREATEST_HEADER = 1 << 20, LATEST_VERSION = 255 };
    if (span_length(start) < ACQ_CHANNEL_COUNT_AT) {
        return false;
    }
    const uint8_t *bytes = (const uint8_t *)start.start;
    const uint64_t version = unsigned_at(bytes + ACQ_VERSION_AT, 4, big_endian);
    const uint64_t length = unsigned_at(bytes + ACQ_HEADER_SIZE_AT, 4, big_endian);
    return version >= ACQ_2_0 && version <= LATEST_VERSION && length >= LEAST_HEADER &&
           length <= GREATEST_HEADER;
}

bool pep_acq_recognise(span start) {
    return pep_acq_has_order(start, false) || pep_acq_has_order(start, true);
}

/* Version 4 has no signature. It starts with a variable: its type, rows, columns, whether it is
 * complex, and the length of its name. */
static bool is_old_mat(span start) {
    enum { HEADER_SIZE = 20, LONGEST_NAME = 64, GREATEST_TYPE = 52 };
    const uint8_t *bytes = (const uint8_t *)start.start;
    if (span_length(start) < HEADER_SIZE + 2) {
        return false;
    }
    const uint64_t name_size = unsigned_at(bytes + 16, 4, false);
    return unsigned_at(bytes, 4, false) <= GREATEST_TYPE &&
           unsigned_at(bytes + 12, 4, false) <= 1 && name_size >= 2 && name_size <= LONGEST_NAME &&
           is_letter(start.start[HEADER_SIZE]);
}

bool pep_mat_recognise(span start) {
    return pep_span_starts_with(start, "MATLAB 5.0 MAT") ||
           pep_span_starts_with(start, "MATLAB 7.3 MAT") || is_old_mat(start);
}

/* The signature is followed by the size of a length, which is no text. */
bool pep_xdf_recognise(span start) {
    return pep_span_starts_with(start, "XDF:") &&
           (span_length(start) == 4 || (unsigned char)start.start[4] <= 8);
}
