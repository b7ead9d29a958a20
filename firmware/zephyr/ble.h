/* The GATT service, for one client. Call these from one thread; none of them waits for the client.
 */
#ifndef PEP_ZEPHYR_BLE_H
#define PEP_ZEPHYR_BLE_H

#include "pep/link.h"

#include <zephyr/kernel.h>

typedef struct {
    uint8_t length;
    uint8_t bytes[PEP_PROFILE_COMMAND_BYTES + 1]; /* enough of a longer one to have it refused */
} ble_command;

/* Returns 0 or a negative errno. `wake` is given whenever there is reason to call the others. */
int ble_start(struct k_sem *wake);

/* Lets go of a client that has left, and advertises while there is none. Returns a bit for each
 * characteristic that can be notified: the client subscribes to it, and the MTU is large enough. */
unsigned ble_update(void);

/* Returns false if none waits. */
bool ble_take_command(ble_command *command);

/* As pep_port::send. */
bool ble_send(void *context, const uint8_t *bytes, size_t length);

#endif
