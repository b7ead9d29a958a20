/* Labels files (docs/formats.md), read and merged into one row for each beat. */
#ifndef CLI_LABEL_SET_H
#define CLI_LABEL_SET_H

#include "screenshot.h"

enum {
    LABELS_FORMAT_VERSION = 1,
    /* A mark belongs to the R that it is this near to. Flow may start a little before a late R. */
    ONSET_BEFORE_R_MS = 50,
    ONSET_AFTER_R_MS = 300
};

typedef struct {
    char *image;
    double px_per_second;
    double x_r_px, detector_px; /* NaN if unknown */
} labelled_beat;

typedef struct {
    const char **labellers; /* their files */
    size_t labeller_count;
    labelled_beat *beats; /* that a labeller or the detector marked, by picture and column */
    size_t beat_count;
    double *marks_ms; /* from column 0: for each beat, one for each labeller; NaN for none */
} label_set;

/* With `shots`, the scale, R and the detector's onsets are theirs; otherwise the files'. */
label_set label_set_read(const arguments *args, const screenshot *shots, size_t count);
void label_set_free(label_set *set);

/* What a labels file calls a picture: its name, with folders only if another has the same. */
const char *label_image_name(const screenshot *shots, size_t count, size_t index);

#endif
