/* Names for the recordings of a batch, so that no two write the same file. */
#ifndef CLI_BATCH_NAMES_H
#define CLI_BATCH_NAMES_H

#include "batch_plan.h"

/* Names the items that the user did not: by their first file, with as many of its folders as tell
 * them apart, or else with a number. Fails if the user gave one name twice. */
void batch_name_items(batch_item *items, size_t count);

#endif
