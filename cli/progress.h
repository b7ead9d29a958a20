/* A progress bar on standard error, if that is a terminal and the work takes a while. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

/* `share` is 0 to 1, or NaN if unknown; `seconds` of the recording have been read. */
void progress_show(double share, double seconds);

/* Clears the bar, so that something else can be written. */
void progress_clear(void);

#endif
