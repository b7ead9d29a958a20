/* A batch of blocks belongs to one thread at a time, and so do the notes that come with it. */
#include "read_ahead.h"

#include "analysis/job/producer.h"
#include "feed.h"

#include <string.h>

/* About a millisecond of reading, beside which waking a thread costs little. */
enum { BATCH_BLOCKS = 16 };

typedef struct {
    pep_block block;
    const float *channels[MOST_SELECTED];
    float *samples;
    size_t room;          /* for each channel */
    size_t warning_count; /* of its batch, once it had been read */
} block_copy;

typedef struct {
    pep_job *notes; /* holds its samples, its warnings, and the error that ended it */
    block_copy blocks[BATCH_BLOCKS];
    size_t count, given, warnings_given;
    bool is_last;
} batch;

struct pep_read_ahead {
    pep_job *job, **listener;
    pep_recording *files;
    size_t channel_count;
    pep_producer reader;
    batch batches[PRODUCER_SLOTS], *at_hand;
};

static bool copy_block(pep_job *owner, pep_block block, size_t channel_count, block_copy *copy) {
    if (block.count > copy->room) {
        pep_release(copy->samples);
        copy->samples = pep_allocate(owner, channel_count * block.count, sizeof(float));
        copy->room = block.count;
    }
    for (size_t i = 0; pep_ok(owner) && block.count && i < channel_count; i++) {
        copy->channels[i] =
            memcpy(copy->samples + i * block.count, block.samples[i], block.count * sizeof(float));
    }
    copy->block = block;
    copy->block.samples = copy->channels;
    return pep_ok(owner);
}

/* On the second thread. */
static bool read_batch(size_t slot, void *context) {
    pep_read_ahead *self = context;
    batch *into = &self->batches[slot];
    into->count = into->given = 0;
    *self->listener = into->notes;
    while (!into->is_last && into->count < BATCH_BLOCKS) {
        block_copy *copy = &into->blocks[into->count++];
        pep_block block;
        pep_io_error error;
        const pep_status status = pep_recording_read(self->files, &block, &error);
        into->is_last = !pep_require_read(into->notes, status, &error) ||
                        !copy_block(into->notes, block, self->channel_count, copy) || !block.count;
        copy->warning_count = into->notes->warning_count;
    }
    return !into->is_last;
}

static void close_batches(void *object) {
    pep_read_ahead *self = object;
    pep_producer_stop(&self->reader);
    *self->listener = self->job;
    for (size_t i = 0; i < COUNT_OF(self->batches); i++) {
        pep_job_free(self->batches[i].notes);
    }
}

pep_read_ahead *pep_read_ahead_start(pep_job **listener, pep_recording *files,
                                     size_t channel_count) {
    pep_job *job = *listener;
    pep_read_ahead *self = pep_allocate_closing(job, sizeof *self, close_batches);
    if (!self) {
        return NULL;
    }
    *self = (pep_read_ahead){
        .job = job, .listener = listener, .files = files, .channel_count = channel_count};
    for (size_t i = 0; i < COUNT_OF(self->batches); i++) {
        self->batches[i].notes = pep_job_without_task();
        if (!pep_require(job, self->batches[i].notes ? PEP_OK : PEP_ERROR_MEMORY)) {
            pep_release(self);
            return NULL;
        }
    }
    pep_producer_start(&self->reader, read_batch, self);
    return self;
}

bool pep_read_ahead_next(pep_read_ahead *self, pep_block *block) {
    if (!self->at_hand || self->at_hand->given == self->at_hand->count) {
        self->at_hand = &self->batches[pep_producer_take(&self->reader)];
    }
    batch *from = self->at_hand;
    const block_copy *copy = &from->blocks[from->given++];
    for (; from->warnings_given < copy->warning_count; from->warnings_given++) {
        const pep_warning *warning = &from->notes->warnings[from->warnings_given];
        pep_warn(self->job, warning->code, "%s", warning->sentence);
    }
    if (from->given == from->count) {
        pep_adopt_error(self->job, from->notes);
    }
    *block = copy->block;
    return pep_ok(self->job);
}

void pep_read_ahead_stop(pep_read_ahead *self) {
    pep_release(self);
}
