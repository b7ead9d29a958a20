/* Sleep without interrupt handlers: a line that becomes pending wakes the core though it is masked.
 *
 * A loop lowers the lines, calls sleep_prepare(), does its work, and calls sleep_until_interrupt().
 * Whatever happens after sleep_prepare() ends that sleep, or prevents it.
 */
#ifndef NRF52840_SLEEP_H
#define NRF52840_SLEEP_H

#include <stdint.h>

/* `lines` has a bit for each interrupt number. */
void sleep_prepare(uint32_t lines);

/* May also return for no reason. */
void sleep_until_interrupt(uint32_t lines);

#endif
