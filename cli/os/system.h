/* Small services of the operating system. */
#ifndef CLI_SYSTEM_H
#define CLI_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

/* Seconds on a clock that nobody sets. */
double system_clock_s(void);
bool system_stderr_is_terminal(void);
size_t system_processors(void);

typedef enum { PATH_FREE, PATH_FILE, PATH_OTHER } path_kind;

/* A link is not followed. */
path_kind system_path_kind(const char *path);

/* A limit on a file's size is then a write error, like a full disk. */
void system_ignore_size_limit(void);

/* From now on Ctrl-C and its like only make system_interrupted() true, and a closed pipe does not
 * end the program. */
void system_note_interruptions(void);
bool system_interrupted(void);

#endif
