#include "io/binary.h"

#include "numeric.h"

enum { LOOKED_AT = 4096, EDF_PATIENT_END = 88 };

static const struct {
    const char *start, *what;
} SIGNATURES[] = {{"PK\x03\x04", "a workbook or a zip archive; save the table as CSV"},
                  {"\xD0\xCF\x11\xE0", "an Excel workbook or its like; save the table as CSV"},
                  {"MATLAB 5.0 MAT", "a MATLAB file; export the signals as text"},
                  {"MATLAB 7.3 MAT", "a MATLAB file; export the signals as text"},
                  {"\x89HDF", "an HDF5 file; export the signals as text"},
                  {"\x93NUMPY", "a NumPy array; export the signals as text"},
                  {"XDF:", "an XDF file; export the signals as text"},
                  {"%PDF-", "a PDF document"},
                  {"\x89PNG", "a PNG picture"},
                  {"\xFF\xD8\xFF", "a JPEG picture"},
                  {"BZh91AY", "packed with bzip2; unpack it first"},
                  {"\xFD\x37zXZ", "packed with xz; unpack it first"},
                  {"\x28\xB5\x2F\xFD", "packed with zstd; unpack it first"}};

/* Text may have a stray one, and a crash leaves zeros at its end. */
static bool has_control_bytes(span head) {
    while (head.end > head.start && (!head.end[-1] || strchr("\r\n\x1A", head.end[-1]))) {
        head.end--;
    }
    const size_t length = min_size(span_length(head), LOOKED_AT);
    size_t controls = 0;
    for (size_t i = 0; i < length; i++) {
        const unsigned char byte = (unsigned char)head.start[i];
        controls += byte < '\t' || (byte > '\r' && byte < '\x1A');
    }
    return memchr(head.start, '\0', min_size(length, LOOKED_AT / 8)) || 50 * controls > length;
}

/* However damaged the rest is, such a file starts with a patient's name, which is padded with
 * blanks. A table that starts with a zero and blanks has only numbers in its long first line. */
static bool starts_as_edf(span head) {
    const size_t length = min_size(span_length(head), EDF_PATIENT_END);
    bool has_words = false;
    for (size_t i = 1; i < length; i++) {
        has_words |= is_letter(head.start[i - 1]) && is_letter(head.start[i]);
    }
    return pep_span_starts_with(head, "\377BIOSEMI") ||
           (pep_span_starts_with(head, "0       ") && !memchr(head.start, '\n', length) &&
            (has_words || has_control_bytes(head)));
}

static const char *binary_kind(const text_file *file) {
    const span head = pep_text_head(file);
    for (size_t i = 0; i < COUNT_OF(SIGNATURES); i++) {
        if (pep_span_starts_with(head, SIGNATURES[i].start)) {
            return SIGNATURES[i].what;
        }
    }
    if (pep_text_is_edf(file)) {
        return "an EDF or BDF recording, and no table";
    }
    if (starts_as_edf(head)) {
        return "an EDF or BDF file whose header is damaged";
    }
    return has_control_bytes(head) ? "not text, nor a known format of recording" : NULL;
}

pep_status pep_require_text(const text_file *file, pep_io_error *error) {
    const char *kind = binary_kind(file);
    return kind ? MALFORMED(error, "%s: this is %s", pep_text_name(file), kind) : PEP_OK;
}
