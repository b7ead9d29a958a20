#include "mcp4022.h"

/* Each level is held this long: twice the longest of the minimum times, that of CS low. */
enum { HOLD_US = 10 };

static void drive(const pep_port *port, pep_pin pin, bool high) {
    port->set_pin(port->context, pin, high);
    port->delay_us(port->context, HOLD_US);
}

/* U/D's level when CS falls is the direction, and each rising edge is a step. CS must rise with U/D
 * back at that level, and after at least one step: anything else can write the EEPROM. */
static void send_steps(const pep_mcp4022 *chip, const pep_port *port, bool up, int count) {
    drive(port, chip->ud, up);
    drive(port, chip->cs, false);
    for (int i = 0; i < count; i++) {
        drive(port, chip->ud, !up);
        drive(port, chip->ud, up);
    }
    drive(port, chip->cs, true);
}

pep_mcp4022 pep_mcp4022_home(const pep_port *port, pep_pin cs, pep_pin ud) {
    const pep_mcp4022 chip = {.cs = cs, .ud = ud, .step = 0};
    drive(port, cs, true);
    send_steps(&chip, port, false, PEP_GAIN_STEPS - 1);
    return chip;
}

bool pep_mcp4022_move(pep_mcp4022 *chip, const pep_port *port, uint8_t step) {
    const int distance = step - chip->step;
    if (distance == 0) {
        return false;
    }
    send_steps(chip, port, distance > 0, distance > 0 ? distance : -distance);
    chip->step = step;
    return true;
}
