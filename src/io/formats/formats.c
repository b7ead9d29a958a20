/* Finds out which format a file has, and opens it. */
#include "io/formats/formats.h"

#include "io/binary.h"
#include "io/path.h"
#include "numeric.h"
#include "switches.h"

#include <stdio.h>

static const struct {
    binary_recogniser *recognise;
    binary_opener *open; /* null if this build lacks its library */
    const char *name, *library;
} BINARY_FORMATS[] = {
    {pep_edf_recognise, pep_edf_open, "EDF", NULL},
    {pep_acq_recognise, pep_acq_open, "AcqKnowledge", NULL},
#if PEP_WITH_MATIO
    {pep_mat_recognise, pep_mat_open, "MATLAB", NULL},
#else
    {pep_mat_recognise, NULL, "MATLAB", "libmatio"},
#endif
#if PEP_WITH_EXPAT
    {pep_xdf_recognise, pep_xdf_open, "XDF", NULL},
#else
    {pep_xdf_recognise, NULL, "XDF", "Expat"},
#endif
};

#if PEP_WITH_CJSON
#define NEEDS_CJSON(opener) opener
#else
#define NEEDS_CJSON(opener) lack_cjson

static pep_status lack_cjson(source **opened, text_file *file, const pep_io_config *config,
                             pep_io_error *error) {
    (void)opened;
    (void)config;
    const pep_status status =
        LEFT_OUT(error, pep_text_name(file), "OpenSignals or BIDS files", "cJSON");
    pep_text_close(file);
    return status;
}
#endif

static const struct {
    text_recogniser *recognise;
    text_opener *open;
} TEXT_FORMATS[] = {{pep_opensignals_recognise, NEEDS_CJSON(pep_opensignals_open)},
                    {pep_labchart_recognise, pep_labchart_open},
                    {pep_brainvision_recognise, pep_brainvision_open},
                    {pep_acq_text_recognise, pep_acq_text_open},
                    {pep_mindware_recognise, pep_mindware_open},
                    {pep_vu_ams_recognise, pep_vu_ams_open},
                    {pep_samples_recognise, pep_samples_open},
                    {pep_wfdb_recognise, pep_wfdb_open},
                    {pep_bids_recognise, NEEDS_CJSON(pep_bids_open)}};

/* A recording of several files may be named by any of them, and a WFDB record without an ending. */
static const struct {
    const char *given, *opened;
} MAIN_FILES[] = {{".dat", ".hea"},   {".mat", ".hea"},     {".dat", ".vhdr"}, {".eeg", ".vhdr"},
                  {".vmrk", ".vhdr"}, {".json", ".tsv.gz"}, {".json", ".tsv"}, {"", ".hea"}};

static const char *main_file(const char *path, char other[PATH_BYTES]) {
    const size_t length = strlen(path);
    for (size_t i = 0; i < COUNT_OF(MAIN_FILES) && length < PATH_BYTES / 2; i++) {
        const size_t ending = strlen(MAIN_FILES[i].given);
        const bool applies =
            ending ? length > ending && !strcmp(path + length - ending, MAIN_FILES[i].given)
                   : !pep_is_file(path);
        (void)snprintf(other, PATH_BYTES, "%.*s%s", applies ? (int)(length - ending) : 0, path,
                       MAIN_FILES[i].opened);
        if (applies && pep_is_file(other)) {
            return other;
        }
    }
    return path;
}

static pep_status open_binary(source **opened, size_t format, byte_file *file,
                              const pep_io_config *config, pep_io_error *error) {
    const pep_status status =
        BINARY_FORMATS[format].open
            ? pep_bytes_make_seekable(file, error)
            : LEFT_OUT(error, pep_bytes_name(file), BINARY_FORMATS[format].name,
                       BINARY_FORMATS[format].library);
    if (status != PEP_OK) {
        pep_bytes_close(file);
        return status;
    }
    return BINARY_FORMATS[format].open(opened, file, config, error);
}

static pep_status open_text(source **opened, byte_file *bytes, const pep_io_config *config,
                            pep_io_error *error) {
    text_file *file = NULL;
    pep_status status = pep_text_adopt(&file, bytes, error);
    status = status == PEP_OK ? pep_require_text(file, error) : status;
    if (status != PEP_OK) {
        pep_text_close(file);
        return status;
    }
    for (size_t i = 0; i < COUNT_OF(TEXT_FORMATS); i++) {
        if (TEXT_FORMATS[i].recognise(file)) {
            return TEXT_FORMATS[i].open(opened, file, config, error);
        }
    }
    return pep_plain_table_open(opened, file, config, error);
}

pep_status pep_source_open(source **opened, const char *path, const pep_io_config *config,
                           pep_io_error *error) {
    char other[PATH_BYTES];
    byte_file *file = NULL;
    const pep_status status = pep_bytes_open(&file, main_file(path, other), error);
    if (status != PEP_OK) {
        pep_bytes_close(file);
        return status;
    }
    for (size_t i = 0; i < COUNT_OF(BINARY_FORMATS); i++) {
        if (BINARY_FORMATS[i].recognise(pep_bytes_start(file))) {
            return open_binary(opened, i, file, config, error);
        }
    }
    return open_text(opened, file, config, error);
}
