#include "timing/front_end.h"

#include "dsp/kernels.h"
#include "numeric.h"
#include "timing/front_end_tuning.h"

#include <math.h>
#include <string.h>

/* Where a frequency appears once it has been sampled. */
static float aliased(float frequency_hz, float rate_hz) {
    return min_f(frequency_hz, rate_hz - frequency_hz);
}

static bool is_mains(const pep_config *config, float frequency_hz) {
    return config->remove_mains && (fabsf(frequency_hz - MAINS_HZ[0]) < MAINS_RADIUS_HZ ||
                                    fabsf(frequency_hz - MAINS_HZ[1]) < MAINS_RADIUS_HZ);
}

/* Returns the number of tones, and designs them unless `tones` is null. */
static int list_tones(const pep_config *config, tone *tones) {
    int count = 0;
    for (; config->remove_mains && count < (int)COUNT_OF(MAINS_HZ); count++) {
        if (tones) {
            pep_tone_design(&tones[count], aliased(MAINS_HZ[count], config->rate_hz),
                            MAINS_MEMORY_S, true);
        }
    }
    for (int harmonic = 1; config->comb_hz > 0 && count < CANCELLER_MOST_TONES; harmonic++) {
        const float frequency_hz = (float)harmonic * config->comb_hz;
        if (frequency_hz > COMB_HIGHEST_HZ) {
            break;
        }
        if (tones && !is_mains(config, frequency_hz)) {
            pep_tone_design(&tones[count], aliased(frequency_hz, config->rate_hz), COMB_MEMORY_S,
                            false);
        }
        count += !is_mains(config, frequency_hz);
    }
    return count;
}

front_end pep_front_end_lay_out(arena *memory, const pep_config *config, int channel_count) {
    const int tone_count = list_tones(config, NULL);
    front_end self = {.resampler = pep_resampler_lay_out(memory, config->rate_hz),
                      .channel_count = channel_count};
    self.tones = ARENA_ARRAY(memory, tone, (size_t)tone_count);
    for (int i = 0; i < self.channel_count; i++) {
        front_channel *channel = &self.channels[i];
        channel->line =
            ARENA_ARRAY(memory, float, resampler_frame_span(&self.resampler, UINT32_MAX));
        channel->tones = (canceller){
            self.tones, ARENA_ARRAY(memory, tone_estimate, (size_t)tone_count), tone_count};
        channel->ticks = ARENA_ARRAY(memory, history, 1);
    }
    return self;
}

void pep_front_end_design(front_end *self, const pep_config *config) {
    pep_resampler_design(&self->resampler, config->rate_hz);
    list_tones(config, self->tones);
}

void pep_front_end_restart(front_end *self, bool keep_tones) {
    self->filled = resampler_lead(&self->resampler);
    for (front_channel *channel = self->channels; channel < self->channels + self->channel_count;
         channel++) {
        for (uint32_t i = 0; i < self->filled; i++) {
            channel->line[i] = NAN;
        }
        if (keep_tones) {
            pep_canceller_rewind(&channel->tones, self->now / FRAME_TICKS);
        } else {
            pep_canceller_reset(&channel->tones);
            pep_clip_watch_reset(&channel->watch);
        }
        channel->offset = NAN;
        channel->in_gap = true;
        memset(channel->ticks, 0, sizeof *channel->ticks);
        memset(channel->ticks->faults[FAULT_GAP], 0xFF, sizeof channel->ticks->faults[FAULT_GAP]);
    }
    self->now = 0;
    self->sample = 0;
    self->fraction = 0;
    self->disturbed = false;
}

static void copy_in(const sample_source *from, size_t first, size_t count, float offset,
                    float *restrict to) {
    if (from->floats && from->stride == 1) {
        for (size_t i = 0; i < count; i++) {
            to[i] = from->floats[first + i] - offset;
        }
    } else if (from->codes) {
        const int16_t *code = from->codes + first * from->stride;
        IN_FOURS for (size_t i = 0; i < count; i++) {
            to[i] = (float)code[i * from->stride] - offset;
        }
    } else if (from->floats) {
        const float *sample = from->floats + first * from->stride;
        for (size_t i = 0; i < count; i++) {
            to[i] = sample[i * from->stride] - offset;
        }
    } else {
        for (size_t i = 0; i < count; i++) {
            to[i] = NAN;
        }
    }
}

