/* Tasks in processes of their own, so that one that fails or crashes takes no other with it. */
#ifndef CLI_WORKERS_H
#define CLI_WORKERS_H

#include <stddef.h>

/* The strings are valid during `on_end` only. */
typedef struct {
    int exit_status;
    int signal_number; /* that ended it; 0 if it exited */
    const char *signal_name;
    const char *printed;  /* its standard output */
    const char *messages; /* its standard error */
} task_end;

typedef struct {
    size_t count;
    int (*run)(size_t index, void *context); /* in the new process; gives its exit status */
    void (*on_end)(size_t index, const task_end *end, void *context); /* in this one */
    void *context;
} task_list;

/* From this call to the next, Ctrl-C and its like wait, so that the caller can tidy up. The second
 * ends the program if one has come. */
void workers_hold_signals(void);
void workers_release_signals(void);

/* Runs the tasks, `most_at_once` at a time, while signals are held. They end in any order. If a
 * signal comes, the running ones are killed and the rest are left out. */
void workers_run(const task_list *tasks, size_t most_at_once);

#endif
