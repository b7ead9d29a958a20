/* The PPI: wires from events to tasks. */
#include "chip.h"

enum { CHEN = 0x500, CHENSET = 0x504, CHENCLR = 0x508, EEP = 0x510, TEP = 0x514 };
enum { CHANNELS = 20, CHANNEL_BYTES = 8, ALL_CHANNELS = 0xFFFFF };

static const register_range RANGES[] = {ONE_SETTING(CHENSET, ALL_CHANNELS),
                                        ONE_SETTING(CHENCLR, ALL_CHANNELS),
                                        {EEP, SETTING, 0xFFFFFFFC, 2 * CHANNELS, 4}};

static void on_write(chip_model *chip, unit_id unit, uint32_t offset, uint32_t value) {
    if (offset == CHENSET) {
        *chip_register(chip, unit, CHEN) |= value;
    } else if (offset == CHENCLR) {
        *chip_register(chip, unit, CHEN) &= ~value;
    }
}

void ppi_route(chip_model *chip, uint32_t event_address) {
    for (uint32_t enabled = *chip_register(chip, UNIT_PPI, CHEN); enabled; enabled &= enabled - 1) {
        const uint32_t channel = CHANNEL_BYTES * (uint32_t)__builtin_ctz(enabled);
        if (*chip_register(chip, UNIT_PPI, EEP + channel) == event_address) {
            chip_trigger(chip, *chip_register(chip, UNIT_PPI, TEP + channel));
        }
    }
}

const unit_model PPI_MODEL = {"PPI", REGISTERS(RANGES), on_write, NULL};
