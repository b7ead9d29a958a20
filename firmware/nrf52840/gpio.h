/* Digital pins, numbered as in board.h. Safe from any context. */
#ifndef NRF52840_GPIO_H
#define NRF52840_GPIO_H

#include <stdbool.h>

/* Makes `pin` an output that is at its level from the first moment. */
void gpio_make_output(unsigned pin, bool high);

void gpio_make_pulled_up_input(unsigned pin);

void gpio_write(unsigned pin, bool high);

#endif
