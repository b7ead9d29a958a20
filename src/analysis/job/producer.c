#include "producer.h"

#include "system.h"

#if PEP_WITH_THREADS

#include <signal.h>

static void *produce(void *argument) {
    pep_producer *self = argument;
    const pep_locale locale = pep_locale_enter();
    pthread_mutex_lock(&self->lock);
    for (bool more = true; more && !self->is_stopped;) {
        if (self->filled + 1 == self->asked_for + PRODUCER_SLOTS) {
            pthread_cond_wait(&self->changed, &self->lock);
            continue;
        }
        pthread_mutex_unlock(&self->lock);
        more = self->fill(self->filled % PRODUCER_SLOTS, self->context);
        pthread_mutex_lock(&self->lock);
        self->filled++;
        pthread_cond_signal(&self->changed);
    }
    pthread_mutex_unlock(&self->lock);
    pep_locale_leave(locale);
    return NULL;
}

/* Signals are blocked in it, so that the program's handlers run only in its own threads. */
static bool create_thread(pep_producer *self) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    self->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    self->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const bool created = pthread_create(&self->thread, NULL, produce, self) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return created;
}

static void await_slot(pep_producer *self) {
    pthread_mutex_lock(&self->lock);
    self->asked_for++;
    pthread_cond_signal(&self->changed);
    while (self->filled < self->asked_for) {
        pthread_cond_wait(&self->changed, &self->lock);
    }
    pthread_mutex_unlock(&self->lock);
}

static void end_thread(pep_producer *self) {
    pthread_mutex_lock(&self->lock);
    self->is_stopped = true;
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
    pthread_join(self->thread, NULL);
    pthread_cond_destroy(&self->changed);
    pthread_mutex_destroy(&self->lock);
}

#endif

void pep_producer_start(pep_producer *self, pep_slot_filler fill, void *context) {
    *self = (pep_producer){.fill = fill, .context = context};
#if PEP_WITH_THREADS
    self->has_thread = create_thread(self);
#endif
}

size_t pep_producer_take(pep_producer *self) {
#if PEP_WITH_THREADS
    if (self->has_thread) {
        await_slot(self);
        return (self->asked_for - 1) % PRODUCER_SLOTS;
    }
#endif
    self->fill(0, self->context);
    return 0;
}

void pep_producer_stop(pep_producer *self) {
#if PEP_WITH_THREADS
    if (self->has_thread) {
        end_thread(self);
    }
#endif
    self->has_thread = false;
}
