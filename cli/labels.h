/* Onsets that people marked in screenshots, merged and compared with the detector's. */
#ifndef CLI_LABELS_H
#define CLI_LABELS_H

#include "screenshot.h"

/* --labels FILE... */
extern const option LABEL_OPTIONS[];

/* Reads the files of --labels, one for each labeller. There may be no `shots`, if the files carry
 * the scale. Writes a row for each beat to `table`, unless that is null, and then the
 * summary, unless an output has taken standard output. */
void labels_compare(const arguments *args, const screenshot *shots, size_t count, FILE *table,
                    bool as_json);

#endif
