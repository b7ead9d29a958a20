/* The options that describe a simulated person. */
#ifndef CLI_SIMULATION_H
#define CLI_SIMULATION_H

#include "args/command.h"
#include "pep/simulator.h"

extern const option SIMULATION_OPTIONS[];

pep_simulator_config simulation_config(const arguments *args);

#endif
