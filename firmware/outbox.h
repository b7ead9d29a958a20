/* Messages that wait for the link, in order, and framed if the link is serial. */
#ifndef PEP_FIRMWARE_OUTBOX_H
#define PEP_FIRMWARE_OUTBOX_H

#include "port.h"

enum { OUTBOX_SLOTS = 12 }; /* one of them holds what the port may still be reading */

/* Starts as all zero. */
typedef struct {
    uint8_t slots[OUTBOX_SLOTS][PEP_FRAME_MAX_BYTES];
    uint16_t lengths[OUTBOX_SLOTS];
    unsigned first, count;
    uint32_t sequence;
} pep_outbox;

/* How many more messages fit. */
unsigned pep_outbox_room(const pep_outbox *outbox);

/* Adds a message, for which there must be room, and gives it its sequence number. */
void pep_outbox_add(pep_outbox *outbox, const pep_port *port, pep_frame frame);

/* Hands the port as many messages as it takes. */
void pep_outbox_send(pep_outbox *outbox, const pep_port *port);

void pep_outbox_clear(pep_outbox *outbox);

#endif
