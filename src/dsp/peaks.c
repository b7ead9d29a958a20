#include "pep/peaks.h"

#include "arena.h"
#include "dsp/terrain.h"
#include "heapsort.h"
#include "numeric.h"

#include <math.h>
#include <string.h>

typedef struct {
    uint32_t *tops; /* sample numbers, rising */
    size_t top_count;
    uint64_t *ranking;
    unsigned char *crowded_out;
    terrain land;
} search;

DEFINE_HEAPSORT(sort_ranking, uint64_t)

static search lay_out(arena *memory, size_t count) {
    const size_t most_tops = count / 2 + 1;
    search found = {.tops = ARENA_ARRAY(memory, uint32_t, most_tops)};
    found.ranking = ARENA_ARRAY(memory, uint64_t, most_tops);
    found.crowded_out = ARENA_ARRAY(memory, unsigned char, most_tops);
    found.land = pep_terrain_lay_out(memory, count);
    return found;
}

size_t pep_peaks_find_size(size_t count) {
    arena counted = arena_counting();
    lay_out(&counted, count);
    return count == (uint32_t)count ? arena_size(&counted) : 0;
}

pep_peaks_config pep_peaks_config_defaults(void) {
    const pep_range any = {-HUGE_VAL, HUGE_VAL};
    return (pep_peaks_config){.plateau = any,
                              .height = any,
                              .threshold = any,
                              .prominence = any,
                              .width = any,
                              .distance = 1,
                              .relative_height = 0.5};
}

static bool is_valid(const pep_peaks_config *config) {
    const pep_range ranges[] = {config->plateau, config->height, config->threshold,
                                config->prominence, config->width};
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        if (!(ranges[i].min <= ranges[i].max)) {
            return false;
        }
    }
    return config->distance >= 1 && config->relative_height >= 0 &&
           (config->window_length == 0 || config->window_length > 1);
}

/* True for NaN, which an infinite sample gives: a range without limits must keep every peak. */
static bool allows(pep_range range, double value) {
    return !(value < range.min || value > range.max);
}

static bool top_is_allowed(const pep_peaks_config *config, const float *top, size_t plateau) {
    const double height = (double)top[0];
    return allows(config->plateau, (double)plateau) && allows(config->height, height) &&
           allows(config->threshold, height - (double)top[-1]) &&
           allows(config->threshold, height - (double)top[1]);
}

static void collect_tops(search *found, const pep_peaks_config *config, const float *samples,
                         size_t count) {
    for (size_t first = 1; first + 1 < count; first++) {
        if (!(samples[first - 1] < samples[first])) {
            continue;
        }
        size_t last = first;
        while (last + 2 < count && samples[last + 1] == samples[first]) {
            last++;
        }
        const size_t middle = first + (last - first) / 2;
        if (samples[last + 1] < samples[first] &&
            top_is_allowed(config, samples + middle, last - first + 1)) {
            found->tops[found->top_count++] = (uint32_t)middle;
        }
        first = last;
    }
}

/* An integer that sorts as the height does, and then as the position. */
static uint64_t rank_of(float height, size_t position) {
    const float no_minus_zero = height + 0.0f;
    uint32_t bits;
    memcpy(&bits, &no_minus_zero, sizeof bits);
    bits = bits >> 31 ? ~bits : bits | 0x80000000U;
    return (uint64_t)bits << 32 | position;
}

static void crowd_out_neighbours(search *found, size_t winner, double distance) {
    const uint32_t *tops = found->tops;
    for (size_t i = winner; i-- > 0 && tops[winner] - tops[i] < distance;) {
        found->crowded_out[i] = true;
    }
    for (size_t i = winner + 1; i < found->top_count && tops[i] - tops[winner] < distance; i++) {
        found->crowded_out[i] = true;
    }
}

