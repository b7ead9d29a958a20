/* The pulses with which a stimulus program marks events on a channel of their own. */
#ifndef CLI_TRIGGER_H
#define CLI_TRIGGER_H

#include <stddef.h>

typedef struct {
    double first_sample, code;
} trigger_pulse;

typedef struct {
    trigger_pulse *pulses; /* null without a trigger; the caller frees it */
    size_t count;
    size_t next; /* the first that has not ended */
    double samples_wide;
} trigger;

/* From "SECONDS[:CODE],...", which may be null. Fails if it is not that. */
trigger trigger_from(const char *list, double rate_hz, double duration_s);

/* The code of the pulse at this sample, or 0. The samples must be asked for in order. */
double trigger_level(trigger *line, double sample);

#endif
