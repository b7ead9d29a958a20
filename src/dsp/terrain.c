#include "dsp/terrain.h"

#include "numeric.h"

#include <math.h>

enum { FAN_BITS = 4, FAN = 1 << FAN_BITS };

static size_t span_of(int level) {
    return (size_t)1 << (FAN_BITS * level);
}

static terrain_block block_at(const terrain *land, int level, size_t sample) {
    if (level == 0) {
        return (terrain_block){land->samples[sample], land->samples[sample]};
    }
    return land->blocks[level][sample >> (FAN_BITS * level)];
}

terrain pep_terrain_lay_out(arena *memory, size_t count) {
    terrain land = {.count = count};
    for (int level = 1; level < TERRAIN_LEVELS; level++) {
        land.blocks[level] = ARENA_ARRAY(memory, terrain_block, count / span_of(level));
    }
    return land;
}

static terrain_block join_blocks(const terrain *land, int level, size_t first_sample) {
    terrain_block joined = {INFINITY, -INFINITY};
    bool has_nan = false;
    for (size_t i = 0; i < FAN; i++) {
        const terrain_block part = block_at(land, level, first_sample + i * span_of(level));
        joined.low = min_f(part.low, joined.low);
        joined.high = max_f(part.high, joined.high);
        has_nan |= isnan(part.high) != 0;
    }
    return has_nan ? (terrain_block){NAN, NAN} : joined;
}

/* The same for the first level, which is nearly all the work. It goes in pairs, four at a time. */
static terrain_block join_samples(const float *samples) {
    enum { WIDE = 4 };
    float low[WIDE];
    float high[WIDE];
    int unknown[WIDE];
    for (size_t i = 0; i < WIDE; i++) {
        const float *own = samples + i;
        low[i] = min_f(min_f(own[0], own[4]), min_f(own[8], own[12]));
        high[i] = max_f(max_f(own[0], own[4]), max_f(own[8], own[12]));
        unknown[i] = isunordered(own[0], own[4]) | isunordered(own[8], own[12]);
    }
    if (unknown[0] | unknown[1] | unknown[2] | unknown[3]) {
        return (terrain_block){NAN, NAN};
    }
    return (terrain_block){min_f(min_f(low[0], low[1]), min_f(low[2], low[3])),
                           max_f(max_f(high[0], high[1]), max_f(high[2], high[3]))};
}

void pep_terrain_survey(terrain *land, const float *samples) {
    land->samples = samples;
    for (size_t i = 0; i < land->count / FAN; i++) {
        land->blocks[1][i] = join_samples(samples + i * FAN);
    }
    for (int level = 2; level < TERRAIN_LEVELS; level++) {
        for (size_t i = 0; i < land->count / span_of(level); i++) {
            land->blocks[level][i] = join_blocks(land, level - 1, i * span_of(level));
        }
    }
}

typedef struct {
    size_t next; /* the first sample not yet passed */
    size_t left; /* samples before the limit is passed */
    bool forward;
    int level; /* of the block that starts at `next` and is tried next */
    int top;   /* the highest level still worth trying */
} walk;

static walk walk_from(size_t peak, size_t limit) {
    const bool forward = limit > peak;
    return (walk){forward ? peak + 1 : peak - 1, forward ? limit - peak : peak - limit, forward, 0,
                  TERRAIN_LEVELS - 1};
}

/* Passes the current block, and takes the largest that starts where it ends. */
static void stride(walk *way) {
    const size_t span = span_of(way->level);
    way->next = way->forward ? way->next + span : way->next - span;
    way->left -= span;
    const size_t boundary = way->forward ? way->next : way->next + 1;
    while (way->level < way->top && boundary % span_of(way->level + 1) == 0) {
        way->level++;
    }
    while (way->level > 0 && span_of(way->level) > way->left) {
        way->level--;
    }
}

/* The current block holds the walk's end: goes on in smaller ones. False at a single sample. */
static bool look_closer(walk *way) {
    way->top = --way->level;
    return way->level >= 0;
}

/* The first sample of the rest of the way that is not above `level`, or the one past its end. */
static size_t first_not_above(const terrain *land, walk way, double level) {
    while (way.left) {
        if ((double)block_at(land, way.level, way.next).low > level) {
            stride(&way);
        } else if (!look_closer(&way)) {
            break;
        }
    }
    return way.next;
}

size_t pep_terrain_base(const terrain *land, size_t peak, size_t limit) {
    const float height = land->samples[peak];
    float lowest = height;
    walk at_lowest = {.next = peak};
    for (walk way = walk_from(peak, limit); way.left;) {
        const terrain_block block = block_at(land, way.level, way.next);
        if (block.high <= height) {
            if (block.low < lowest) {
                lowest = block.low;
                at_lowest = way;
            }
            stride(&way);
        } else if (!look_closer(&way)) {
            break;
        }
    }
    return first_not_above(land, at_lowest, (double)lowest);
}

size_t pep_terrain_descend(const terrain *land, size_t peak, size_t base, double level) {
    if (peak == base || !((double)land->samples[peak] > level)) {
        return peak;
    }
    walk way = walk_from(peak, base);
    way.left--; /* so that the walk ends on the base, not past it */
    return first_not_above(land, way, level);
}
