/* What each format offers. An `_open` takes over its file, and the source that it creates must be
 * closed even on failure. */
#ifndef PEP_IO_FORMATS_H
#define PEP_IO_FORMATS_H

#include "io/source.h"

/* A binary format is known by the file's first bytes, and is given a seekable file. */
typedef bool binary_recogniser(span start);
typedef pep_status binary_opener(source **opened, byte_file *file, const pep_io_config *config,
                                 pep_io_error *error);

binary_recogniser pep_acq_recognise, pep_edf_recognise, pep_mat_recognise, pep_xdf_recognise;
binary_opener pep_acq_open, pep_edf_open, pep_mat_open, pep_xdf_open;

typedef bool text_recogniser(const text_file *file);
typedef pep_status text_opener(source **opened, text_file *file, const pep_io_config *config,
                               pep_io_error *error);

text_recogniser pep_acq_text_recognise, pep_bids_recognise, pep_brainvision_recognise,
    pep_labchart_recognise, pep_mindware_recognise, pep_opensignals_recognise,
    pep_samples_recognise, pep_vu_ams_recognise, pep_wfdb_recognise;
text_opener pep_acq_text_open, pep_bids_open, pep_brainvision_open, pep_labchart_open,
    pep_mindware_open, pep_opensignals_open, pep_plain_table_open, pep_samples_open,
    pep_vu_ams_open, pep_wfdb_open;

#endif
