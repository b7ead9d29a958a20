/* Where samples are missing, to the sharpness of a plot and in fixed memory. */
#ifndef PEP_REPORT_GAPS_H
#define PEP_REPORT_GAPS_H

#include "pep/recording.h"

enum { GAP_CELLS = 1024 };

/* Start with `first` set and the rest zero. */
typedef struct {
    int64_t first;      /* the sample at which the first cell starts */
    int64_t end;        /* just past the last sample seen */
    unsigned doublings; /* a cell is 2 to this power of samples, so that the cells reach `end` */
    bool has_gap[GAP_CELLS];
} gap_map;

void pep_gap_map_add(gap_map *map, const pep_block *block, size_t channel_count);

/* The sample at which a cell starts. */
int64_t pep_gap_map_edge(const gap_map *map, size_t cell);

#endif
