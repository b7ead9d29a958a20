/* The Doppler screenshot of a simulated recording. */
#ifndef CLI_SIMULATED_SCREENSHOT_H
#define CLI_SIMULATED_SCREENSHOT_H

#include "args/command.h"
#include "pep/simulator.h"

extern const option SIMULATED_SCREENSHOT_OPTIONS[];

/* Writes the outputs that --screenshot and --screenshot-truth name, if any. */
void simulated_screenshot_write(const arguments *args, const pep_simulator_config *person,
                                double duration_s);

#endif
