/* Fills a ring of slots on a second thread, for the first to take in order. All that the libraries
 * know of threads is here. Where no thread can be had, each slot is filled when it is taken. */
#ifndef PEP_ANALYSIS_PRODUCER_H
#define PEP_ANALYSIS_PRODUCER_H

#include "switches.h"

#include <stdbool.h>

#if PEP_WITH_THREADS
#include <pthread.h>
#endif

enum { PRODUCER_SLOTS = 4 };

/* Returns false for the last. */
typedef bool (*pep_slot_filler)(size_t slot, void *context);

typedef struct {
    pep_slot_filler fill;
    void *context;
    size_t filled, asked_for; /* since the start; the last that was asked for is still in use */
    bool has_thread, is_stopped;
#if PEP_WITH_THREADS
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
#endif
} pep_producer;

void pep_producer_start(pep_producer *self, pep_slot_filler fill, void *context);

/* Gives back the slot that was taken before, and waits for the next. Not after the last. */
size_t pep_producer_take(pep_producer *self);

/* Waits until no slot is being filled. It may be called on a producer of zeros. */
void pep_producer_stop(pep_producer *self);

#endif
