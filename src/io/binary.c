#include "io/binary.h"

#include "io/formats/formats.h"
#include "numeric.h"

enum { LOOKED_AT = 4096 };

static const struct {
    size_t at;
    const char *bytes, *what;
} SIGNATURES[] = {
    {0, "PK\x03\x04", "an xlsx workbook or another zip archive; save the table as CSV"},
    {0, "\xD0\xCF\x11\xE0", "an Excel workbook or its like; save the table as CSV"},
    {0, "\x89HDF",
     "an HDF5 file; export the signals as text or EDF from the program that wrote it, or as CSV "
     "with h5py"},
    {0, "\x93NUMPY", "a NumPy array; save it as text with numpy.savetxt"},
    {128, "DICM",
     "a DICOM file; export a waveform as text, or a Doppler picture as PNG, from a DICOM viewer"},
    {0, "%PDF-", "a PDF document"},
    {0, "\x89PNG", "a PNG picture"},
    {0, "\xFF\xD8\xFF", "a JPEG picture"},
    {0, "BZh91AY", "packed with bzip2; unpack it first"},
    {0, "\xFD\x37zXZ", "packed with xz; unpack it first"},
    {0, "\x28\xB5\x2F\xFD", "packed with zstd; unpack it first"}};

/* The header of a log on the SD card gives the hardware, 3, and the firmware: SDLog or
 * LogAndStream.
 */
static bool is_shimmer_log(span start) {
    enum { HEADER_SIZE = 256, HARDWARE_AT = 30, FIRMWARE_AT = 34 };
    const uint8_t *bytes = (const uint8_t *)start.start;
    return span_length(start) >= HEADER_SIZE && unsigned_at(bytes + HARDWARE_AT, 2, true) == 3 &&
           (unsigned_at(bytes + FIRMWARE_AT, 2, true) | 1U) == 3;
}

static const struct {
    binary_recogniser *recognise;
    const char *what;
} RECOGNISED[] = {
    {pep_edf_recognise, "an EDF or BDF recording, and no table"},
    {pep_acq_recognise, "an AcqKnowledge recording, and no table"},
    {pep_mat_recognise, "a MATLAB file, and no table"},
    {pep_xdf_recognise, "an XDF recording, and no table"},
    {is_shimmer_log, "a Shimmer's binary log; import it into Consensys and export it as CSV"}};

/* Text may have a stray one, and a crash leaves zeros at its end. */
bool pep_has_control_bytes(span head) {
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

static const char *binary_kind(const text_file *file) {
    const span start = pep_text_raw_start(file);
    const bool has_controls = pep_has_control_bytes(pep_text_head(file));
    for (size_t i = 0; i < COUNT_OF(SIGNATURES); i++) {
        const size_t at = SIGNATURES[i].at;
        if (span_length(start) > at && (!at || has_controls) &&
            pep_span_starts_with((span){start.start + at, start.end}, SIGNATURES[i].bytes)) {
            return SIGNATURES[i].what;
        }
    }
    for (size_t i = 0; i < COUNT_OF(RECOGNISED); i++) {
        if (RECOGNISED[i].recognise(start)) {
            return RECOGNISED[i].what;
        }
    }
    return has_controls ? "not text, nor a known format of recording" : NULL;
}

pep_status pep_require_text(const text_file *file, pep_io_error *error) {
    const char *kind = binary_kind(file);
    return kind ? MALFORMED(error, "%s: this is %s", pep_text_name(file), kind) : PEP_OK;
}
