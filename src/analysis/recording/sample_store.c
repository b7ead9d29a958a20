#include "sample_store.h"

#include "analysis/job/spool.h"

#include <math.h>
#include <string.h>

enum { SAMPLE_BYTES_IN_MEMORY = 1 << 20, PLACE_BYTES_IN_MEMORY = 1 << 18 };

#define NO_BLOCK SIZE_MAX

typedef struct {
    int64_t first, end;
    uint64_t offset; /* of its channels in `samples`, one after the other */
} block_place;

struct pep_sample_store {
    const pep_feed *feed;
    size_t channel_count, block_count;
    pep_spool *samples, *places;
    bool copies;
    size_t held; /* the block that was last handed out, or NO_BLOCK */
    block_place held_place;
    float *copy; /* of its samples */
    size_t longest;
    const float *channels[MOST_SELECTED];
};

pep_sample_store *pep_sample_store_create(const pep_feed *feed, size_t channel_count,
                                          bool derived) {
    pep_sample_store *store = pep_allocate(feed->job, 1, sizeof *store);
    if (store) {
        *store = (pep_sample_store){.feed = feed,
                                    .channel_count = channel_count,
                                    .copies = derived || feed->files,
                                    .held = NO_BLOCK,
                                    .samples = pep_spool_create(feed->job, SAMPLE_BYTES_IN_MEMORY),
                                    .places = pep_spool_create(feed->job, PLACE_BYTES_IN_MEMORY)};
    }
    return pep_ok(feed->job) ? store : NULL;
}

void pep_sample_store_add(pep_sample_store *store, const pep_block *block) {
    block_place place = {block->first_sample, block->first_sample + (int64_t)block->count, 0};
    for (size_t i = 0; store->copies && i < store->channel_count; i++) {
        const uint64_t offset =
            pep_spool_append(store->samples, block->samples[i], block->count * sizeof(float));
        place.offset = i ? place.offset : offset;
    }
    pep_spool_append(store->places, &place, sizeof place);
    store->block_count++;
}

static block_place place_of(pep_sample_store *store, size_t index) {
    block_place place = store->held_place;
    if (index != store->held) {
        pep_spool_read(store->places, (uint64_t)index * sizeof place, &place, sizeof place);
    }
    return place;
}

static bool fetch(pep_sample_store *store, block_place place) {
    const size_t count = (size_t)(place.end - place.first);
    const size_t channel_size = count * sizeof(float);
    if (count > store->longest) {
        pep_release(store->copy);
        store->copy = pep_allocate(store->feed->job, store->channel_count, channel_size);
        store->longest = count;
    }
    if (pep_ok(store->feed->job)) {
        pep_spool_read(store->samples, place.offset, store->copy,
                       store->channel_count * channel_size);
    }
    return pep_ok(store->feed->job);
}

bool pep_sample_store_block(pep_sample_store *store, size_t index, pep_block *block) {
    const pep_feed *feed = store->feed;
    if (index >= store->block_count) {
        return false;
    }
    const block_place place = place_of(store, index);
    *block = (pep_block){.first_sample = place.first,
                         .count = (size_t)(place.end - place.first),
                         .samples = store->channels,
                         .progress = (double)(index + 1) / (double)store->block_count};
    if (!pep_ok(feed->job) || (store->copies && index != store->held && !fetch(store, place))) {
        return false;
    }
    store->held = index;
    store->held_place = place;
    for (size_t i = 0; i < store->channel_count; i++) {
        store->channels[i] =
            store->copies ? store->copy + i * block->count : feed->arrays[i] + place.first;
    }
    return true;
}

static size_t first_block_ending_after(pep_sample_store *store, int64_t sample) {
    if (store->held_place.first <= sample && sample < store->held_place.end) {
        return store->held;
    }
    size_t low = 0;
    size_t high = store->block_count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (place_of(store, middle).end <= sample) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

void pep_sample_store_read(pep_sample_store *store, size_t channel, int64_t first, size_t count,
                           float *copy) {
    const int64_t end = first + (int64_t)count;
    for (size_t i = 0; i < count; i++) {
        copy[i] = NAN;
    }
    pep_block block;
    /* The next block is not fetched unless it is needed, as that would drop the one held. */
    for (size_t index = first_block_ending_after(store, first);
         index < store->block_count && place_of(store, index).first < end &&
         pep_sample_store_block(store, index, &block);
         index++) {
        const int64_t block_end = block.first_sample + (int64_t)block.count;
        const int64_t from = first > block.first_sample ? first : block.first_sample;
        const int64_t to = end < block_end ? end : block_end;
        memcpy(copy + (from - first), block.samples[channel] + (from - block.first_sample),
               (size_t)(to - from) * sizeof *copy);
    }
}
