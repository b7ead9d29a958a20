/* An MCP4022 as its data sheet (Microchip DS21945E) describes it, seen from its two pins. */
#ifndef PEP_HOST_MCP4022_MODEL_H
#define PEP_HOST_MCP4022_MODEL_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    unsigned wiper;         /* 0 to 63 */
    unsigned eeprom_writes; /* so far */
    unsigned timing_faults; /* edges that came too soon */
    unsigned selections;    /* times that CS fell */

    bool cs, ud;
    bool upward, stepped; /* in this selection */
    uint64_t cs_edge_us, ud_edge_us;
} pep_mcp4022_model;

/* A chip just powered, with CS pulled high and `wiper` in its EEPROM. */
pep_mcp4022_model pep_mcp4022_model_new(unsigned wiper);

void pep_mcp4022_model_set_cs(pep_mcp4022_model *chip, bool high, uint64_t now_us);

void pep_mcp4022_model_set_ud(pep_mcp4022_model *chip, bool high, uint64_t now_us);

#endif
