/* Pieces gather in a buffer of their own, and are copied to where the estimator reads only once
 * they have proved whole. So a transfer that fails leaves the earlier profile in force. */
#include "device_profile.h"

#include "device_stream.h"

#include <string.h>

static pep_profile_state state_of(const pep_device *device) {
    if (!device->given.size) {
        return PEP_PROFILE_NOT_GIVEN;
    }
    return device->given_sensor == device->wanted.sensor ? PEP_PROFILE_GIVEN
                                                         : PEP_PROFILE_SET_ASIDE;
}

static void answer(pep_device *device, pep_opcode opcode, uint16_t value,
                   pep_profile_result result) {
    device->answer = (pep_profile_answer){.opcode = opcode,
                                          .result = result,
                                          .state = state_of(device),
                                          .size = device->transfer.size,
                                          .piece.offset = value};
    device->answer_due = true;
}

static void turn_transfer(pep_device *device, bool outgoing) {
    if (device->transfer_is_outgoing != outgoing) {
        device->transfer_is_outgoing = outgoing;
        device->transfer.size = 0;
    }
}

/* A piece may go back, so that one whose answer was lost can be sent again. */
void pep_transfer_take_piece(pep_device *device, const pep_profile_piece *piece) {
    profile_buffer *transfer = &device->transfer;
    turn_transfer(device, false);
    const bool follows = piece->offset <= transfer->size;
    if (follows) {
        memcpy(transfer->bytes + piece->offset, piece->bytes, piece->count);
        transfer->size = (uint16_t)(piece->offset + piece->count);
    }
    answer(device, PEP_OP_PROFILE_PIECE, piece->offset,
           follows ? PEP_PROFILE_DONE : PEP_PROFILE_INCOMPLETE);
}

/* A stream's beats all have one profile, so a change ends a stream that has beats. */
static void give_transfer(pep_device *device) {
    const profile_buffer *transfer = &device->transfer;
    profile_buffer *given = &device->given;
    if (given->size == transfer->size && !memcmp(given->bytes, transfer->bytes, given->size)) {
        return;
    }
    const bool restarts = device->estimator != NULL;
    if (restarts) {
        pep_stream_stop(device); /* its last beats still read the old bytes */
    }
    memcpy(given->bytes, transfer->bytes, transfer->size);
    given->size = transfer->size;
    device->given_sensor = device->wanted.sensor;
    if (restarts) {
        pep_stream_apply_settings(device);
        pep_stream_start(device);
    }
}

static pep_profile_result check_transfer(const pep_device *device, uint16_t size) {
    pep_profile_info info;
    if (device->transfer.size != size) {
        return PEP_PROFILE_INCOMPLETE;
    }
    if (pep_profile_describe(device->transfer.bytes, size, &info) != PEP_OK) {
        return PEP_PROFILE_DAMAGED;
    }
    return info.sensor == device->wanted.sensor ? PEP_PROFILE_DONE : PEP_PROFILE_OTHER_SENSOR;
}

void pep_transfer_use(pep_device *device, uint16_t size) {
    turn_transfer(device, false);
    const pep_profile_result result = check_transfer(device, size);
    if (result == PEP_PROFILE_DONE) {
        give_transfer(device);
    }
    answer(device, PEP_OP_PROFILE_USE, size, result);
}

void pep_transfer_clear(pep_device *device) {
    device->transfer.size = 0;
    give_transfer(device);
    answer(device, PEP_OP_PROFILE_CLEAR, 0, PEP_PROFILE_DONE);
}

/* The estimator's template changes with every beat, so all pieces are cut from one copy. */
static void copy_for_reading(pep_device *device) {
    size_t size = device->given.size;
    if (size) {
        memcpy(device->transfer.bytes, device->given.bytes, size);
    } else if (pep_estimator_profile(device->estimator, device->transfer.bytes, &size) != PEP_OK) {
        size = 0;
    }
    device->transfer.size = (uint16_t)size;
}

void pep_transfer_read(pep_device *device, uint16_t offset) {
    const profile_buffer *transfer = &device->transfer;
    turn_transfer(device, true);
    if (offset == 0) {
        copy_for_reading(device);
    }
    answer(device, PEP_OP_PROFILE_READ, offset,
           offset < transfer->size ? PEP_PROFILE_DONE : PEP_PROFILE_NOTHING_TO_READ);
    device->answer.piece = pep_profile_piece_at(transfer->bytes, transfer->size, offset);
}

void pep_transfer_abandon(pep_device *device) {
    device->transfer.size = 0;
    device->answer_due = false;
}
