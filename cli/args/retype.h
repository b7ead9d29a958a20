/* A call as it could be typed into a shell. */
#ifndef CLI_RETYPE_H
#define CLI_RETYPE_H

#include "command.h"
#include "pep/analysis.h"

/* The call in a new string, with those of the `added` settings that it has room for. */
char *retype_call(const arguments *args, const pep_fact *added);

#endif
