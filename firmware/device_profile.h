/* The profile's commands. Each leaves its answer due, for pep_report_answer_if_due(). */
#ifndef PEP_FIRMWARE_DEVICE_PROFILE_H
#define PEP_FIRMWARE_DEVICE_PROFILE_H

#include "device_state.h"

void pep_transfer_take_piece(pep_device *device, const pep_profile_piece *piece);

/* Makes the pieces the given profile, if they are `size` bytes of a whole one for the sensor. */
void pep_transfer_use(pep_device *device, uint16_t size);

void pep_transfer_clear(pep_device *device);

void pep_transfer_read(pep_device *device, uint16_t offset);

/* Forgets a transfer whose client has gone. The given profile stays. */
void pep_transfer_abandon(pep_device *device);

#endif
