#include "pep/peaks.h"

#include "arena.h"
#include "dsp/peak_spacing.h"
#include "dsp/terrain.h"
#include "numeric.h"

#include <math.h>

enum { GLANCE = 24 }; /* samples in which most peaks of noise meet higher ground */

typedef struct {
    uint32_t *tops; /* sample numbers, rising */
    size_t top_count;
    uint64_t *ranking;
    unsigned char *crowded_out;
    terrain land;
} search;

static search lay_out_peak_search(arena *memory, size_t count) {
    const size_t most_tops = count / 2 + 1;
    search found = {.tops = ARENA_ARRAY(memory, uint32_t, most_tops)};
    found.ranking = ARENA_ARRAY(memory, uint64_t, most_tops);
    found.crowded_out = ARENA_ARRAY(memory, unsigned char, most_tops);
    found.land = pep_terrain_lay_out(memory, count);
    return found;
}

size_t pep_peaks_find_size(size_t count) {
    arena counted = arena_counting();
    lay_out_peak_search(&counted, count);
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

const char *pep_peaks_config_problem(const pep_peaks_config *config) {
    if (!config) {
        return "there are no settings";
    }
    const pep_range ranges[] = {config->plateau, config->height, config->threshold,
                                config->prominence, config->width};
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        if (!(ranges[i].min <= ranges[i].max)) {
            return "each range must have its least value first";
        }
    }
    if (!(config->distance >= 1)) {
        return "the distance must be 1 or more";
    }
    if (!(config->relative_height >= 0)) {
        return "the relative height must not be negative";
    }
    if (!(config->window_length == 0 || config->window_length > 1)) {
        return "the window's length must be over 1, or 0";
    }
    return NULL;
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

static bool is_unlimited(pep_range range) {
    return range.min == -HUGE_VAL && range.max == HUGE_VAL;
}

/* Writes each sample that ends a rise. In noise a branch here would be a coin toss, so there is
 * none. */
static size_t collect_rises(const float *samples, size_t count, uint32_t *ends) {
    size_t found = 0;
    unsigned rose = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        const unsigned rises = samples[i] < samples[i + 1];
        ends[found] = (uint32_t)i;
        found += rose & ~rises;
        rose = rises;
    }
    return found;
}

static void collect_tops(search *found, const pep_peaks_config *config, const float *samples,
                         size_t count) {
    const bool takes_any = is_unlimited(config->plateau) && is_unlimited(config->height) &&
                           is_unlimited(config->threshold);
    const size_t rise_count = collect_rises(samples, count, found->tops);
    size_t kept = 0;
    for (size_t i = 0; i < rise_count; i++) {
        const size_t first = found->tops[i];
        size_t last = first;
        while (samples[last + 1] == samples[first] && last + 2 < count) {
            last++;
        }
        const size_t middle = first + (last - first) / 2;
        if (samples[last + 1] < samples[first] &&
            (takes_any || top_is_allowed(config, samples + middle, last - first + 1))) {
            found->tops[kept++] = (uint32_t)middle;
        }
    }
    found->top_count = kept;
}

/* Whether higher ground is near on one side, with too little of a dip before it. */
static bool is_dwarfed(const terrain *land, size_t top, ptrdiff_t direction,
                       double least_prominence) {
    const size_t room = direction > 0 ? land->count - 1 - top : top;
    const float *at = land->samples + top;
    const float height = *at;
    float lowest = height;
    for (size_t left = min_size(room, GLANCE); left > 0; left--) {
        at += direction;
        if (!(*at <= height)) {
            return (double)height - (double)lowest < least_prominence;
        }
        lowest = min_f(*at, lowest);
    }
    return false;
}

static void measure_prominence(const terrain *land, size_t reach, pep_peak *peak) {
    const size_t top = peak->index;
    peak->left_base = pep_terrain_base(land, top, top - min_size(reach, top));
    peak->right_base = pep_terrain_base(land, top, top + min_size(reach, land->count - 1 - top));
    peak->height = (double)land->samples[top];
    peak->prominence = peak->height - (double)max_f(land->samples[peak->left_base],
                                                    land->samples[peak->right_base]);
}

static double level_crossing(const terrain *land, size_t top, size_t base, double level) {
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
    peak->left_crossing = level_crossing(land, peak->index, peak->left_base, peak->width_height);
    peak->right_crossing = level_crossing(land, peak->index, peak->right_base, peak->width_height);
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
        /* The side of the higher neighbour is the likelier to end the matter. */
        const size_t top = found->tops[i];
        const ptrdiff_t side =
            i + 1 < found->top_count && land->samples[found->tops[i + 1]] > land->samples[top] ? 1
                                                                                               : -1;
        if (config->prominence.min > 0 && is_dwarfed(land, top, side, config->prominence.min)) {
            continue;
        }
        pep_peak peak = {.index = top};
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
    if (pep_peaks_config_problem(config) || (count && !samples) || (capacity && !peaks) || !found ||
        !memory || !needed) {
        return PEP_ERROR_ARGUMENT;
    }
    if (size < needed) {
        return PEP_ERROR_MEMORY;
    }
    arena room = arena_in(memory);
    search tops = lay_out_peak_search(&room, count);
    collect_tops(&tops, config, samples, count);
    if (config->distance > 2) { /* two tops are never closer than that */
        tops.top_count = pep_peaks_keep_distance(samples, tops.tops, tops.top_count,
                                                 config->distance, tops.ranking, tops.crowded_out);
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
