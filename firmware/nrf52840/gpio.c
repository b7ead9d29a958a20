#include "gpio.h"

#include "registers.h"

enum { PINS_PER_PORT = 32 };

static uint32_t port_of(unsigned pin) {
    return pin < PINS_PER_PORT ? P0 : P1;
}

static void configure(unsigned pin, uint32_t configuration) {
    REGISTER(port_of(pin), GPIO_PIN_CNF + 4 * (pin % PINS_PER_PORT)) = configuration;
}

void gpio_make_output(unsigned pin, bool high) {
    gpio_write(pin, high);
    configure(pin, GPIO_PIN_CNF_DIR_OUTPUT | GPIO_PIN_CNF_INPUT_DISCONNECT);
}

void gpio_make_pulled_up_input(unsigned pin) {
    configure(pin, GPIO_PIN_CNF_PULL_UP);
}

void gpio_write(unsigned pin, bool high) {
    REGISTER(port_of(pin), high ? GPIO_OUTSET : GPIO_OUTCLR) = 1U << (pin % PINS_PER_PORT);
}
