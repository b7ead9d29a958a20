/* The search: the recording passes through a buffer, and the two best places are kept. A "lag" is
 * the sample of the recording under the pattern's first. */
#include "pep/sync.h"

#include "arena.h"
#include "doppler/sync_pattern.h"
#include "dsp/fft.h"
#include "numeric.h"
#include "pep/correlation.h"

#include <math.h>
#include <string.h>

enum { PATTERNS_IN_BUFFER = 3 }; /* at least; rounded up, it is one block of the correlation */

static const double SAME_PLACE_S = 0.2; /* nearer peaks are lobes of one QRS; no RR is this short */
/* The published means are 0.96 and 0.76. With half of the R peaks in line, the first is 0.5. */
static const float LEAST_MATCH_CORRELATION[] = {[PEP_SYNC_PEAKS] = 0.8f, [PEP_SYNC_TRACES] = 0.5f};
/* Another place is as plausible if its misfit, 1 - correlation, is within these of the best one's.
 * The margin is what R peaks that are 2 ms off, or under a pixel, cost. */
static const float RIVAL_MISFIT_FACTOR = 1.5f;
static const float RIVAL_MISFIT_MARGIN = 0.02f;
static const double FURTHEST_SAMPLE = 1e15; /* millennia, and still exact in a double */

struct pep_sync {
    pep_sync_config config;
    double pattern_start_s; /* after column 0 */
    float *pattern, *buffer, *correlations;
    void *scratch;
    size_t pattern_count, capacity, held, scratch_size;
    int64_t next_sample; /* the one that the buffer takes next */
    int64_t end_sample;  /* the first that is past the range */
    float recent[2];     /* the correlations of the two latest lags, the older first */
    pep_sync_result result;
    bool finished;
};

pep_sync_config pep_sync_config_defaults(float rate_hz) {
    return (pep_sync_config){.earliest_s = -HUGE_VAL, .latest_s = HUGE_VAL, .rate_hz = rate_hz};
}

const char *pep_sync_config_problem(const pep_sync_config *config) {
    if (!config) {
        return "there are no settings";
    }
    if (!(config->earliest_s <= config->latest_s)) {
        return "the search must not end before it starts";
    }
    if (!within(config->rate_hz, PEP_MIN_RATE_HZ, PEP_MAX_RATE_HZ)) {
        return "the sampling rate must be 100 to 10000 Hz";
    }
    if ((unsigned)config->variant > PEP_SYNC_TRACES) {
        return "the variant is unknown";
    }
    return NULL;
}

static bool is_valid_search(const pep_sync_config *config, const pep_doppler_reading *picture) {
    return !pep_sync_config_problem(config) && picture && picture->ecg_rows &&
           (picture->beats || !picture->beat_count) &&
           within(picture->px_per_second, 1, PEP_IMAGE_MAX_SIDE) &&
           picture->columns.last < PEP_IMAGE_MAX_SIDE &&
           pep_sync_grid(config, picture).count <= PEP_CORRELATION_MAX_PATTERN;
}

static pep_sync lay_out_sync(arena *memory, const pep_doppler_reading *picture,
                             size_t pattern_count) {
    pep_sync sync = {.pattern_count = pattern_count,
                     .capacity = pep_fft_length_for(PATTERNS_IN_BUFFER * pattern_count),
                     .scratch_size =
                         max_size(pep_sync_pattern_size(picture),
                                  pep_correlation_slide_size(pattern_count, PEP_CORRELATION_AUTO))};
    sync.pattern = ARENA_ARRAY(memory, float, pattern_count);
    sync.buffer = ARENA_ARRAY(memory, float, sync.capacity);
    sync.correlations = ARENA_ARRAY(memory, float, sync.capacity);
    sync.scratch = arena_take(memory, sync.scratch_size, 1);
    return sync;
}

size_t pep_sync_size(const pep_sync_config *config, const pep_doppler_reading *picture) {
    if (!is_valid_search(config, picture)) {
        return 0;
    }
    arena counted = arena_counting();
    ARENA_ARRAY(&counted, pep_sync, 1);
    lay_out_sync(&counted, picture, pep_sync_grid(config, picture).count);
    return arena_size(&counted);
}

