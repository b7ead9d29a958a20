/* Running the parts of a study side by side, each in a process of its own. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include "args/command.h"

void batch_run(const arguments *args);

#endif
