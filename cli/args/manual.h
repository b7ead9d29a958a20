/* The commands and their options in other forms than the help, all from the same tables. */
#ifndef CLI_MANUAL_H
#define CLI_MANUAL_H

#include "command.h"

/* Prints the form that `word` asks for: --man, --bash-completion or --json. False for any other. */
bool manual_print(const char *word);

void manual_print_page(void);
void manual_print_completion(void);

#endif
