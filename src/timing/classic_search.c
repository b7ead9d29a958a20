/* R and S by the published peak search. */
#include "pep/classic.h"

#include "arena.h"
#include "numeric.h"
#include "pep/peaks.h"

#include <math.h>

typedef struct {
    float *negative_part;
    pep_peak *peaks;
    size_t capacity;
    void *scratch;
    size_t scratch_size;
} classic_workspace;

static classic_workspace lay_out_classic_search(arena *memory, const pep_classic_config *config,
                                                size_t count) {
    classic_workspace work = {.capacity = count / (size_t)(config->min_rr_s * config->rate_hz) + 1,
                              .scratch_size = pep_peaks_find_size(count)};
    work.negative_part = ARENA_ARRAY(memory, float, count);
    work.peaks = ARENA_ARRAY(memory, pep_peak, work.capacity);
    work.scratch = arena_take(memory, work.scratch_size, 1);
    return work;
}

size_t pep_classic_find_size(const pep_classic_config *config, size_t count) {
    if (pep_classic_config_problem(config) || !pep_peaks_find_size(count)) {
        return 0;
    }
    arena counted = arena_counting();
    lay_out_classic_search(&counted, config, count);
    return arena_size(&counted);
}

static pep_status open_workspace(classic_workspace *work, const pep_classic_config *config,
                                 size_t count, void *memory, size_t size) {
    const size_t needed = pep_classic_find_size(config, count);
    if (!needed || !memory) {
        return PEP_ERROR_ARGUMENT;
    }
    if (size < needed) {
        return PEP_ERROR_MEMORY;
    }
    arena room = arena_in(memory);
    *work = lay_out_classic_search(&room, config, count);
    return PEP_OK;
}

static double mean_magnitude(const float *samples, size_t count) {
    double sum = 0;
    size_t known = 0;
    for (size_t i = 0; i < count; i++) {
        if (isfinite(samples[i])) {
            sum += (double)fabsf(samples[i]);
            known++;
        }
    }
    return known ? sum / (double)known : 0;
}

/* Settings are floats: 0.27f s at 1 kHz must come to 270 samples and not a hair more. */
static double span_in_samples(float seconds, float rate_hz) {
    return round((double)seconds * (double)rate_hz * 1e3) / 1e3;
}

static pep_status find_classic_peaks(const classic_workspace *work,
                                     const pep_classic_config *config, const float *samples,
                                     size_t count, size_t *found) {
    pep_peaks_config wanted = pep_peaks_config_defaults();
    wanted.distance = span_in_samples(config->min_rr_s, config->rate_hz);
    wanted.width.min = span_in_samples(config->min_width_s, config->rate_hz);
    wanted.width.max = span_in_samples(config->max_width_s, config->rate_hz);
    wanted.prominence.min = (double)config->prominence * mean_magnitude(samples, count);
    return pep_peaks_find(&wanted, samples, count, work->peaks, work->capacity, found,
                          work->scratch, work->scratch_size);
}

pep_status pep_classic_find_r(const pep_classic_config *config, const float *ecg, size_t count,
                              size_t *r, size_t capacity, size_t *found, void *memory,
                              size_t size) {
    if (!ecg || (capacity && !r) || !found) {
        return PEP_ERROR_ARGUMENT;
    }
    classic_workspace work;
    pep_status status = open_workspace(&work, config, count, memory, size);
    if (status == PEP_OK) {
        status = find_classic_peaks(&work, config, ecg, count, found);
    }
    if (status != PEP_OK) {
        return status;
    }
    for (size_t i = 0; i < min_size(*found, capacity); i++) {
        r[i] = work.peaks[i].index;
    }
    return *found > capacity ? PEP_ERROR_CAPACITY : PEP_OK;
}

static bool rises_within(const size_t *positions, size_t position_count, size_t count) {
    for (size_t i = 0; i < position_count; i++) {
        if (positions[i] >= count || (i > 0 && positions[i] <= positions[i - 1])) {
            return false;
        }
    }
    return true;
}

pep_status pep_classic_find_s(const pep_classic_config *config, const float *ecg, size_t count,
                              const size_t *r, size_t r_count, size_t *s, void *memory,
                              size_t size) {
    if (!ecg || (r_count && (!r || !s)) || !rises_within(r, r_count, count)) {
        return PEP_ERROR_ARGUMENT;
    }
    classic_workspace work;
    pep_status status = open_workspace(&work, config, count, memory, size);
    if (status != PEP_OK) {
        return status;
    }
    for (size_t i = 0; i < count; i++) {
        work.negative_part[i] = ecg[i] > 0 ? 0 : -ecg[i];
    }
    size_t found = 0;
    status = find_classic_peaks(&work, config, work.negative_part, count, &found);
    const size_t reach = samples_in(config->max_delay_s, config->rate_hz);
    for (size_t beat = 0, next = 0; status == PEP_OK && beat < r_count; beat++) {
        while (next < found && work.peaks[next].index <= r[beat]) {
            next++;
        }
        const size_t candidate = next < found ? work.peaks[next].index : SIZE_MAX;
        const bool before_next_r = beat + 1 == r_count || candidate < r[beat + 1];
        s[beat] = candidate - r[beat] <= reach && before_next_r ? candidate : SIZE_MAX;
    }
    return status;
}