/* Taking off the first sample spares the filters an offset that would use up a float's digits. */
static void take_channel(front_channel *channel, const sample_source *from, size_t first,
                         size_t count, float *to) {
    for (size_t i = 0; isnan(channel->offset) && i < count; i++) {
        copy_in(from, first + i, 1, 0, to);
        channel->offset = fabsf(*to) < FRONT_END_MAX_MAGNITUDE ? *to : NAN;
    }
    copy_in(from, first, count, channel->offset, to);
}

size_t pep_front_end_take(front_end *self, const sample_source sources[MOST_CHANNELS], size_t first,
                          size_t count) {
    count = min_size(count, resampler_frame_span(&self->resampler, self->fraction) - self->filled);
    for (int i = 0; count && i < self->channel_count; i++) {
        float *to = self->channels[i].line + self->filled;
        take_channel(&self->channels[i], &sources[i], first, count, to);
        *to = self->disturbed ? NAN : *to;
    }
    self->disturbed = self->disturbed && !count;
    self->filled += (uint32_t)count;
    return count;
}

/* Holds the last value through missing ticks, and returns a bit for each of them. */
static uint16_t fill_gaps(front_channel *channel, float last, float *frame) {
    if (!channel->in_gap &&
        pep_kernel_dot(frame, frame, FRAME_TICKS) < square_f(FRONT_END_MAX_MAGNITUDE)) {
        const float level = channel->level;
        UNROLLED for (int i = 0; i < FRAME_TICKS; i++) {
            frame[i] += level;
        }
        return 0;
    }
    unsigned missing = 0;
    for (int i = 0; i < FRAME_TICKS; i++) {
        const bool known = fabsf(frame[i]) < FRONT_END_MAX_MAGNITUDE;
        if (known && channel->in_gap) {
            channel->level = last - frame[i];
        }
        channel->in_gap = !known;
        missing |= (unsigned)!known << i;
        last = frame[i] = known ? frame[i] + channel->level : last;
    }
    return (uint16_t)missing;
}

static void make_frame(const front_end *self, front_channel *channel, uint32_t consumed) {
    history *ticks = channel->ticks;
    const unsigned slot = history_frame_of(self->now);
    float *frame = ticks->samples + self->now % HISTORY_TICKS;
    pep_resampler_frame(&self->resampler, self->fraction, channel->line, frame);
    pep_canceller_clean(&channel->tones, self->now, frame);
    ticks->faults[FAULT_GAP][slot] =
        fill_gaps(channel, ticks->samples[(self->now - 1) % HISTORY_TICKS], frame);
    const uint32_t stride = (uint32_t)(self->resampler.step >> 32);
    const bool clipped =
        pep_clip_watch_scan(&channel->watch, channel->line + resampler_lead(&self->resampler),
                            consumed, stride ? stride : 1);
    ticks->faults[FAULT_CLIPPED][slot] = clipped ? UINT16_MAX : 0;
}

bool pep_front_end_advance(front_end *self) {
    if (self->filled < resampler_frame_span(&self->resampler, self->fraction)) {
        return false;
    }
    const uint64_t next = self->fraction + FRAME_TICKS * self->resampler.step;
    const uint32_t consumed = (uint32_t)(next >> 32);
    self->filled -= consumed;
    for (front_channel *channel = self->channels; channel < self->channels + self->channel_count;
         channel++) {
        make_frame(self, channel, consumed);
        memmove(channel->line, channel->line + consumed, self->filled * sizeof *channel->line);
    }
    self->now += FRAME_TICKS;
    self->sample += consumed;
    self->fraction = (uint32_t)next;
    return true;
}

int64_t pep_front_end_samples(const front_end *self) {
    return self->sample + self->filled - resampler_lead(&self->resampler);
}

void pep_front_end_skip(front_end *self, int64_t samples) {
    self->sample += samples;
    for (int i = 0; i < self->channel_count; i++) {
        pep_canceller_reset(&self->channels[i].tones); /* their phase is lost */
    }
}

pep_time pep_front_end_time(const front_end *self, tick at, float fraction) {
    /* In 32.32 fixed point, counted from so far back that nothing is negative. */
    const uint64_t step = self->resampler.step;
    const uint32_t back = 2 * HISTORY_TICKS * ((uint32_t)(step >> 32) + 1);
    const uint64_t position = ((uint64_t)back << 32) + self->fraction -
                              (uint64_t)ticks_between(at, self->now) * step +
                              (step >> 16) * (uint32_t)(fraction * 0x1p16f);
    const pep_time time = {self->sample - back + (int64_t)(position >> 32),
                           (float)((uint32_t)position >> 8) * 0x1p-24f};
    return time.sample < 0 ? (pep_time){0, 0} : time;
}
