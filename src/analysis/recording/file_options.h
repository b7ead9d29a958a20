/* The options that a recording asks to be analysed with. */
#ifndef PEP_ANALYSIS_FILE_OPTIONS_H
#define PEP_ANALYSIS_FILE_OPTIONS_H

#include "feed.h"

/* Adds to the job's settings those that the call left open, apart from any in `unused`, which may
 * be null. Returns them as a line, or null if there are none. */
const char *pep_apply_file_options(const pep_feed *feed, const pep_rule *unused);

#endif
