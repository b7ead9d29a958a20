/* Places a device's decoded messages on one clock, and counts what is missing between them. */
#ifndef PEP_LINK_TIMELINE_H
#define PEP_LINK_TIMELINE_H

#include "pep/receiver.h"

typedef struct {
    pep_device_status opening; /* its first status, which has its settings */
    double start_s;            /* the time of its sample 0 */
    uint64_t first;            /* where the receiver joined it */
    uint64_t position;         /* where the next packet starts, if none is lost */
    uint64_t delivered;        /* the end of the last block */
    int64_t last_r;            /* the last beat's sample */
    uint32_t beats_known;      /* received, counted as lost, or from before joining */
    bool open;                 /* false: packets and beats cannot be placed */
} timeline_stream;

/* Starts as all zero but for the callbacks. */
typedef struct {
    pep_receiver_callbacks callbacks;
    pep_link_counts counts;
    timeline_stream stream;
    pep_device_status latest; /* all zero before the first status since power-on */
    double power_on_s;        /* the time of the device's uptime 0 */
} timeline;

void pep_timeline_restart(timeline *self);

/* Whether `status` cannot follow the latest one, unless the device has restarted. */
bool pep_timeline_goes_back(const timeline *self, const pep_device_status *status);

void pep_timeline_status(timeline *self, const pep_device_status *status);

/* `frame` says where the packet belongs. If it is null, the packet follows the last one. */
void pep_timeline_packet(timeline *self, const int16_t *codes, const pep_frame *frame);

void pep_timeline_beat(timeline *self, const pep_beat *beat, uint8_t stream);

#endif
