/* The SAADC, paced by a timer and writing to two buffers in turn, with no help from the CPU.
 *
 * It takes TIMER3, TIMER4 and PPI channels 0 to 2. The caller keeps the crystal oscillator running.
 * Each finished block raises the SAADC's interrupt line: a handler calls sampler_acknowledge() and
 * wakes whoever calls sampler_take(). All other calls come from one context at a time.
 */
#ifndef NRF52840_SAMPLER_H
#define NRF52840_SAMPLER_H

#include <stdbool.h>
#include <stdint.h>

#define SAMPLER_IRQ 7
#define SAMPLER_BLOCK_CODES 120 /* of all signals together: one sample packet */

typedef enum sampler_signals { SAMPLER_BCG, SAMPLER_ECG, SAMPLER_BOTH } sampler_signals;

typedef struct sampler_block {
    int16_t codes[SAMPLER_BLOCK_CODES]; /* 12 bits over the supply; if both, BCG first */
    uint32_t lost_before;               /* blocks overwritten since the last one taken */
} sampler_block;

/* Switches the battery's divider on, for good. Call it once, early. */
void sampler_init(void);

/* Starts, or starts again, at 20 to 10000 Hz. */
void sampler_start(uint32_t rate_hz, sampler_signals signals);

/* What the timer makes of that rate: its period is a whole number of cycles at 16 MHz. */
float sampler_true_rate_hz(uint32_t rate_hz);

/* Drops what has not been taken. Does nothing if stopped. */
void sampler_stop(void);

/* Lowers the interrupt line. Safe from any context. */
void sampler_acknowledge(void);

/* Copies the finished block, if there is one. A call later than one block's time loses blocks, but
 * never gives a torn one, and the count of those lost is exact. */
bool sampler_take(sampler_block *block);

/* The battery's voltage during the last block taken; 0 before the first. */
uint16_t sampler_battery_mv(void);

#endif
