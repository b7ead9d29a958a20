/* Labels files (docs/formats.md), read and merged into one row for each beat. */
#ifndef PEP_ANALYSIS_LABEL_SET_H
#define PEP_ANALYSIS_LABEL_SET_H

#include "screenshot.h"

enum {
    LABELS_FORMAT_VERSION = 1,
    /* A mark belongs to the R that it is this near to. Flow may start a little before a late R. */
    ONSET_BEFORE_R_MS = 50,
    ONSET_AFTER_R_MS = 300
};

typedef struct {
    const char *image;
    double px_per_second;
    double x_r_px, detector_px; /* NaN if unknown */
} pep_labelled_beat;

typedef struct {
    const char **labellers; /* their files */
    size_t labeller_count;
    pep_labelled_beat *beats; /* that a labeller or the detector marked, by picture and column */
    size_t beat_count;
    double *marks_ms; /* from column 0: for each beat, one for each labeller; NaN for none */
} pep_label_set;

/* With `shots`, the scale, R and the detector's onsets are theirs; otherwise the files'. */
pep_label_set pep_label_set_read(pep_job *job, const pep_screenshot *shots, size_t count);

#endif
