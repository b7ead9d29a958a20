/* The crystal oscillator, the time since power-on, and an alarm. It takes TIMER2. */
#ifndef NRF52840_CLOCK_H
#define NRF52840_CLOCK_H

#include <stdint.h>

#define CLOCK_ALARM_IRQ 10

/* Changes over to the crystal: the RC oscillator is too inexact for the samples and the UART. */
void clock_start(void);

/* Call it at least once an hour. */
uint32_t clock_now_ms(void);

/* Lowers the alarm's interrupt line, and has it rise again after this long. */
void clock_set_alarm(uint32_t delay_ms);

/* Waits at least this long. */
void clock_delay_us(uint32_t microseconds);

#endif
