/* What the two halves of the EDF reader share. */
#ifndef PEP_IO_EDF_H
#define PEP_IO_EDF_H

#include "io/source_binary.h"

typedef struct {
    uint64_t at; /* in each record */
    uint64_t per_record;
    bool is_scaled;
    double gain, zero;
    size_t pauses_passed;
} edf_signal;

typedef struct {
    uint64_t record; /* the first after it */
    double paused_s; /* in this pause and all before it */
} edf_pause;

typedef struct {
    binary_source binary;
    number_type type;
    size_t signal_count; /* those of annotations too */
    uint64_t data_at, record_size, record_count;
    double record_s;
    bool may_break;       /* it says that it is discontinuous */
    double first_onset_s; /* after the start in the header */
    edf_signal signals[PEP_IO_MAX_COLUMNS], annotations[PEP_IO_MAX_COLUMNS];
    size_t annotation_count;
    edf_pause *pauses;
    size_t pause_count;
} edf_source;

/* Goes through all records for their events, and for the pauses between them. */
pep_status pep_edf_read_annotations(edf_source *self, pep_io_error *error);

#endif
