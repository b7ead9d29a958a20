/* The MCP4022, a rheostat of 64 steps that cannot be read back. Its EEPROM is never written. */
#ifndef PEP_FIRMWARE_MCP4022_H
#define PEP_FIRMWARE_MCP4022_H

#include "port.h"

typedef struct {
    pep_pin cs, ud;
    uint8_t step;
} pep_mcp4022;

/* Runs the wiper from wherever it is against its lower end, so that its place is known. */
pep_mcp4022 pep_mcp4022_home(const pep_port *port, pep_pin cs, pep_pin ud);

/* Moves the wiper to `step`, which is under PEP_GAIN_STEPS. False if it was there. */
bool pep_mcp4022_move(pep_mcp4022 *chip, const pep_port *port, uint8_t step);

#endif