static int64_t overhang(const pep_sync *sync) {
    return (int64_t)(sync->pattern_count / 4);
}

/* A peak needs a lag on each side, so the range is a little wider than asked. */
static void set_range(pep_sync *sync, double sweep_start_s) {
    const double rate_hz = (double)sync->config.rate_hz;
    const double lead_s = sync->pattern_start_s - sweep_start_s;
    const double first_lag = floor((sync->config.earliest_s + lead_s) * rate_hz) - 1;
    const double last_lag = ceil((sync->config.latest_s + lead_s) * rate_hz) + 1;
    sync->next_sample = (int64_t)fmin(fmax(first_lag, (double)-overhang(sync)), FURTHEST_SAMPLE);
    sync->end_sample = (int64_t)fmin(fmax(last_lag, -FURTHEST_SAMPLE), FURTHEST_SAMPLE) +
                       (int64_t)sync->pattern_count;
}

pep_status pep_sync_init(pep_sync **sync, void *memory, size_t size, const pep_sync_config *config,
                         const pep_doppler_reading *picture) {
    const size_t needed = pep_sync_size(config, picture);
    if (!sync || !memory || !needed) {
        return PEP_ERROR_ARGUMENT;
    }
    if (size < needed) {
        return PEP_ERROR_MEMORY;
    }
    const sync_grid grid = pep_sync_grid(config, picture);
    if (!grid.count) {
        return PEP_ERROR_NO_RESULT;
    }
    arena room = arena_in(memory);
    pep_sync *made = *sync = ARENA_ARRAY(&room, pep_sync, 1);
    *made = lay_out_sync(&room, picture, grid.count);
    made->config = *config;
    made->pattern_start_s = grid.first_px / (double)picture->px_per_second;
    made->recent[0] = made->recent[1] = NAN;
    made->result.best = made->result.other = (pep_sync_place){(double)NAN, NAN, false};
    set_range(made, (double)picture->columns.first / (double)picture->px_per_second);
    return pep_sync_pattern(config, picture, grid, made->pattern, made->scratch,
                            made->scratch_size);
}

static bool is_better(pep_sync_place place, pep_sync_place than) {
    return isnan(than.correlation) || place.correlation > than.correlation;
}

/* Places come in order of time, so `other` cannot end up beside a later `best`. */
static void rank_place(pep_sync_result *result, pep_sync_place place) {
    const bool is_elsewhere = place.offset_s - result->best.offset_s > SAME_PLACE_S;
    if (is_better(place, result->best)) {
        result->other = is_elsewhere ? result->best : result->other;
        result->best = place;
    } else if (is_elsewhere && is_better(place, result->other)) {
        result->other = place;
    }
}

/* Takes the correlation at `lag`, which shows whether the lag before it was a peak. */
static void watch_for_peak(pep_sync *sync, int64_t lag, float correlation) {
    const bool inverted = sync->config.variant == PEP_SYNC_TRACES && sync->recent[1] < 0;
    const float sign = inverted ? -1.0f : 1.0f;
    const float before = sign * sync->recent[0];
    const float at = sign * sync->recent[1];
    const float after = sign * correlation;
    sync->recent[0] = sync->recent[1];
    sync->recent[1] = correlation;
    if (at > 0 && at > before && at >= after) {
        const float shift = vertex_offset(before, at, after);
        const double lag_s = ((double)(lag - 1) + (double)shift) / (double)sync->config.rate_hz;
        const float height = min_f(at + shift * (after - before) / 4, 1);
        rank_place(&sync->result,
                   (pep_sync_place){lag_s - sync->pattern_start_s, height, inverted});
    }
}

