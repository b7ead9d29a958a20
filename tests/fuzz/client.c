#include "client.h"

#include "fuzz.h"

#include <math.h>
#include <stdlib.h>

static void check_block(const pep_sample_block *block, void *context) {
    client *self = context;
    PROMISE(block->count * (size_t)(!!block->bcg + !!block->ecg) == PEP_PACKET_CODES);
    PROMISE(isfinite(block->time_s) && block->time_s >= self->time_s);
    PROMISE(block->segment > self->segment || block->first_sample >= self->next_sample);
    self->segment = block->segment;
    self->next_sample = block->first_sample + block->count;
    self->time_s = block->time_s;
}

static void check_beat(const pep_beat *beat, double time_s, void *context) {
    (void)context;
    PROMISE(isfinite(time_s));
    check_text(pep_beat_status_string(beat->status));
}

static void check_answer(const pep_profile_answer *answer, void *context) {
    (void)context;
    const pep_profile_piece *piece = &answer->piece;
    PROMISE(piece->count <= sizeof piece->bytes && answer->size <= PEP_PROFILE_MAX_BYTES);
    PROMISE(!piece->count || piece->offset + piece->count <= answer->size);
}

void client_open(client *self) {
    const pep_receiver_callbacks callbacks = {.on_samples = check_block,
                                              .on_beat = check_beat,
                                              .on_profile = check_answer,
                                              .context = self};
    *self = (client){.memory = malloc(pep_receiver_size()), .time_s = -HUGE_VAL};
    PROMISE(pep_receiver_init(&self->receiver, self->memory, pep_receiver_size(), &callbacks) ==
            PEP_OK);
}

pep_link_counts client_close(client *self) {
    pep_link_counts counts;
    PROMISE(pep_receiver_counts(self->receiver, &counts) == PEP_OK);
    free(self->memory);
    return counts;
}
