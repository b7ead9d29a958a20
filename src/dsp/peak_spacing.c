/* Sorting every peak would take most of a search's time. But a peak that is the highest within its
 * reach wins whatever the order, so a few sweeps settle nearly all, and only the rest are sorted.
 */
#include "dsp/peak_spacing.h"

#include "heapsort.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

DEFINE_HEAPSORT(sort_ranks, uint64_t)

typedef struct {
    const uint32_t *tops;
    size_t count;
    uint32_t reach;  /* peaks this far apart, or less, are neighbours */
    uint64_t *ranks; /* of the undecided peaks */
    size_t undecided;
    unsigned char *dropped;
} contest;

/* An integer that sorts as the height does, and then as the place among the tops. */
static uint64_t rank_of(float height, size_t place) {
    const float no_minus_zero = height + 0.0f;
    uint32_t bits;
    memcpy(&bits, &no_minus_zero, sizeof bits);
    bits ^= (0U - (bits >> 31)) | 0x80000000U;
    return (uint64_t)bits << 32 | place;
}

static uint32_t top_of(const contest *all, uint64_t rank) {
    return all->tops[(uint32_t)rank];
}

/* The undecided peaks must be in order of place, and stay so. */
static void sweep_peaks(contest *all) {
    uint64_t *ranks = all->ranks;
    size_t left = 0;
    for (size_t first = 0, end = 0; first < all->undecided; first = end) {
        uint64_t winner = ranks[first];
        for (end = first + 1;
             end < all->undecided && top_of(all, ranks[end]) - top_of(all, winner) <= all->reach;
             end++) {
            winner = ranks[end] > winner ? ranks[end] : winner;
        }
        for (size_t i = first;
             i < end && (uint64_t)top_of(all, ranks[i]) + all->reach < top_of(all, winner); i++) {
            ranks[left++] = ranks[i];
        }
        all->dropped[(uint32_t)winner] = false;
    }
    all->undecided = left;
}

/* Here the undecided peaks start as kept, and each winner drops its neighbours. */
static void settle_by_rank(const contest *all) {
    sort_ranks(all->ranks, all->undecided);
    for (size_t i = 0; i < all->undecided; i++) {
        all->dropped[(uint32_t)all->ranks[i]] = false;
    }
    for (size_t rank = all->undecided; rank-- > 0;) {
        const size_t winner = (uint32_t)all->ranks[rank];
        if (all->dropped[winner]) {
            continue;
        }
        for (size_t i = winner; i-- > 0 && all->tops[winner] - all->tops[i] <= all->reach;) {
            all->dropped[i] = true;
        }
        for (size_t i = winner + 1;
             i < all->count && all->tops[i] - all->tops[winner] <= all->reach; i++) {
            all->dropped[i] = true;
        }
    }
}

size_t pep_peaks_keep_distance(const float *samples, uint32_t *tops, size_t count, double distance,
                               uint64_t *ranks, unsigned char *dropped) {
    contest all = {tops,  count, (uint32_t)fmin(ceil(distance) - 1, UINT32_MAX),
                   ranks, count, dropped};
    memset(dropped, true, count);
    for (size_t i = 0; i < count; i++) {
        ranks[i] = rank_of(samples[tops[i]], i);
    }
    /* On a long rise a sweep settles only the last peak, so it goes on only while that pays. */
    for (size_t before = SIZE_MAX; all.undecided && all.undecided <= before - before / 4;) {
        before = all.undecided;
        sweep_peaks(&all);
    }
    settle_by_rank(&all);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        tops[kept] = tops[i];
        kept += !dropped[i];
    }
    return kept;
}
