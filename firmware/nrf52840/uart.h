/* UARTE0 at 1 Mbaud, by DMA both ways. It also takes TIMER1 and PPI channel 3. */
#ifndef NRF52840_UART_H
#define NRF52840_UART_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define UART_IRQ 2 /* rises when a byte has come, and when a transfer has ended */

/* Needs the clock. */
void uart_start(void);

/* Lowers the interrupt line. */
void uart_acknowledge(void);

/* Starts to send bytes that lie in RAM and stay as they are meanwhile. False while busy. */
bool uart_send(const uint8_t *bytes, size_t length);

/* Copies up to `capacity` received bytes and returns their number. A backlog too long for the
 * receive buffer is dropped. */
size_t uart_receive(uint8_t *bytes, size_t capacity);

#endif