static void keep_distance(search *found, const float *samples, double distance) {
    for (size_t i = 0; i < found->top_count; i++) {
        found->ranking[i] = rank_of(samples[found->tops[i]], i);
        found->crowded_out[i] = false;
    }
    sort_ranking(found->ranking, found->top_count);
    for (size_t rank = found->top_count; rank-- > 0;) {
        const size_t top = (uint32_t)found->ranking[rank];
        if (!found->crowded_out[top]) {
            crowd_out_neighbours(found, top, distance);
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < found->top_count; i++) {
        found->tops[kept] = found->tops[i];
        kept += !found->crowded_out[i];
    }
    found->top_count = kept;
}

static void measure_prominence(const terrain *land, size_t reach, pep_peak *peak) {
    const size_t top = peak->index;
    peak->left_base = pep_terrain_base(land, top, top - min_size(reach, top));
    peak->right_base = pep_terrain_base(land, top, top + min_size(reach, land->count - 1 - top));
    peak->height = (double)land->samples[top];
    peak->prominence = peak->height - (double)max_f(land->samples[peak->left_base],
                                                    land->samples[peak->right_base]);
}

static double crossing(const terrain *land, size_t top, size_t base, double level) {
    const size_t outer = pep_terrain_descend(land, top, base, level);
    const double below = (double)land->samples[outer];
    if (!(below < level)) {
        return (double)outer;
    }
    const double above = (double)land->samples[base < top ? outer + 1 : outer - 1];
    const double inward = (level - below) / (above - below);
    return (double)outer + (base < top ? inward : -inward);
}

static void measure_width(const terrain *land, double relative_height, pep_peak *peak) {
    peak->width_height = peak->height - peak->prominence * relative_height;
    peak->left_crossing = crossing(land, peak->index, peak->left_base, peak->width_height);
    peak->right_crossing = crossing(land, peak->index, peak->right_base, peak->width_height);
    peak->width = peak->right_crossing - peak->left_crossing;
}

static void measure_top(const float *samples, pep_peak *peak) {
    const size_t top = peak->index;
    peak->left_drop = peak->height - (double)samples[top - 1];
    peak->right_drop = peak->height - (double)samples[top + 1];
    peak->left_edge = peak->right_edge = top;
    while (samples[peak->left_edge - 1] == samples[top]) {
        peak->left_edge--;
    }
    while (samples[peak->right_edge + 1] == samples[top]) {
        peak->right_edge++;
    }
}

static size_t keep_shaped(const search *found, const pep_peaks_config *config, pep_peak *peaks,
                          size_t capacity) {
    const terrain *land = &found->land;
    const bool windowed =
        config->window_length > 0 && config->window_length / 2 < (double)land->count;
    const size_t reach = windowed ? (size_t)(ceil(config->window_length) / 2) : land->count;
    size_t kept = 0;
    for (size_t i = 0; i < found->top_count; i++) {
        pep_peak peak = {.index = found->tops[i]};
        measure_prominence(land, reach, &peak);
        if (!allows(config->prominence, peak.prominence)) {
            continue;
        }
        measure_width(land, config->relative_height, &peak);
        if (allows(config->width, peak.width) && kept++ < capacity) {
            measure_top(land->samples, &peak);
            peaks[kept - 1] = peak;
        }
    }
    return kept;
}

pep_status pep_peaks_find(const pep_peaks_config *config, const float *samples, size_t count,
                          pep_peak *peaks, size_t capacity, size_t *found, void *memory,
                          size_t size) {
    const size_t needed = pep_peaks_find_size(count);
    if (!config || !is_valid(config) || (count && !samples) || (capacity && !peaks) || !found ||
        !memory || !needed) {
        return PEP_ERROR_ARGUMENT;
    }
    if (size < needed) {
        return PEP_ERROR_MEMORY;
    }
    arena room = arena_in(memory);
    search tops = lay_out(&room, count);
    collect_tops(&tops, config, samples, count);
    if (config->distance > 2) { /* two tops are never closer than that */
        keep_distance(&tops, samples, config->distance);
    }
    pep_terrain_survey(&tops.land, samples);
    *found = keep_shaped(&tops, config, peaks, capacity);
    return *found > capacity ? PEP_ERROR_CAPACITY : PEP_OK;
}

float pep_peak_offset(const float *samples, size_t count, size_t index) {
    if (!samples || index == 0 || index >= count || index + 1 == count) {
        return 0;
    }
    return vertex_offset(samples[index - 1], samples[index], samples[index + 1]);
}
