/* What each channel of a source holds, read at its own rate. */
#ifndef PEP_IO_SURVEY_H
#define PEP_IO_SURVEY_H

#include "io/source.h"

typedef struct {
    pep_survey_callback on_progress; /* or null */
    void *context;
    size_t done, total; /* channels of the recording */
} survey_progress;

/* Writes one survey for each of the source's channels. */
pep_status pep_source_survey(source *self, pep_channel_survey *surveys, survey_progress *progress,
                             pep_io_error *error);

#endif
