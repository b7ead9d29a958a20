/* A receiver whose callbacks check what receiver.h promises of samples and beats. */
#ifndef TESTS_FUZZ_CLIENT_H
#define TESTS_FUZZ_CLIENT_H

#include "pep/receiver.h"

typedef struct {
    pep_receiver *receiver;
    void *memory;
    uint32_t segment;
    uint64_t next_sample;
    double time_s;
} client;

/* It must not move until it is closed. */
void client_open(client *self);

/* Returns the last counts. */
pep_link_counts client_close(client *self);

#endif
