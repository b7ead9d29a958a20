#include "mcp4022_model.h"

/* The least times, in whole microseconds. Unlike the commands, they have not been checked against
 * the data sheet. */
enum { CS_LOW_US = 5, CS_TO_FIRST_STEP_US = 3, BETWEEN_EDGES_US = 1 };

enum { TOP_WIPER = 63 };

pep_mcp4022_model pep_mcp4022_model_new(unsigned wiper) {
    return (pep_mcp4022_model){.wiper = wiper, .cs = true};
}

static bool follows_an_edge(const pep_mcp4022_model *chip, uint64_t now_us) {
    return now_us - chip->cs_edge_us < BETWEEN_EDGES_US ||
           now_us - chip->ud_edge_us < BETWEEN_EDGES_US;
}

void pep_mcp4022_model_set_cs(pep_mcp4022_model *chip, bool high, uint64_t now_us) {
    if (high == chip->cs) {
        return;
    }
    chip->timing_faults +=
        follows_an_edge(chip, now_us) || (high && now_us - chip->cs_edge_us < CS_LOW_US);
    if (high) { /* the second case is the data sheet's "write wiper setting to EEPROM" */
        chip->eeprom_writes += chip->ud != chip->upward || (chip->upward && !chip->stepped);
    } else {
        chip->selections++;
        chip->upward = chip->ud;
        chip->stepped = false;
    }
    chip->cs = high;
    chip->cs_edge_us = now_us;
}

static void step(pep_mcp4022_model *chip) {
    chip->stepped = true;
    if (chip->upward) {
        chip->wiper += chip->wiper < TOP_WIPER;
    } else {
        chip->wiper -= chip->wiper > 0;
    }
}

void pep_mcp4022_model_set_ud(pep_mcp4022_model *chip, bool high, uint64_t now_us) {
    if (high == chip->ud) {
        return;
    }
    if (!chip->cs) {
        chip->timing_faults += follows_an_edge(chip, now_us) ||
                               (high && now_us - chip->cs_edge_us < CS_TO_FIRST_STEP_US);
        if (high) {
            step(chip);
        }
    }
    chip->ud = high;
    chip->ud_edge_us = now_us;
}
