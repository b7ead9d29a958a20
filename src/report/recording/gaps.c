#include "gaps.h"

#include <math.h>

int64_t pep_gap_map_edge(const gap_map *map, size_t cell) {
    return map->first + (int64_t)((uint64_t)cell << map->doublings);
}

static void double_the_cells(gap_map *map) {
    for (size_t i = 0; i < GAP_CELLS; i++) {
        map->has_gap[i] = i < GAP_CELLS / 2 && (map->has_gap[2 * i] || map->has_gap[2 * i + 1]);
    }
    map->doublings++;
}

static void mark(gap_map *map, int64_t from, int64_t to) {
    for (int64_t at = from > map->first ? from : map->first; at < to;) {
        const size_t cell = (size_t)((uint64_t)(at - map->first) >> map->doublings);
        map->has_gap[cell] = true;
        at = pep_gap_map_edge(map, cell + 1);
    }
}

void pep_gap_map_add(gap_map *map, const pep_block *block, size_t channel_count) {
    const int64_t end = block->first_sample + (int64_t)block->count;
    while (pep_gap_map_edge(map, GAP_CELLS) < end) {
        double_the_cells(map);
    }
    mark(map, map->end, block->first_sample);
    map->end = end;
    for (size_t channel = 0; channel < channel_count; channel++) {
        for (int64_t at = block->first_sample; at < end; at++) {
            if (isnan(block->samples[channel][at - block->first_sample])) {
                mark(map, at, at + 1);
            }
        }
    }
}
