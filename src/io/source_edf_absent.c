/* Takes the place of source_edf.c in a build without EDFlib. */
#include "io/source.h"

pep_status pep_edf_open(source **opened, text_file *file, const pep_io_config *config,
                        pep_io_error *error) {
    (void)opened;
    (void)config;
    const pep_status status =
        FAIL(PEP_ERROR_UNSUPPORTED, error,
             "%s: this build reads no EDF or BDF; use pep analyze, or export the signals as text",
             pep_text_name(file));
    pep_text_close(file);
    return status;
}
