/* Cuts a stream into overlapping segments for the classic method. */
#include "pep/classic.h"

#include "arena.h"
#include "numeric.h"
#include "timing/classic_segment.h"
#include "timing/classic_tuning.h"

#include <math.h>
#include <string.h>

/* Leaves the clock more room than pushed samples could ever fill. */
static const int64_t LAST_SKIP_END = INT64_MAX / 2;

struct pep_classic {
    classic_segment segment;
    size_t capacity;
    size_t margin;
    int64_t first_sample; /* the segment's place in the recording */
    size_t reported_to;   /* beats before this sample of the segment are done */
    bool has_previous;
    pep_time previous_r;
};

static pep_classic *lay_out_classic(arena *memory, const pep_classic_config *config) {
    const size_t margin = samples_in(CLASSIC_MARGIN_S, config->rate_hz);
    const size_t capacity = samples_in(config->segment_s, config->rate_hz) + 2 * margin;
    pep_classic *classic = ARENA_ARRAY(memory, pep_classic, 1);
    const classic_segment segment = pep_classic_segment_lay_out(memory, config, capacity);
    if (classic) {
        *classic = (pep_classic){.segment = segment, .capacity = capacity, .margin = margin};
    }
    return classic;
}

size_t pep_classic_size(const pep_classic_config *config) {
    if (pep_classic_config_problem(config)) {
        return 0;
    }
    arena counted = arena_counting();
    lay_out_classic(&counted, config);
    return arena_size(&counted);
}

pep_status pep_classic_init(pep_classic **classic, void *memory, size_t size,
                            const pep_classic_config *config) {
    const size_t needed = pep_classic_size(config);
    if (!classic || !memory || !needed) {
        return PEP_ERROR_ARGUMENT;
    }
    if (size < needed) {
        return PEP_ERROR_MEMORY;
    }
    arena room = arena_in(memory);
    *classic = lay_out_classic(&room, config);
    return pep_classic_segment_design(&(*classic)->segment);
}

static float rr_ms_to(const pep_classic *classic, pep_time r) {
    const pep_classic_config *config = &classic->segment.config;
    const pep_time previous = classic->previous_r;
    const float rr_s =
        ((float)(r.sample - previous.sample) + r.fraction - previous.fraction) / config->rate_hz;
    const bool known = classic->has_previous && rr_s <= config->max_rr_s &&
                       previous.sample >= classic->first_sample &&
                       pep_classic_segment_is_whole(
                           &classic->segment, (size_t)(previous.sample - classic->first_sample),
                           (size_t)(r.sample - classic->first_sample));
    return known ? rr_s * MS_PER_S : NAN;
}

static pep_status report_up_to(pep_classic *classic, size_t end, pep_beat_callback on_beat,
                               void *context) {
    classic_segment *segment = &classic->segment;
    const pep_status status = pep_classic_segment_search(segment);
    for (size_t i = 0; status == PEP_OK && i < segment->beat_count && segment->r[i] < end; i++) {
        if (segment->r[i] >= classic->reported_to) {
            pep_beat beat;
            pep_classic_segment_measure(segment, i, &beat);
            beat.r.sample += classic->first_sample;
            beat.rr_ms = rr_ms_to(classic, beat.r);
            classic->previous_r = beat.r;
            classic->has_previous = true;
            on_beat(&beat, context);
        }
    }
    return status;
}

static void keep_overlap(pep_classic *classic) {
    classic_segment *segment = &classic->segment;
    const size_t kept = 2 * classic->margin;
    const size_t dropped = segment->count - kept;
    memmove(segment->ecg.raw, segment->ecg.raw + dropped, kept * sizeof(float));
    if (segment->config.has_wave) {
        memmove(segment->wave.raw, segment->wave.raw + dropped, kept * sizeof(float));
    }
    segment->count = kept;
    classic->first_sample += (int64_t)dropped;
    classic->reported_to = classic->margin;
}

/* Null samples are missing ones. */
static void store(float *to, const float *samples, size_t first, size_t count) {
    if (samples) {
        memcpy(to, samples + first, count * sizeof *to);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        to[i] = NAN;
    }
}

static pep_status append_samples(pep_classic *classic, const float *ecg, const float *wave,
                                 size_t count, pep_beat_callback on_beat, void *context) {
    classic_segment *segment = &classic->segment;
    pep_status status = PEP_OK;
    for (size_t taken = 0; status == PEP_OK && taken < count;) {
        const size_t part = min_size(count - taken, classic->capacity - segment->count);
        store(segment->ecg.raw + segment->count, ecg, taken, part);
        if (segment->config.has_wave) {
            store(segment->wave.raw + segment->count, wave, taken, part);
        }
        segment->count += part;
        taken += part;
        if (segment->count == classic->capacity) {
            status = report_up_to(classic, segment->count - classic->margin, on_beat, context);
            keep_overlap(classic);
        }
    }
    return status;
}

pep_status pep_classic_push(pep_classic *classic, const float *ecg, const float *wave, size_t count,
                            pep_beat_callback on_beat, void *context) {
    if (!classic || !on_beat || (count && (!ecg || (classic->segment.config.has_wave && !wave)))) {
        return PEP_ERROR_ARGUMENT;
    }
    return append_samples(classic, ecg, wave, count, on_beat, context);
}

pep_status pep_classic_skip(pep_classic *classic, uint64_t count, pep_beat_callback on_beat,
                            void *context) {
    if (!classic || !on_beat) {
        return PEP_ERROR_ARGUMENT;
    }
    const int64_t now = classic->first_sample + (int64_t)classic->segment.count;
    if (now > LAST_SKIP_END || count > (uint64_t)(LAST_SKIP_END - now)) {
        return PEP_ERROR_ARGUMENT;
    }
    if (count <= classic->margin) {
        return append_samples(classic, NULL, NULL, (size_t)count, on_beat, context);
    }
    const pep_status status = pep_classic_flush(classic, on_beat, context);
    classic->first_sample = now + (int64_t)count;
    return status;
}

pep_status pep_classic_flush(pep_classic *classic, pep_beat_callback on_beat, void *context) {
    if (!classic || !on_beat) {
        return PEP_ERROR_ARGUMENT;
    }
    const pep_status status = report_up_to(classic, classic->segment.count, on_beat, context);
    pep_classic_reset(classic);
    return status;
}

pep_status pep_classic_reset(pep_classic *classic) {
    if (!classic) {
        return PEP_ERROR_ARGUMENT;
    }
    classic->segment.count = 0;
    classic->first_sample = 0;
    classic->reported_to = 0;
    classic->has_previous = false;
    return PEP_OK;
}

size_t pep_classic_latency(const pep_classic *classic) {
    return classic ? classic->capacity : 0;
}