/* Tries every lag that the buffer covers, and keeps the samples that later ones need. */
static void drain(pep_sync *sync) {
    if (pep_correlation_slide(sync->pattern, sync->pattern_count, sync->buffer, sync->held,
                              PEP_CORRELATION_AUTO, sync->correlations, sync->scratch,
                              sync->scratch_size) != PEP_OK) {
        return; /* it holds less than one pattern */
    }
    const size_t lags = sync->held - sync->pattern_count + 1;
    const int64_t first_lag = sync->next_sample - (int64_t)sync->held;
    for (size_t i = 0; i < lags; i++) {
        watch_for_peak(sync, first_lag + (int64_t)i, sync->correlations[i]);
    }
    sync->held -= lags;
    memmove(sync->buffer, sync->buffer + lags, sync->held * sizeof *sync->buffer);
}

static void append_sample(pep_sync *sync, float value) {
    sync->buffer[sync->held++] = value;
    sync->next_sample++;
    if (sync->held == sync->capacity) {
        drain(sync);
    }
}

/* Fills in up to `sample`: with the rest between pulses, or with missing ECG. Once a whole pattern
 * of that has passed, more of it changes nothing, so a gap of any length costs the same. */
static void fill_to(pep_sync *sync, int64_t sample) {
    const float filler = sync->config.variant == PEP_SYNC_PEAKS ? 0 : NAN;
    const int64_t end = sample < sync->end_sample ? sample : sync->end_sample;
    for (size_t i = 0; i < sync->pattern_count && sync->next_sample < end; i++) {
        append_sample(sync, filler);
    }
    if (sync->next_sample < end) {
        drain(sync);
        sync->next_sample = end;
    }
}

static void put(pep_sync *sync, int64_t sample, float value) {
    fill_to(sync, sample);
    if (sample == sync->next_sample && sample < sync->end_sample) {
        append_sample(sync, value);
    }
}

static pep_status check_push(const pep_sync *sync, int64_t sample) {
    if (!sync || sample < 0 || (double)sample > FURTHEST_SAMPLE) {
        return PEP_ERROR_ARGUMENT;
    }
    return sync->finished ? PEP_ERROR_STATE : PEP_OK;
}

pep_status pep_sync_push_ecg(pep_sync *sync, int64_t first_sample, const float *ecg, size_t count) {
    const pep_status status = ecg || !count ? check_push(sync, first_sample) : PEP_ERROR_ARGUMENT;
    if (status != PEP_OK || sync->config.variant != PEP_SYNC_TRACES) {
        return status;
    }
    for (size_t i = 0; i < count; i++) {
        put(sync, first_sample + (int64_t)i, ecg[i]);
    }
    return PEP_OK;
}

pep_status pep_sync_push_r(pep_sync *sync, pep_time r) {
    const pep_status status =
        within(r.fraction, 0, 1) ? check_push(sync, r.sample) : PEP_ERROR_ARGUMENT;
    if (status != PEP_OK || sync->config.variant != PEP_SYNC_PEAKS) {
        return status;
    }
    const double rate_hz = (double)sync->config.rate_hz;
    const int reach = (int)(SYNC_PULSE_S / 2 * rate_hz) + 1;
    for (int i = -reach; i <= reach; i++) {
        put(sync, r.sample + i, pep_sync_pulse((i - (double)r.fraction) / rate_hz));
    }
    return PEP_OK;
}

pep_status pep_sync_finish(pep_sync *sync, pep_sync_result *result) {
    const pep_status status = result ? check_push(sync, 0) : PEP_ERROR_ARGUMENT;
    if (status != PEP_OK) {
        return status;
    }
    /* The recording may go on for some time after its last R. */
    const bool ends_at_r = sync->config.variant == PEP_SYNC_PEAKS;
    fill_to(sync, sync->next_sample + (ends_at_r ? (int64_t)sync->pattern_count : overhang(sync)));
    drain(sync);
    sync->finished = true;
    *result = sync->result;
    const float best = result->best.correlation;
    result->poor = !within(best, LEAST_MATCH_CORRELATION[sync->config.variant], 1);
    result->ambiguous =
        1 - result->other.correlation < RIVAL_MISFIT_FACTOR * (1 - best) + RIVAL_MISFIT_MARGIN;
    return isnan(best) ? PEP_ERROR_NO_RESULT : PEP_OK;
}
