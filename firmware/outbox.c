#include "outbox.h"

#include <string.h>

unsigned pep_outbox_room(const pep_outbox *outbox) {
    return OUTBOX_SLOTS - 1 - outbox->count;
}

void pep_outbox_add(pep_outbox *outbox, const pep_port *port, pep_frame frame) {
    const unsigned slot = (outbox->first + outbox->count++) % OUTBOX_SLOTS;
    frame.sequence = outbox->sequence++;
    if (port->serial) {
        outbox->lengths[slot] = (uint16_t)pep_frame_encode(&frame, outbox->slots[slot]);
    } else {
        memcpy(outbox->slots[slot], frame.message, frame.length);
        outbox->lengths[slot] = (uint16_t)frame.length;
    }
}

void pep_outbox_send(pep_outbox *outbox, const pep_port *port) {
    while (outbox->count && port->send(port->context, outbox->slots[outbox->first],
                                       outbox->lengths[outbox->first])) {
        outbox->first = (outbox->first + 1) % OUTBOX_SLOTS;
        outbox->count--;
    }
}

void pep_outbox_clear(pep_outbox *outbox) {
    outbox->count = 0;
}
