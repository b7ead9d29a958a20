/* The options that several subcommands have. Each is the setting of its name in pep::analysis. */
#ifndef CLI_SHARED_OPTIONS_H
#define CLI_SHARED_OPTIONS_H

#include "command.h"

extern const option CHANNEL_OPTIONS[], PPG_OPTIONS[], PULSE_OPTIONS[], RANGE_OPTIONS[];
extern const option PERIOD_OPTIONS[], MEASURE_OPTIONS[], METHOD_OPTIONS[], TRACKED_OPTIONS[],
    CLASSIC_OPTIONS[];
extern const option RECORDING_OPTIONS[], TABLE_OPTIONS[], SCREENSHOT_OPTIONS[], WAVE_OPTIONS[];

/* This one is the command's own. */
extern const option JSON_OPTIONS[];

#endif
